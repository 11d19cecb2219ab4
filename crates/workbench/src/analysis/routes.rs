//! Cheapest ways through a grammar: from the start down to a nonterminal, and from a nonterminal
//! down to a given first terminal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};

use super::forest::{Forest, NodeId};
use super::lr::Item;
use super::sets::Augmented;
use super::shortest::{INFINITE_LENGTH, add};
use crate::model::grammar::{NontermId, Symbol, TermId};

/// For each nonterminal, its cost and the item by which it is reached.
pub(crate) type Routes = IndexVec<NontermId, Option<(u64, Item)>>;

/// The length of the shortest text around the symbol after the dot.
pub(crate) fn surroundings(grammar: &Augmented, item: Item) -> u64 {
    add(grammar.shortest.length(item.before(grammar)), grammar.shortest.length(item.advanced().rest(grammar)))
}

/// For each nonterminal, the items that have it after their dot.
pub(crate) fn uses(grammar: &Augmented) -> IndexVec<NontermId, Vec<Item>> {
    let mut uses = index_vec![Vec::new(); grammar.nonterminals.len()];
    for (id, production) in
        grammar.productions.iter_enumerated().filter(|entry| grammar.is_reachable[entry.1.head])
    {
        for (dot, nonterm) in
            production.body.iter().enumerate().filter_map(|(dot, symbol)| Some((dot, symbol.nonterm()?)))
        {
            uses[nonterm].push(Item::new(id, dot));
        }
    }
    uses
}

fn dijkstra(
    grammar: &Augmented,
    first: Vec<(u64, NontermId, Item)>,
    mut onward: impl FnMut(NontermId) -> Vec<(u64, NontermId, Item)>,
) -> Routes {
    let mut routes: Routes = index_vec![None; grammar.nonterminals.len()];
    let mut queue: BinaryHeap<_> = first.into_iter().map(Reverse).collect();
    while let Some(Reverse((cost, nonterm, item))) = queue.pop() {
        if routes[nonterm].is_none() && cost < INFINITE_LENGTH {
            routes[nonterm] = Some((cost, item));
            queue.extend(
                onward(nonterm).into_iter().map(|(step, next, item)| Reverse((add(cost, step), next, item))),
            );
        }
    }
    routes
}

/// The shortest text that can surround each nonterminal in a sentence.
pub(crate) fn contexts(grammar: &Augmented) -> Routes {
    dijkstra(grammar, vec![(0, grammar.start, Item::new(grammar.accept, 0))], |head| {
        let mut onward = Vec::new();
        for production in grammar
            .productions_of(head)
            .filter(|&production| grammar.shortest.is_productive(grammar.body(production)))
        {
            let whole = grammar.shortest.length(grammar.body(production));
            for (dot, &symbol) in grammar.body(production).iter().enumerate() {
                let around = whole.saturating_sub(grammar.shortest.length(&[symbol]));
                onward.extend(symbol.nonterm().map(|nonterm| (around, nonterm, Item::new(production, dot))));
            }
        }
        onward
    })
}

/// Wraps `node` until it is a tree of the start symbol. `None` if no sentence holds it.
pub(crate) fn surround(
    grammar: &Augmented,
    contexts: &Routes,
    forest: &mut Forest,
    mut node: NodeId,
) -> Option<NodeId> {
    loop {
        let head = forest.nodes[node].symbol.nonterm()?;
        if head == grammar.start {
            return Some(node);
        } else if head == grammar.root() {
            return forest.children(node).first().copied();
        }
        let (_, item) = contexts[head]?;
        node = forest.wrap(grammar, node, item.production, item.dot());
    }
}

/// The shortest sentences that begin with one terminal.
pub(crate) struct Openings {
    term: TermId,
    routes: Routes,
}

impl Openings {
    pub(crate) fn new(grammar: &Augmented, term: TermId) -> Self {
        let mut users: IndexVec<NontermId, Vec<_>> = index_vec![Vec::new(); grammar.nonterminals.len()];
        let mut first = Vec::new();
        for (id, production) in grammar.productions.iter_enumerated() {
            let whole = grammar.shortest.length(&production.body);
            for (dot, &symbol) in grammar
                .shortest
                .left_edge(&production.body)
                .iter()
                .enumerate()
                .filter(|_| whole < INFINITE_LENGTH)
            {
                let step = (whole - grammar.shortest.length(&[symbol]), production.head, Item::new(id, dot));
                match symbol {
                    Symbol::Nonterm(nonterm) => users[nonterm].push(step),
                    Symbol::Term(own) => first.extend((own == term).then_some(step)),
                }
            }
        }
        Self { term, routes: dijkstra(grammar, first, |nonterm| std::mem::take(&mut users[nonterm])) }
    }

    /// Makes the open `leaves` begin with the terminal, if they can.
    pub(crate) fn begin(&self, grammar: &Augmented, forest: &mut Forest, leaves: &[NodeId]) -> bool {
        let symbols: Vec<Symbol> = leaves.iter().map(|&leaf| forest.nodes[leaf].symbol).collect();
        let begins = |symbol: &Symbol| {
            symbol.nonterm().map_or(symbol.term() == Some(self.term), |head| self.routes[head].is_some())
        };
        let Some(first) = grammar.shortest.left_edge(&symbols).iter().position(begins) else { return false };
        let mut node = leaves[first];
        while let Some((_, item)) = forest.nodes[node].symbol.nonterm().and_then(|head| self.routes[head]) {
            node = forest.expand(grammar, node, item.production)[item.dot()];
        }
        true
    }
}
