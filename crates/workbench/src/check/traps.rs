//! Warnings about what LALRPOP takes, but not as its author would expect.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Source;

use super::verdict::Verdict;
use crate::analysis::Analysis;
use crate::model::grammar::Notation;
use crate::model::method::Method;
use crate::read::Definition;
use crate::trials::diagnose;

/// What reading found doubtful. If the grammar `is_lr1`, a fix must keep it so.
pub(super) fn doubts(definition: &Definition, source: &Source, is_lr1: bool) -> Vec<Diagnostic> {
    let faults_of = |edited: &Source| {
        let again = definition.read_again(edited).ok()?;
        let is_clean = |&start| {
            Analysis::new(&again.bottom_up, start)
                .and_then(|analysis| analysis.is_in(Method::Lr1))
                .unwrap_or(false)
        };
        let has_conflict = is_lr1 && !again.bottom_up.starts.iter().all(is_clean);
        if has_conflict { None } else { Some(again.warnings) }
    };
    diagnose(&definition.warnings, source, faults_of)
}

/// LALRPOP's default construction splits only some of the states that it should.
pub(super) fn lane_table(definition: &Definition, verdict: &Verdict) -> Option<Diagnostic> {
    let grammar = &definition.bottom_up;
    let is_at_risk =
        grammar.notation == Notation::Lalrpop && verdict.is_in(Method::Lr1) && !verdict.is_in(Method::Lalr1);
    is_at_risk.then(|| {
        let message = "the grammar is LR(1) but not LALR(1), so LALRPOP may refuse it unless `LALRPOP_LANE_TABLE=disabled` is set";
        Diagnostic::warning(Code::Suspicious, grammar.nonterminals[grammar.starts[0]].span, message)
            .here("from this start")
            .with_help("that variable makes it build the canonical tables, which is slower; `[env]` in `.cargo/config.toml` can set it")
    })
}
