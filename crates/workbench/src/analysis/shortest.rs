//! The shortest sentence of each nonterminal, by Knuth's generalisation of Dijkstra's algorithm.
//! It also tells which nonterminals are nullable (length 0) and which are unproductive (none).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};

use crate::model::grammar::{Grammar, NontermId, ProdId, Symbol, TermId};
use crate::model::graph::Digraph;

/// The length of what derives no sentence. Sums stop here.
pub(crate) const ENDLESS: u64 = 1 << 62;
/// The length of `!`, so that a sentence holds it only if it must.
pub(crate) const RECOVERY: u64 = 1 << 40;

pub(crate) struct Shortest {
    lengths: IndexVec<NontermId, u64>,
    pub(crate) production: IndexVec<NontermId, Option<ProdId>>,
    recovery: Option<TermId>,
}

impl Shortest {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let count = grammar.nonterminals.len();
        let mut shortest = Self {
            lengths: index_vec![ENDLESS; count],
            production: index_vec![None; count],
            recovery: grammar.recovery,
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
        while let Some(Reverse((length, production))) = queue.pop() {
            let head = grammar.head(production);
            if shortest.production[head].is_some() {
                continue;
            }
            (shortest.lengths[head], shortest.production[head]) = (length.min(ENDLESS - 1), Some(production));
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
            Symbol::Term(term) if Some(term) == self.recovery => RECOVERY,
            Symbol::Term(_) => 1,
            Symbol::Nonterm(nonterm) => self.lengths[nonterm],
        };
        symbols.iter().map(length).fold(0, add)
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
    (one + other).min(ENDLESS)
}
