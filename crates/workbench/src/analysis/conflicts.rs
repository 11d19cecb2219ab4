//! The conflicts that one method leaves in one grammar, with or without precedence.

use std::ops::ControlFlow;

use super::classes::{Analysis, Clash};
use super::resolved::{Counted, Counts, Settled};
use crate::model::grammar::Notation;
use crate::model::limits::TooLarge;
use crate::model::method::Method;

pub(crate) struct Conflicts<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) method: Method,
    /// Only where the table is needed. Without precedence, the LR(0) automaton decides every class.
    pub(crate) settled: Option<Settled<'a>>,
    /// The limit that the canonical automaton passed, if merged states stand in for it.
    pub(crate) approximation: Option<TooLarge>,
    is_minimal: bool,
}

impl<'a> Conflicts<'a> {
    /// If `is_minimal`, LR(1) is that of a generator which splits no more states than it must.
    pub(crate) fn new(analysis: &'a Analysis, method: Method, is_minimal: bool) -> Result<Self, TooLarge> {
        let (grammar, mut approximation) = (&analysis.grammar, None);
        let settled = match method {
            Method::Ll1 => None,
            _ if !grammar.has_precedence() && grammar.notation != Notation::Yacc => None,
            Method::Lr1 if is_minimal && !grammar.has_precedence() => Some(Settled::merged(analysis)?),
            Method::Lr1 => Some(Settled::new(analysis, method).or_else(|limit| {
                approximation = Some(limit);
                Settled::merged(analysis)
            })?),
            _ => Some(Settled::new(analysis, method)?),
        };
        Ok(Self { analysis, method, settled, approximation, is_minimal })
    }

    pub(crate) fn clashes(&self, visit: impl FnMut(Clash) -> ControlFlow<()>) -> Result<(), TooLarge> {
        match &self.settled {
            Some(settled) => _ = settled.clashes().try_for_each(visit),
            None => self.analysis.clashes(self.method, visit)?,
        }
        Ok(())
    }

    /// `None` for LL(1), and for an automaton that passes a limit.
    pub(crate) fn counts(&self, counted: &mut Counted) -> Option<Counts> {
        let mut counts = |settled: &Settled| settled.counts(self.is_minimal, counted);
        match (&self.settled, self.method) {
            (Some(settled), _) => Some(counts(settled)),
            (None, Method::Ll1) => None,
            (None, Method::Lr1) if self.is_minimal => {
                Settled::merged(self.analysis).ok().as_ref().map(counts)
            }
            (None, method) => Settled::new(self.analysis, method).ok().as_ref().map(counts),
        }
    }
}
