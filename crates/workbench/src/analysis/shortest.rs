//! The shortest sentence of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.
//! It also tells which nonterminals are nullable (length 0) and which are unproductive (none).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};

use crate::model::grammar::{Grammar, NontermId, ProdId, Production, Symbol, TermId};
use crate::model::graph::Digraph;
use crate::tokens::kinds::token_kinds;

/// The length of what derives no sentence. Sums stop here.
pub(crate) const INFINITE_LENGTH: u64 = 1 << 62;
/// The length of `!`, so that a sentence holds it only if it must.
pub(crate) const RECOVERY_LENGTH: u64 = 1 << 50;
/// A rule's sentence counts as no longer than this, so that no sum of such lengths looks like a `!`.
const MAX_LENGTH: u64 = 1 << 28;

pub(crate) struct Shortest {
    lengths: IndexVec<NontermId, u64>,
    /// The production that begins the shortest derivation. `None` for an unproductive nonterminal.
    pub(crate) production: IndexVec<NontermId, Option<ProdId>>,
    term_lengths: IndexVec<TermId, u64>,
    /// The most nodes in the chosen derivation of a nullable nonterminal.
    pub(crate) largest_empty_tree: usize,
}

impl Shortest {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self::weighted(grammar, |_| 1)
    }

    /// Of equally short sentences, takes the one whose tokens distract least. Its lengths are weights, not
    /// numbers of tokens.
    pub(super) fn for_examples(grammar: &Grammar) -> Self {
        const TOKEN: u64 = 1_000;
        let kinds = token_kinds(grammar);
        Self::weighted(grammar, |term| TOKEN + kinds[term] as u64)
    }

    fn weighted(grammar: &Grammar, weight: impl Fn(TermId) -> u64) -> Self {
        let length = |term| if Some(term) == grammar.recovery { RECOVERY_LENGTH } else { weight(term) };
        let count = grammar.nonterminals.len();
        let mut shortest = Self {
            lengths: index_vec![INFINITE_LENGTH; count],
            production: index_vec![None; count],
            largest_empty_tree: 0,
            term_lengths: grammar.terminals.indices().map(length).collect(),
        };
        let nonterms = |production| grammar.body(production).iter().filter_map(|symbol| symbol.nonterm());
        let uses = grammar
            .productions
            .indices()
            .flat_map(|id| nonterms(id).map(move |nonterm| (nonterm.index(), id.index())));
        let users = Digraph::new(count, uses);
        // A production is queued once the lengths of all its nonterminals are known.
        let mut unknown: IndexVec<ProdId, usize> =
            grammar.productions.indices().map(|id| nonterms(id).count()).collect();
        let ready = grammar.productions.indices().filter(|&id| unknown[id] == 0);
        let mut queue: BinaryHeap<_> =
            ready.map(|id| Reverse((shortest.length(grammar.body(id)), id))).collect();
        let mut empty_trees: IndexVec<NontermId, usize> = index_vec![0; count];
        while let Some(Reverse((length, production))) = queue.pop() {
            let head = grammar.head(production);
            if shortest.production[head].is_some() {
                continue;
            }
            let excess = (length % RECOVERY_LENGTH).saturating_sub(MAX_LENGTH);
            shortest.lengths[head] = (length - excess).min(INFINITE_LENGTH - 1);
            shortest.production[head] = Some(production);
            if length == 0 {
                empty_trees[head] =
                    nonterms(production).fold(1, |size, child| empty_trees[child].saturating_add(size));
                shortest.largest_empty_tree = shortest.largest_empty_tree.max(empty_trees[head]);
            }
            for user in users.successors(head.index()).map(ProdId::new) {
                unknown[user] -= 1;
                if unknown[user] == 0 {
                    queue.push(Reverse((shortest.length(grammar.body(user)), user)));
                }
            }
        }
        shortest
    }

    pub(crate) fn length(&self, symbols: &[Symbol]) -> u64 {
        let length = |symbol: &Symbol| match *symbol {
            Symbol::Term(term) => self.term_lengths[term],
            Symbol::Nonterm(nonterm) => self.lengths[nonterm],
        };
        symbols.iter().map(length).fold(0, add)
    }

    /// The shortest sentence of productive symbols. The caller has made sure that it is short enough.
    pub(crate) fn sentence(&self, grammar: &Grammar, symbols: &[Symbol]) -> Vec<TermId> {
        let mut sentence = Vec::new();
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Term(term) => sentence.push(term),
                Symbol::Nonterm(head)
                    if self.lengths[head] > 0
                        && let Some(production) = self.production[head] =>
                {
                    pending.extend(grammar.body(production).iter().rev());
                }
                Symbol::Nonterm(_) => {}
            }
        }
        sentence
    }

    pub(crate) fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterm().is_some_and(|nonterm| self.lengths[nonterm] == 0)
    }

    pub(crate) fn is_productive(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().filter_map(|symbol| symbol.nonterm()).all(|nonterm| self.production[nonterm].is_some())
    }

    /// The symbols that can come first: up to the first that is not nullable.
    pub(crate) fn left_edge<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let last = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        last.map_or(symbols, |last| &symbols[..=last])
    }

    /// An edge from A to B if a production gives A ⇒+ B. A cycle is a rule that derives itself.
    pub(crate) fn unit_derivations(&self, grammar: &Grammar) -> Digraph {
        let mut edges = Vec::new();
        for production in &grammar.productions {
            let non_nullable: Vec<Symbol> =
                production.body.iter().copied().filter(|&symbol| !self.is_nullable(symbol)).collect();
            let alone = match non_nullable.len() {
                0 => &production.body,
                1 => &non_nullable,
                _ => continue,
            };
            edges.extend(
                alone.iter().filter_map(|symbol| Some((production.head.index(), symbol.nonterm()?.index()))),
            );
        }
        Digraph::new(grammar.nonterminals.len(), edges.iter().copied())
    }

    /// From each nonterminal to those that it can begin with. A cycle is left recursion.
    pub(super) fn left_corners(&self, grammar: &Grammar) -> Digraph {
        let edges = grammar.productions.iter().flat_map(|production| {
            let corners = self.left_edge(&production.body).iter().filter_map(|symbol| symbol.nonterm());
            corners.map(|corner| (production.head.index(), corner.index()))
        });
        Digraph::new(grammar.nonterminals.len(), edges)
    }

    /// Each set of nonterminals that are left-recursive through each other.
    pub(crate) fn left_recursive_groups(&self, grammar: &Grammar) -> Vec<Vec<NontermId>> {
        let groups = self.left_corners(grammar).cyclic_components();
        groups.into_iter().map(|group| group.into_iter().map(NontermId::new).collect()).collect()
    }
}

/// The sum of two lengths.
pub(crate) fn add(one: u64, other: u64) -> u64 {
    (one + other).min(INFINITE_LENGTH)
}

impl Grammar {
    pub(crate) fn without_unproductive(self) -> Self {
        let shortest = Shortest::new(&self);
        let is_productive = |production: &Production| shortest.is_productive(&production.body);
        if self.productions.iter().all(is_productive) { self } else { self.retaining(is_productive) }
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::testing::{analyse, symbol};
    use crate::read::testing::terms;

    #[test]
    fn the_shortest_sentence_need_not_come_from_the_shortest_alternative() {
        let grammar = analyse("S -> A | B B x | U\nA -> a a a\nB -> ε | b\nU -> U u").grammar;
        assert_eq!(grammar.shortest.sentence(&grammar, &[symbol(&grammar, "S")]), terms(&grammar, "x"));
        assert_eq!(grammar.shortest.length(&[symbol(&grammar, "A"), symbol(&grammar, "S")]), 4);
        assert!(!grammar.shortest.is_productive(&[symbol(&grammar, "U")]));
    }
}
