//! Warnings about what LALRPOP takes, but not as its author would expect.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Source;

use super::verdict::Verdict;
use crate::analysis::Analysis;
use crate::model::grammar::Notation;
use crate::model::method::Method;
use crate::read::Definition;
use crate::trials::diagnose;

/// If the grammar is LR(1), a fix must keep it so.
pub(super) fn diagnostics(
    definition: &Definition,
    source: &Source,
    verdict: Option<&Verdict>,
) -> Vec<Diagnostic> {
    let is_lr1 = verdict.is_some_and(|verdict| verdict.is_in(Method::Lr1));
    let problems_of = |edited: &Source| {
        let again = definition.read_again(edited).ok()?;
        let is_clean = |&start| {
            Analysis::new(&again.bottom_up, start)
                .and_then(|analysis| analysis.is_in(Method::Lr1))
                .unwrap_or(false)
        };
        let has_conflict = is_lr1 && !again.bottom_up.starts.iter().all(is_clean);
        if has_conflict { None } else { Some(again.warnings) }
    };
    let mut diagnostics = diagnose(&definition.warnings, source, problems_of);
    diagnostics.extend(verdict.and_then(|verdict| lane_table(definition, verdict)));
    diagnostics
}

/// LALRPOP's default construction splits only some of the states that it should.
fn lane_table(definition: &Definition, verdict: &Verdict) -> Option<Diagnostic> {
    let grammar = &definition.bottom_up;
    let needs_lr1 = verdict.requirements.method == Method::Lr1
        && verdict.is_in(Method::Lr1)
        && !verdict.is_in(Method::Lalr1);
    if grammar.notation != Notation::Lalrpop || !needs_lr1 {
        return None;
    }
    let message = "the grammar is LR(1) but not LALR(1), so LALRPOP may refuse it unless `LALRPOP_LANE_TABLE=disabled` is set";
    let help = "that variable makes it build the canonical tables, which is slower; `[env]` in `.cargo/config.toml` can set it";
    let start = grammar.nonterminals[grammar.starts[0]].span;
    Some(Diagnostic::warning(Code::Suspicious, start, message).here("from this start").with_help(help))
}
