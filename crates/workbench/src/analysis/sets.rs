//! A grammar with one start symbol chosen, and its nullable, FIRST and FOLLOW sets.

use std::cell::OnceCell;
use std::ops::Deref;

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};

use super::shortest::Shortest;
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{Grammar, NontermId, Nonterminal, ProdId, Production, Symbol, TermId};
use crate::model::graph::Digraph;
use calc_lr_base::source::Span;

/// Indexed by `TermId`.
pub(crate) type TermSet = FixedBitSet;

pub(crate) fn members(set: &TermSet) -> impl Iterator<Item = TermId> + '_ {
    set.ones().map(TermId::new)
}

/// The grammar with `S' → S` added as its last production.
pub struct Augmented {
    grammar: Grammar,
    pub(crate) start: NontermId,
    pub(crate) accept: ProdId,
    pub(crate) shortest: Shortest,
    plainest: OnceCell<Shortest>,
    pub(crate) is_reachable: IndexVec<NontermId, bool>,
    /// The rows of the LL(1) table. As in textbooks, a rule that no start symbol reaches has one too.
    pub(crate) has_ll_row: IndexVec<NontermId, bool>,
    pub(crate) first: IndexVec<NontermId, TermSet>,
    pub(crate) follow: IndexVec<NontermId, TermSet>,
}

impl Deref for Augmented {
    type Target = Grammar;
    fn deref(&self) -> &Grammar {
        &self.grammar
    }
}

impl Augmented {
    pub fn new(grammar: &Grammar, start: NontermId) -> Result<Self, TooLarge> {
        let mut grammar = grammar.clone();
        let Nonterminal { mut name, span, .. } = grammar.nonterminals[start].clone();
        Limit::SetBits.check(2 * grammar.nonterminals.len() * grammar.terminals.len(), span)?;
        while grammar.find(&name).is_some() {
            name.push('\'');
        }
        let head = grammar.nonterminals.push(Nonterminal { name, span, ..Nonterminal::default() });
        let accept = grammar.add_production(Production::new(head, vec![Symbol::Nonterm(start)], span));
        let empty = index_vec![TermSet::with_capacity(grammar.terminals.len()); grammar.nonterminals.len()];
        let (shortest, is_reachable) = (Shortest::new(&grammar), grammar.reachable(&[head]));
        let is_needed = grammar.reachable(&grammar.starts);
        let has_ll_row = is_reachable.iter().zip(is_needed).map(|(&own, any)| own || !any).collect();
        let mut rooted = Self {
            grammar,
            start,
            accept,
            shortest,
            plainest: OnceCell::new(),
            is_reachable,
            has_ll_row,
            first: empty.clone(),
            follow: empty,
        };
        rooted.find_first();
        rooted.find_follow();
        Ok(rooted)
    }

    pub(crate) fn shortest_for_examples(&self) -> &Shortest {
        self.plainest.get_or_init(|| Shortest::plainest(self))
    }

    /// `S'`.
    pub(crate) fn root(&self) -> NontermId {
        self.head(self.accept)
    }

    /// Where to point when the whole grammar is meant.
    pub fn span(&self) -> Span {
        self.nonterminals[self.start].span
    }

    pub(crate) fn empty_set(&self) -> TermSet {
        TermSet::with_capacity(self.terminals.len())
    }

    /// [`Grammar::used_terminals`] as a set. LR(0) reduces on all of them.
    pub(super) fn used_set(&self) -> TermSet {
        let mut set = self.empty_set();
        self.used_terminals().into_iter().for_each(|term| set.insert(term.index()));
        set
    }

    /// The memory that `count` sets take, in bits.
    pub(super) fn bits_of_sets(&self, count: usize) -> usize {
        const OVERHEAD: usize = 400;
        count * (self.terminals.len() + OVERHEAD)
    }

    pub(crate) fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.shortest.is_nullable(symbol))
    }

    /// Adds FIRST of `symbols` to `set`, and returns whether they are nullable.
    pub(crate) fn add_first(&self, symbols: &[Symbol], set: &mut TermSet) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Symbol::Term(term) => set.insert(term.index()),
                Symbol::Nonterm(nonterm) => set.union_with(&self.first[nonterm]),
            }
            self.shortest.is_nullable(symbol)
        })
    }

    pub(crate) fn can_begin(&self, symbols: &[Symbol], term: TermId) -> bool {
        self.shortest.left_edge(symbols).iter().any(|&symbol| match symbol {
            Symbol::Term(first) => first == term,
            Symbol::Nonterm(nonterm) => self.first[nonterm].contains(term.index()),
        })
    }

    fn find_first(&mut self) {
        for production in &self.grammar.productions {
            let terms = self.shortest.left_edge(&production.body).iter().filter_map(|symbol| symbol.term());
            terms.for_each(|term| self.first[production.head].insert(term.index()));
        }
        self.shortest.left_corners(&self.grammar).absorb(&mut self.first.raw);
    }

    /// Only what can follow in a sentential form: rules that cannot be reached add nothing.
    fn find_follow(&mut self) {
        let mut follow = std::mem::take(&mut self.follow);
        follow[self.root()].insert(self.end().index());
        let (mut edges, mut after) = (Vec::new(), self.empty_set());
        for production in self.productions.iter().filter(|production| self.is_reachable[production.head]) {
            let mut is_at_end = true;
            after.clear();
            for &symbol in production.body.iter().rev() {
                if let Symbol::Nonterm(nonterm) = symbol {
                    follow[nonterm].union_with(&after);
                    edges.extend(is_at_end.then_some((nonterm.index(), production.head.index())));
                }
                if !self.shortest.is_nullable(symbol) {
                    is_at_end = false;
                    after.clear();
                }
                self.add_first(&[symbol], &mut after);
            }
        }
        Digraph::new(follow.len(), edges.iter().copied()).absorb(&mut follow.raw);
        self.follow = follow;
    }
}
