//! Cheapest ways through a grammar: from the start down to a nonterminal, and from a nonterminal
//! down to a given first terminal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{Idx, IndexVec, index_vec};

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
    for (id, production) in grammar.productions.iter_enumerated() {
        for (dot, &symbol) in production.body.iter().enumerate() {
            if grammar.is_reachable[production.head]
                && let Symbol::Nonterm(nonterm) = symbol
            {
                uses[nonterm].push(Item::new(id, dot));
            }
        }
    }
    uses
}

/// For each of `count` nodes, its least finite cost and the edge by which it is reached. An edge is
/// `(cost, target, label)`; those in `first` start the search, and `onward` gives those out of a node.
pub(crate) fn dijkstra<Node: Idx, Label: Ord + Clone, Edges: IntoIterator<Item = (u64, Node, Label)>>(
    count: usize,
    first: impl IntoIterator<Item = (u64, Node, Label)>,
    mut onward: impl FnMut(Node) -> Edges,
) -> IndexVec<Node, Option<(u64, Label)>> {
    let mut routes: IndexVec<Node, _> = index_vec![None; count];
    let mut queue: BinaryHeap<_> = first.into_iter().map(Reverse).collect();
    while let Some(Reverse((cost, node, label))) = queue.pop() {
        if routes[node].is_none() && cost < INFINITE_LENGTH {
            routes[node] = Some((cost, label));
            let edges = onward(node).into_iter().filter(|&(_, next, _)| routes[next].is_none());
            queue.extend(edges.map(|(step, next, label)| Reverse((add(cost, step), next, label))));
        }
    }
    routes
}

/// The shortest text that can surround each nonterminal in a sentence.
pub(crate) fn contexts(grammar: &Augmented) -> Routes {
    dijkstra(grammar.nonterminals.len(), [(0, grammar.start, Item::new(grammar.accept, 0))], |head| {
        let mut onward = Vec::new();
        for production in grammar.productions_of(head) {
            let body = grammar.body(production);
            if !grammar.shortest.is_productive(body) {
                continue;
            }
            let whole = grammar.shortest.length(body);
            for (dot, &symbol) in body.iter().enumerate() {
                if let Symbol::Nonterm(nonterm) = symbol {
                    let around = whole.saturating_sub(grammar.shortest.length(&[symbol]));
                    onward.push((around, nonterm, Item::new(production, dot)));
                }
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
            if whole == INFINITE_LENGTH {
                continue;
            }
            for (dot, &symbol) in grammar.shortest.left_edge(&production.body).iter().enumerate() {
                let step = (whole - grammar.shortest.length(&[symbol]), production.head, Item::new(id, dot));
                match symbol {
                    Symbol::Nonterm(nonterm) => users[nonterm].push(step),
                    Symbol::Term(own) if own == term => first.push(step),
                    Symbol::Term(_) => {}
                }
            }
        }
        Self { term, routes: dijkstra(users.len(), first, |nonterm| std::mem::take(&mut users[nonterm])) }
    }

    /// Makes the open `leaves` begin with the terminal, if they can.
    pub(crate) fn begin(&self, grammar: &Augmented, forest: &mut Forest, leaves: &[NodeId]) -> bool {
        let symbols: Vec<Symbol> = leaves.iter().map(|&leaf| forest.nodes[leaf].symbol).collect();
        let begins = |symbol: &Symbol| match *symbol {
            Symbol::Term(term) => term == self.term,
            Symbol::Nonterm(head) => self.routes[head].is_some(),
        };
        let Some(first) = grammar.shortest.left_edge(&symbols).iter().position(begins) else { return false };
        let mut node = leaves[first];
        while let Some((_, item)) = forest.nodes[node].symbol.nonterm().and_then(|head| self.routes[head]) {
            node = forest.expand(grammar, node, item.production)[item.dot()];
        }
        true
    }
}
