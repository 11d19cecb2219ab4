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
const LONGEST: u64 = 1 << 28;

pub(crate) struct Shortest {
    lengths: IndexVec<NontermId, u64>,
    pub(crate) production: IndexVec<NontermId, Option<ProdId>>,
    term_lengths: IndexVec<TermId, u64>,
    /// The most nodes in one of these trees that derives the empty sentence.
    pub(crate) largest_empty_tree: usize,
}

impl Shortest {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self::weighted(grammar, |_| 1)
    }

    /// For examples: of equally short sentences it takes the plainest. Its lengths are weights, not numbers
    /// of tokens.
    pub(crate) fn plainest(grammar: &Grammar) -> Self {
        const TOKEN: u64 = 1_000;
        let oddities = token_kinds(grammar);
        Self::weighted(grammar, |term| TOKEN + oddities[term] as u64)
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
            let excess = (length % RECOVERY_LENGTH).saturating_sub(LONGEST);
            (shortest.lengths[head], shortest.production[head]) =
                ((length - excess).min(INFINITE_LENGTH - 1), Some(production));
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
        let (mut sentence, mut pending): (_, Vec<Symbol>) =
            (Vec::new(), symbols.iter().rev().copied().collect());
        while let Some(symbol) = pending.pop() {
            sentence.extend(symbol.term());
            let production =
                symbol.nonterm().filter(|_| !self.is_nullable(symbol)).and_then(|head| self.production[head]);
            pending
                .extend(production.into_iter().flat_map(|production| grammar.body(production).iter().rev()));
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
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        &symbols[..solid.map_or(symbols.len(), |at| at + 1)]
    }

    /// From each nonterminal to those that can be all of its text. A cycle is a rule that derives itself.
    pub(crate) fn unit_derivations(&self, grammar: &Grammar) -> Digraph {
        let mut edges = Vec::new();
        for production in &grammar.productions {
            let solid: Vec<Symbol> =
                production.body.iter().copied().filter(|&symbol| !self.is_nullable(symbol)).collect();
            let alone = if solid.is_empty() {
                &production.body[..]
            } else if solid.len() == 1 {
                &solid[..]
            } else {
                &[]
            };
            edges.extend(
                alone.iter().filter_map(|symbol| Some((production.head.index(), symbol.nonterm()?.index()))),
            );
        }
        Digraph::new(grammar.nonterminals.len(), edges.iter().copied())
    }

    /// From each nonterminal to those that it can begin with. A cycle is left recursion.
    pub(crate) fn left_corners(&self, grammar: &Grammar) -> Digraph {
        let edges = grammar.productions.iter().flat_map(|production| {
            let corners = self.left_edge(&production.body).iter().filter_map(|symbol| symbol.nonterm());
            corners.map(|corner| (production.head.index(), corner.index()))
        });
        Digraph::new(grammar.nonterminals.len(), edges)
    }
}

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
