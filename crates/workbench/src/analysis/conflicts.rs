//! The conflicts that one method leaves in one grammar, with or without precedence.

use std::ops::ControlFlow;

use super::classes::{Analysis, ItemConflict};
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
        let (grammar, mut approximation) = (&analysis.grammar, None);
        let resolved = match method {
            Method::Ll1 => None,
            _ if !grammar.has_precedence() && grammar.notation != Notation::Yacc => None,
            Method::Lr1 if is_minimal && !grammar.has_precedence() => Some(ResolvedTable::merged(analysis)?),
            Method::Lr1 => Some(ResolvedTable::new(analysis, method).or_else(|limit| {
                approximation = Some(limit);
                ResolvedTable::merged(analysis)
            })?),
            _ => Some(ResolvedTable::new(analysis, method)?),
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

    /// `None` for LL(1), and for an automaton that passes a limit.
    pub(crate) fn counts(&self, counted: &mut CountedCells) -> Option<Counts> {
        let mut counts = |resolved: &ResolvedTable| resolved.counts(self.is_minimal, counted);
        match (&self.resolved, self.method) {
            (Some(resolved), _) => Some(counts(resolved)),
            (None, Method::Ll1) => None,
            (None, Method::Lr1) if self.is_minimal => {
                ResolvedTable::merged(self.analysis).ok().as_ref().map(counts)
            }
            (None, method) => ResolvedTable::new(self.analysis, method).ok().as_ref().map(counts),
        }
    }
}
