//! Everything known about one grammar from one start symbol, and the classes that it is in.

use std::ops::ControlFlow;

use super::grammar::{Grammar, NontermId, Symbol, TermId};
use super::limits::TooLarge;
use super::lr::{Item, Lalr, Lr0, Lr1Test, StateId};
use super::sets::{Rooted, TermSet, members};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
    Ll1,
}

impl Method {
    pub(crate) const ALL: [Method; 5] = [Self::Lr0, Self::Slr1, Self::Lalr1, Self::Lr1, Self::Ll1];

    /// As options and JSON spell it.
    pub(crate) fn key(self) -> &'static str {
        ["lr0", "slr1", "lalr1", "lr1", "ll1"][self as usize]
    }
}

impl std::fmt::Display for Method {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(["LR(0)", "SLR(1)", "LALR(1)", "LR(1)", "LL(1)"][*self as usize])
    }
}

/// Two actions in one cell: the first item reduces, and the second shifts or reduces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clash {
    pub(crate) state: StateId,
    pub(crate) term: TermId,
    pub(crate) items: [Item; 2],
}

pub(crate) struct Analysis {
    pub(crate) grammar: Rooted,
    pub(crate) lr0: Lr0,
    pub(crate) lalr: Lalr,
}

impl Analysis {
    pub(crate) fn new(grammar: &Grammar, start: NontermId) -> Result<Self, TooLarge> {
        let grammar = Rooted::new(grammar, start)?;
        let lr0 = Lr0::new(&grammar)?;
        Ok(Self { lalr: Lalr::new(&grammar, &lr0)?, grammar, lr0 })
    }

    pub(crate) fn lr1_test(&self) -> Lr1Test<'_> {
        Lr1Test::new(&self.grammar, &self.lr0, &self.lalr)
    }

    /// Whether the method's table has no conflict.
    pub(crate) fn is_in(&self, method: Method) -> Result<bool, TooLarge> {
        if method == Method::Ll1 {
            return Ok(super::ll::is_ll1(&self.grammar));
        }
        let mut is_clean = true;
        self.clashes(method, |_| {
            is_clean = false;
            ControlFlow::Break(())
        })?;
        Ok(is_clean)
    }

    /// Visits the clashes of an LR method. For LR(1), the states are those of LR(0).
    pub(crate) fn clashes(
        &self,
        method: Method,
        mut visit: impl FnMut(Clash) -> ControlFlow<()>,
    ) -> Result<(), TooLarge> {
        let grammar = &self.grammar;
        let mut test = self.lr1_test();
        let mut any = grammar.empty_set();
        grammar.used_terminals().into_iter().for_each(|term| any.insert(term.index()));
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
                let shifted = state.transitions.iter().filter_map(|transition| transition.0.term());
                for term in shifted.filter(|term| set(item).contains(term.index())) {
                    for shift in self.lr0.items_before(id, Symbol::Term(term)) {
                        if visit(Clash { state: id, term, items: [item, shift] }).is_break() {
                            return Ok(());
                        }
                    }
                }
                let rivals =
                    if set(item).is_disjoint(&earlier_terms) { &[] } else { &state.complete[..index] };
                for &rival in rivals {
                    for term in members(&(set(item) & set(rival))) {
                        let is_real = method != Method::Lr1 || test.is_real(id, [rival, item], term)?;
                        if is_real && visit(Clash { state: id, term, items: [rival, item] }).is_break() {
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
