//! Fixes for conflicts. Each file here proposes one kind of edit, and none is offered before `trial` has passed it.

mod attributes;
mod closed_forms;
mod declarations;
mod diff;
mod inlining;
mod layout;
mod lists;
mod mentions;
mod operands;
mod operators;
mod tiers;
mod trial;
mod written;

use calc_lr_base::diagnostic::Fix;
use calc_lr_base::source::Source;

use crate::analysis::Analysis;
use crate::conflict::{Cause, Conflict, ConflictDetails};
use crate::model::grammar::Notation;
use crate::model::method::Method;
use crate::model::requirements::Requirements;
use crate::read::Definition;
use trial::{Findings, Trial};
use written::{Proposal, Written};

/// For all trials together, in items of automata.
const BUDGET: usize = 4_000_000;
/// Comparing the two languages takes about as long as this many items for each production.
const COMPARISON_COST: usize = 40;
const MOST_TRIALS: usize = 150;

/// Gives each conflict the first of its proposals that holds.
pub(crate) fn offer_fixes(
    conflicts: &mut [Conflict],
    definition: &Definition,
    source: &Source,
    starts: &[String],
    mut requirements: Requirements,
    stops_at_first: bool,
) {
    let is_open = |conflict: &&mut Conflict| {
        !matches!(conflict.details.cause, Some(Cause::WeakMethod(_) | Cause::MidRuleAction))
    };
    let mut conflicts = conflicts.iter_mut().filter(is_open).peekable();
    // LALRPOP refuses some grammars that are LR(1) but not LALR(1), so a fix may not make one.
    if definition.bottom_up.notation == Notation::Lalrpop && requirements.method == Method::Lr1 {
        requirements.method = Method::Lalr1;
    }
    let before = conflicts
        .peek()
        .filter(|_| requirements.method != Method::Ll1)
        .and_then(|_| Findings::new(definition, starts, requirements));
    let Some(before) = before else { return };
    let grammar = &before.analyses[0].grammar;
    let mut by_span: Vec<_> = grammar.productions.indices().collect();
    by_span.sort_by_key(|&id| grammar.productions[id].span);
    let written = Written { definition, grammar, source, by_span: &by_span };
    let trial = Trial { written, starts, requirements, before: &before };
    // One proposal is tried on a grammar of any size.
    let cost = before.size() + COMPARISON_COST * grammar.productions.len();
    let (mut budget, mut trials) = (BUDGET.max(2 * cost), 0..MOST_TRIALS);
    for conflict in conflicts {
        let details = &conflict.details;
        let holds_conflict = |analysis: &&Analysis| {
            details.conflicts[0]
                .items
                .iter()
                .all(|item| analysis.grammar.is_reachable[analysis.grammar.head(item.production)])
        };
        let to_inline = before.analyses.iter().find(holds_conflict).filter(|_| !details.is_ambiguous);
        let to_inline = to_inline.and_then(|analysis| {
            inlining::find_rules(written, details, analysis, requirements.method, &mut budget)
        });
        let proposals = proposals(written, details)
            .into_iter()
            .chain(to_inline.iter().filter_map(|rules| inlining::proposal(written, rules)));
        let mut affordable = proposals.take_while(|_| {
            budget.checked_sub(cost).zip(trials.next()).inspect(|rest| budget = rest.0).is_some()
        });
        match affordable.find_map(|Proposal { title, edits }| Some((title, trial.run(details, edits)?))) {
            Some((title, (patch, edited))) => {
                let help = format!(
                    "fix: {title}. It was tried, and `--fix` makes it:{}",
                    diff::diff(source.text(), edited.text())
                );
                conflict.offer(Fix::new(title, patch), help);
                if stops_at_first {
                    return;
                }
            }
            None => to_inline.into_iter().for_each(|rules| {
                conflict.advise(&format!(
                    "it may help to write {} out by hand where it is used, which puts the decision off",
                    inlining::names(&rules)
                ))
            }),
        }
    }
}

/// The likeliest first.
fn proposals(written: Written, details: &ConflictDetails) -> Vec<Proposal> {
    let notation = written.notation();
    let declarations =
        || (notation != Notation::Lalrpop).then(|| declarations::for_operators(written, details)).flatten();
    match details.cause {
        Some(Cause::Duplicate) => lists::for_duplicate(written, details).into_iter().collect(),
        Some(Cause::ListOfLists | Cause::ListOfOptionals(_)) => lists::for_nested(written, details),
        Some(Cause::SameText) => lists::for_subsumed(written, details),
        Some(Cause::AdjacentLists) => lists::for_adjacent(written, details),
        Some(Cause::Dangling) if notation == Notation::Lalrpop => {
            closed_forms::proposal(written, details).into_iter().collect()
        }
        Some(Cause::Dangling) => declarations::for_dangling(written, details).into_iter().collect(),
        Some(Cause::Operators) if written.grammar.has_precedence() || !written.can_restructure() => {
            declarations()
                .into_iter()
                .chain(inlining::for_signs(written, details))
                .chain(
                    operands::proposals(written, details).into_iter().filter(|_| written.can_restructure()),
                )
                .collect()
        }
        Some(Cause::Operators) if notation == Notation::Yacc => {
            operands::proposals(written, details).into_iter().chain(declarations()).collect()
        }
        Some(Cause::Operators) => {
            let rules = [attributes::proposals, operands::in_a_tier, tiers::proposals, operands::proposals]
                .into_iter()
                .flat_map(|propose| propose(written, details));
            rules.chain(declarations()).collect()
        }
        _ => Vec::new(),
    }
}
