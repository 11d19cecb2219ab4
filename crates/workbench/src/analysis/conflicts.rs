//! The conflicts that one method leaves in one grammar, with or without precedence.

use std::ops::ControlFlow;

use super::classes::Analysis;
use super::lr::ItemConflict;
use super::resolved::{CountedCells, Counts, ResolvedTable};
use crate::limits::TooLarge;
use crate::model::grammar::Notation;
use crate::model::method::Method;

pub(crate) struct Conflicts<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) method: Method,
    /// Only where the table is needed. Without precedence, the LR(0) automaton decides every class.
    pub(crate) resolved: Option<ResolvedTable<'a>>,
    /// The limit that the canonical automaton passed, if merged states stand in for it.
    pub(crate) approximation: Option<TooLarge>,
    is_minimal: bool,
}

impl<'a> Conflicts<'a> {
    /// If `is_minimal`, LR(1) is that of a generator which splits no more states than it must.
    pub(crate) fn new(analysis: &'a Analysis, method: Method, is_minimal: bool) -> Result<Self, TooLarge> {
        let grammar = &analysis.grammar;
        let mut approximation = None;
        let resolved = match method {
            Method::Ll1 => None,
            _ if !grammar.has_precedence() && grammar.notation != Notation::Yacc => None,
            Method::Lr1 if is_minimal && !grammar.has_precedence() => {
                Some(ResolvedTable::merged_lr1(analysis)?)
            }
            _ => match ResolvedTable::new(analysis, method) {
                Err(limit) if method == Method::Lr1 => {
                    approximation = Some(limit);
                    Some(ResolvedTable::merged_lr1(analysis)?)
                }
                resolved => Some(resolved?),
            },
        };
        Ok(Self { analysis, method, resolved, approximation, is_minimal })
    }

    pub(crate) fn visit(&self, visit: impl FnMut(ItemConflict) -> ControlFlow<()>) -> Result<(), TooLarge> {
        match &self.resolved {
            Some(resolved) => _ = resolved.item_conflicts().try_for_each(visit),
            None => self.analysis.visit_conflicts(self.method, visit)?,
        }
        Ok(())
    }

    /// The first `max` of them.
    pub(crate) fn take(&self, max: usize) -> Result<Vec<ItemConflict>, TooLarge> {
        let mut taken = Vec::new();
        self.visit(|conflict| {
            taken.push(conflict);
            if taken.len() < max { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        Ok(taken)
    }

    /// `None` for LL(1), and for an automaton that passes a limit.
    pub(crate) fn counts(&self, counted: &mut CountedCells) -> Option<Counts> {
        if let Some(resolved) = &self.resolved {
            return Some(resolved.counts(self.is_minimal, counted));
        }
        let resolved = match self.method {
            Method::Ll1 => return None,
            Method::Lr1 if self.is_minimal => ResolvedTable::merged_lr1(self.analysis),
            method => ResolvedTable::new(self.analysis, method),
        };
        Some(resolved.ok()?.counts(self.is_minimal, counted))
    }
}
