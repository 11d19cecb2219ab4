//! Everything known about one grammar from one start symbol, and the classes that it is in.

use std::ops::ControlFlow;

use calc_lr_base::source::Span;

use super::lr::{Item, ItemConflict, Lalr, Lr0, Lr1Test, StateId};
use super::sets::{Augmented, TermSet, members};
use crate::limits::TooLarge;
use crate::model::grammar::{Grammar, NontermId, Nonterminal, Production, Symbol};
use crate::model::method::Method;

pub struct Analysis {
    pub(crate) grammar: Augmented,
    pub(crate) lr0: Lr0,
    lalr: Lalr,
}

impl Analysis {
    pub(crate) fn new(grammar: &Grammar, start: NontermId) -> Result<Self, TooLarge> {
        let grammar = Augmented::new(grammar, start)?;
        let lr0 = Lr0::new(&grammar)?;
        Ok(Self { lalr: Lalr::new(&grammar, &lr0)?, grammar, lr0 })
    }

    /// The total number of states in the automata of `starts`, if one joint automaton for them is LALR(1),
    /// which proves that each is. Starts mostly share their states, so this is much quicker than building each.
    pub(crate) fn states_if_lalr(grammar: &Grammar, starts: &[NontermId]) -> Option<usize> {
        let mut joined = grammar.clone();
        let any_start = joined.nonterminals.push(Nonterminal::default());
        // A symbol of its own leads to each start's first state.
        let mut entrances = Vec::new();
        for &start in starts {
            let entrance = Symbol::Nonterm(joined.nonterminals.push(Nonterminal::default()));
            joined.add_production(Production::new(
                any_start,
                vec![entrance, Symbol::Nonterm(start)],
                Span::default(),
            ));
            entrances.push(entrance);
        }
        let joined = Self::new(&joined, any_start).ok()?;
        if !joined.is_in(Method::Lalr1).ok()? {
            return None;
        }
        let lr0 = joined.lr0;
        entrances.into_iter().map(|entrance| Some(lr0.count_from(lr0.states[0].target(entrance)?))).sum()
    }

    pub(crate) fn lr1_test(&self) -> Lr1Test<'_> {
        Lr1Test::new(&self.grammar, &self.lr0, &self.lalr)
    }

    /// The LALR(1) lookaheads of an item of `state`.
    pub(crate) fn lookaheads(&self, state: StateId, item: Item) -> &TermSet {
        self.lalr.set(state, self.lr0.states[state].node_of(item, &self.grammar))
    }

    /// Whether LALR(1) gives the conflict's terminal to each of its items that reduces.
    pub(crate) fn is_lalr_conflict(&self, conflict: ItemConflict) -> bool {
        let mut reduced = conflict.items.into_iter().filter(|item| item.is_complete(&self.grammar));
        reduced.all(|item| self.lookaheads(conflict.state, item).contains(conflict.term.index()))
    }

    /// The work of building an analysis of this size, in items. Copying a production takes as long as ten items.
    pub(crate) fn cost(&self) -> usize {
        self.lr0.size + 10 * self.grammar.productions.len() + 1_000
    }

    /// Whether the method's table has no conflict, even without precedence.
    pub(crate) fn is_in(&self, method: Method) -> Result<bool, TooLarge> {
        if method == Method::Ll1 {
            return Ok(super::ll::is_ll1(&self.grammar));
        }
        let mut is_in = true;
        self.visit_conflicts(method, |_| {
            is_in = false;
            ControlFlow::Break(())
        })?;
        Ok(is_in)
    }

    /// Visits the conflicts of an LR method, without precedence. For LR(1), the states are those of LR(0).
    pub(super) fn visit_conflicts(
        &self,
        method: Method,
        mut visit: impl FnMut(ItemConflict) -> ControlFlow<()>,
    ) -> Result<(), TooLarge> {
        let grammar = &self.grammar;
        let mut test = self.lr1_test();
        let all_terms = grammar.used_set();
        for (id, state) in self.lr0.states.iter_enumerated() {
            let reduced_on = |item: Item| match method {
                Method::Lr0 => &all_terms,
                Method::Slr1 => &grammar.follow[grammar.head(item.production)],
                _ => self.lookaheads(id, item),
            };
            let mut earlier_terms = grammar.empty_set();
            for (index, &item) in state.complete.iter().enumerate() {
                let terms = reduced_on(item);
                for term in state.shifted().filter(|term| terms.contains(term.index())) {
                    for shift in self.lr0.items_before(id, Symbol::Term(term)) {
                        if visit(ItemConflict { state: id, term, items: [item, shift] }).is_break() {
                            return Ok(());
                        }
                    }
                }
                let rivals = if terms.is_disjoint(&earlier_terms) { &[] } else { &state.complete[..index] };
                for &rival in rivals {
                    for term in members(&(terms & reduced_on(rival))) {
                        let conflict = ItemConflict { state: id, term, items: [rival, item] };
                        if (method != Method::Lr1 || test.is_lr1_conflict(conflict)?)
                            && visit(conflict).is_break()
                        {
                            return Ok(());
                        }
                    }
                }
                earlier_terms.union_with(terms);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::testing::*;

    #[test]
    fn textbook_grammars_tell_the_classes_apart() {
        for (text, expected) in [
            ("S -> ( S ) | x", "lr0 slr1 lalr1 lr1 ll1"),
            (LL_EXPRESSIONS, "slr1 lalr1 lr1 ll1"),
            (EXPRESSIONS, "slr1 lalr1 lr1"),
            ("S -> A a A b | B b B a\nA -> ε\nB -> ε", "lalr1 lr1 ll1"),
            (ASSIGNMENTS, "lalr1 lr1"),
            (NOT_LALR, "lr1"),
            (DANGLING_ELSE, ""),
        ] {
            let analysis = analyse(text);
            let classes = Method::ALL.iter().filter(|&&method| analysis.is_in(method).unwrap());
            assert_eq!(Vec::from_iter(classes.map(|method| method.key())).join(" "), expected, "{text}");
        }
    }
}
