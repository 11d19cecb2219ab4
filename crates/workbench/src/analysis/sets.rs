//! A grammar augmented for one start symbol, and its nullable, FIRST and FOLLOW sets.

use std::cell::OnceCell;
use std::ops::Deref;

use calc_lr_base::source::Span;
use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};

use super::shortest::Shortest;
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{Grammar, NontermId, Nonterminal, ProdId, Production, Symbol, TermId};
use crate::model::graph::Digraph;

/// Indexed by `TermId`.
pub(crate) type TermSet = FixedBitSet;

pub(crate) fn members(set: &TermSet) -> impl Iterator<Item = TermId> + '_ {
    set.ones().map(TermId::new)
}

/// The grammar with `S' → S` added as its last production.
pub struct Augmented {
    grammar: Grammar,
    pub(crate) start: NontermId,
    /// `S' → S`.
    pub(crate) accept: ProdId,
    pub(crate) shortest: Shortest,
    shortest_for_examples: OnceCell<Shortest>,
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
    pub(crate) fn new(grammar: &Grammar, start: NontermId) -> Result<Self, TooLarge> {
        let mut grammar = grammar.clone();
        let Nonterminal { mut name, span, .. } = grammar.nonterminals[start].clone();
        Limit::SetBits.check(2 * grammar.nonterminals.len() * grammar.terminals.len(), span)?;
        while grammar.find(&name).is_some() {
            name.push('\'');
        }
        let head = grammar.nonterminals.push(Nonterminal { name, span, ..Nonterminal::default() });
        let accept = grammar.add_production(Production::new(head, vec![Symbol::Nonterm(start)], span));
        let is_reachable = grammar.reachable(&[head]);
        let is_reachable_from_any = grammar.reachable(&grammar.starts);
        let has_ll_row =
            is_reachable.iter().zip(is_reachable_from_any).map(|(&own, any)| own || !any).collect();
        let shortest = Shortest::new(&grammar);
        let mut augmented = Self {
            first: first_sets(&grammar, &shortest),
            follow: IndexVec::new(),
            grammar,
            start,
            accept,
            shortest,
            shortest_for_examples: OnceCell::new(),
            is_reachable,
            has_ll_row,
        };
        augmented.follow = follow_sets(&augmented);
        Ok(augmented)
    }

    pub(crate) fn shortest_for_examples(&self) -> &Shortest {
        self.shortest_for_examples.get_or_init(|| Shortest::for_examples(self))
    }

    /// `S'`.
    pub(crate) fn root(&self) -> NontermId {
        self.head(self.accept)
    }

    /// Where to point when the whole grammar is meant.
    pub(crate) fn span(&self) -> Span {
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
        for &symbol in symbols {
            match symbol {
                Symbol::Term(term) => set.insert(term.index()),
                Symbol::Nonterm(nonterm) => set.union_with(&self.first[nonterm]),
            }
            if !self.shortest.is_nullable(symbol) {
                return false;
            }
        }
        true
    }

    /// Whether `term` is in FIRST of `symbols`.
    pub(crate) fn can_begin(&self, symbols: &[Symbol], term: TermId) -> bool {
        self.shortest.left_edge(symbols).iter().any(|&symbol| match symbol {
            Symbol::Term(first) => first == term,
            Symbol::Nonterm(nonterm) => self.first[nonterm].contains(term.index()),
        })
    }

    /// Whether `term` is in FOLLOW of the production's head.
    pub(crate) fn can_follow_head(&self, production: ProdId, term: TermId) -> bool {
        self.follow[self.head(production)].contains(term.index())
    }
}

fn first_sets(grammar: &Grammar, shortest: &Shortest) -> IndexVec<NontermId, TermSet> {
    let mut first = index_vec![TermSet::with_capacity(grammar.terminals.len()); grammar.nonterminals.len()];
    for production in &grammar.productions {
        if let Some(Symbol::Term(term)) = shortest.left_edge(&production.body).last() {
            first[production.head].insert(term.index());
        }
    }
    shortest.left_corners(grammar).absorb(&mut first.raw);
    first
}

/// Only what can follow in a sentential form: rules that cannot be reached add nothing.
fn follow_sets(grammar: &Augmented) -> IndexVec<NontermId, TermSet> {
    let mut follow = index_vec![grammar.empty_set(); grammar.nonterminals.len()];
    follow[grammar.root()].insert(grammar.end().index());
    // From each nonterminal to the heads of the productions that it can end.
    let mut ends = Vec::new();
    let mut first_of_rest = grammar.empty_set();
    for production in grammar.productions.iter().filter(|production| grammar.is_reachable[production.head]) {
        let mut is_rest_nullable = true;
        first_of_rest.clear();
        for &symbol in production.body.iter().rev() {
            if let Symbol::Nonterm(nonterm) = symbol {
                follow[nonterm].union_with(&first_of_rest);
                if is_rest_nullable {
                    ends.push((nonterm.index(), production.head.index()));
                }
            }
            if !grammar.shortest.is_nullable(symbol) {
                is_rest_nullable = false;
                first_of_rest.clear();
            }
            grammar.add_first(&[symbol], &mut first_of_rest);
        }
    }
    Digraph::new(follow.len(), ends.iter().copied()).absorb(&mut follow.raw);
    follow
}

#[cfg(test)]
mod tests {
    use crate::analysis::testing::{LL_EXPRESSIONS, analyse, show_set, symbol};

    /// Each row is a nonterminal, whether it is nullable, its FIRST and its FOLLOW.
    fn assert_sets(text: &str, rows: &[(&str, bool, &str, &str)]) {
        let grammar = analyse(text).grammar;
        for &row @ (name, ..) in rows {
            let is_nullable = grammar.is_nullable(&[symbol(&grammar, name)]);
            let [first, follow] = [&grammar.first, &grammar.follow]
                .map(|sets| show_set(&grammar, &sets[grammar.find(name).unwrap()]));
            assert_eq!((name, is_nullable, &*first, &*follow), row);
        }
    }

    #[test]
    fn expressions() {
        let rows = [
            ("E", false, "( id", "$ )"),
            ("X", true, "+", "$ )"),
            ("T", false, "( id", "$ ) +"),
            ("Y", true, "*", "$ ) +"),
            ("F", false, "( id", "$ ) * +"),
        ];
        assert_sets(LL_EXPRESSIONS, &rows);
    }

    #[test]
    fn sets_pass_through_nullable_symbols_and_round_cycles() {
        let rows = [("Z", false, "a c d", "$"), ("X", true, "a c", "a c d"), ("Y", true, "c", "a c d")];
        assert_sets("Z -> d | X Y Z\nY -> ε | c\nX -> Y | a", &rows);
        assert_sets(
            "A -> x B | B\nB -> A | y | ( B )",
            &[("A", false, "( x y", "$ )"), ("B", false, "( x y", "$ )")],
        );
    }

    #[test]
    fn an_unreachable_rule_adds_nothing_to_follow() {
        assert_sets("S -> A x\nA -> a\nU -> A y", &[("A", false, "a", "x"), ("U", false, "a", "")]);
    }
}
