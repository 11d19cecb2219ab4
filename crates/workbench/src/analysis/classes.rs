//! Everything known about one grammar from one start symbol, and the classes that it is in.

use std::ops::ControlFlow;

use calc_lr_base::source::Span;

use super::lr::{Item, Lalr, Lr0, Lr1Test, StateId};
use super::sets::{Augmented, TermSet, members};
use crate::limits::TooLarge;
use crate::model::grammar::{Grammar, NontermId, Nonterminal, Production, Symbol, TermId};
use crate::model::method::Method;

/// Two actions in one cell: the first item reduces, and the second shifts or reduces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ItemConflict {
    pub(crate) state: StateId,
    pub(crate) term: TermId,
    pub(crate) items: [Item; 2],
}

impl ItemConflict {
    /// Where its two alternatives were written.
    pub(crate) fn spans(self, grammar: &Grammar) -> [Span; 2] {
        self.items.map(|item| grammar.productions[item.production].span)
    }
}

pub struct Analysis {
    pub grammar: Augmented,
    pub lr0: Lr0,
    pub(crate) lalr: Lalr,
}

impl Analysis {
    pub fn new(grammar: &Grammar, start: NontermId) -> Result<Self, TooLarge> {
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
        let entrances: Vec<Symbol> = starts
            .iter()
            .map(|_| Symbol::Nonterm(joined.nonterminals.push(Nonterminal::default())))
            .collect();
        for (&entrance, &start) in entrances.iter().zip(starts) {
            joined.add_production(Production::new(
                any_start,
                vec![entrance, Symbol::Nonterm(start)],
                Span::default(),
            ));
        }
        let Self { lr0, .. } = Self::new(&joined, any_start)
            .ok()
            .filter(|joined| joined.is_in(Method::Lalr1).unwrap_or(false))?;
        entrances
            .into_iter()
            .map(|entrance| Some(lr0.count_from(lr0.states.first()?.target(entrance)?)))
            .sum()
    }

    pub(crate) fn lr1_test(&self) -> Lr1Test<'_> {
        Lr1Test::new(&self.grammar, &self.lr0, &self.lalr)
    }

    /// Whether the clash's terminal is among the LALR(1) lookaheads of `item` in the clash's state.
    pub(crate) fn can_follow(&self, conflict: ItemConflict, item: Item) -> bool {
        let node = self.lr0.states[conflict.state].node_of(item, &self.grammar);
        self.lalr.set(conflict.state, node).contains(conflict.term.index())
    }

    /// What a budget is charged for building another like it, in items. Copying a production takes as long as ten.
    pub(crate) fn cost(&self) -> usize {
        self.lr0.size + 10 * self.grammar.productions.len() + 1_000
    }

    /// Whether the method's table has no conflict.
    pub fn is_in(&self, method: Method) -> Result<bool, TooLarge> {
        if method == Method::Ll1 {
            return Ok(super::ll::is_ll1(&self.grammar));
        }
        let mut is_clean = true;
        self.visit_conflicts(method, |_| {
            is_clean = false;
            ControlFlow::Break(())
        })?;
        Ok(is_clean)
    }

    /// Visits the clashes of an LR method. For LR(1), the states are those of LR(0).
    pub(crate) fn visit_conflicts(
        &self,
        method: Method,
        mut visit: impl FnMut(ItemConflict) -> ControlFlow<()>,
    ) -> Result<(), TooLarge> {
        let grammar = &self.grammar;
        let mut test = self.lr1_test();
        let any = grammar.used_set();
        for (id, state) in self.lr0.states.iter_enumerated() {
            let set = |item: Item| -> &TermSet {
                match method {
                    Method::Lr0 => &any,
                    Method::Slr1 => &grammar.follow[grammar.head(item.production)],
                    _ => self.lalr.set(id, state.node_of(item, grammar)),
                }
            };
            let mut earlier_terms = grammar.empty_set();
            for (index, &item) in state.complete.iter().enumerate() {
                let shifted = state.transitions().map_while(|transition| transition.0.term());
                for term in shifted.filter(|term| set(item).contains(term.index())) {
                    for shift in self.lr0.items_before(id, Symbol::Term(term)) {
                        if visit(ItemConflict { state: id, term, items: [item, shift] }).is_break() {
                            return Ok(());
                        }
                    }
                }
                let rivals =
                    if set(item).is_disjoint(&earlier_terms) { &[] } else { &state.complete[..index] };
                for &rival in rivals {
                    for term in members(&(set(item) & set(rival))) {
                        let is_real = method != Method::Lr1 || test.is_real(id, [rival, item], term)?;
                        if is_real && visit(ItemConflict { state: id, term, items: [rival, item] }).is_break()
                        {
                            return Ok(());
                        }
                    }
                }
                earlier_terms.union_with(set(item));
            }
        }
        Ok(())
    }
}
