//! Fixes for conflicts. Each kind of edit has a file that proposes it, in the terms of the notation's
//! [`Writer`](crate::syntax::Writer). None is offered before the [`judge`] has accepted it.

mod closed_forms;
mod comments;
mod declarations;
mod diff;
mod inlining;
mod judge;
mod level_attributes;
mod lists;
mod operands;
mod operators;
mod rules;
mod splitting;
mod substitution;

use calc_lr_base::diagnostic::{Fix, Proposal};
use calc_lr_base::source::Source;
use calc_lr_base::trial::{Budget, first_that_holds};

use crate::analysis::Analysis;
use crate::conflict::{Cause, Conflict, ConflictDetails};
use crate::model::method::Method;
use crate::model::requirements::Requirements;
use crate::read::Definition;
use crate::syntax;
use judge::{Judge, Tables};
use rules::Rules;

/// For all trials together, in items of automata.
const BUDGET: usize = 4_000_000;
/// Comparing the two languages takes about as long as this many items for each production.
const COMPARISON_COST: usize = 40;
const MAX_TRIALS: usize = 150;

/// Gives each conflict the first of its proposals that holds.
pub(crate) fn offer_fixes(
    conflicts: &mut [Conflict],
    definition: &Definition,
    source: &Source,
    starts: &[String],
    requirements: Requirements,
    stops_at_first: bool,
) {
    let may_have_fix = |conflict: &Conflict| {
        !matches!(conflict.details.cause, Some(Cause::WeakMethod(_) | Cause::MidRuleAction))
    };
    let requirements = definition.requirements_for_fixes(requirements);
    if requirements.method == Method::Ll1 || !conflicts.iter().any(may_have_fix) {
        return;
    }
    let Some(before) = Tables::new(definition, starts, requirements, |_| true) else { return };
    let grammar = &before.analyses[0].grammar;
    let mut by_span: Vec<_> = grammar.productions.indices().collect();
    by_span.sort_by_key(|&id| grammar.productions[id].span);
    let writer = syntax::writer(&definition.tree, source);
    let rules = Rules { definition, grammar, writer: &*writer, by_span: &by_span };
    let judge = Judge { definition, source, starts, requirements, before: &before };
    let cost = before.cost() + COMPARISON_COST * grammar.productions.len();
    // One proposal is tried on a grammar of any size.
    let budget = Budget::new(BUDGET.max(2 * cost), cost).with_max_trials(MAX_TRIALS);

    for conflict in conflicts.iter_mut().filter(|conflict| may_have_fix(conflict)) {
        let details = &conflict.details;
        // Putting a decision off cannot end an ambiguity.
        let to_inline = match before.analyses.iter().find(|analysis| has_conflict(analysis, details)) {
            Some(analysis) if !details.is_ambiguous => {
                inlining::find_rules(&definition.bottom_up, details, analysis, requirements.method, &budget)
            }
            _ => None,
        };
        let by_inlining = to_inline.iter().filter_map(|names| inlining::proposal(rules, names));
        let accepted = first_that_holds(
            source,
            proposals(rules, details).into_iter().chain(by_inlining),
            &budget,
            |proposal, edited| Some((proposal.title, judge.accept(details, edited)?)),
        );
        if let Some((title, edited)) = accepted {
            let diff = diff::diff(source.text(), edited.source.text());
            let help = format!("fix: {title}. It was tried, and `--fix` makes it:{diff}");
            conflict.offer(Fix::new(title, edited.patch), help);
            if stops_at_first {
                return;
            }
        } else if let Some(names) = to_inline {
            let names = inlining::listed(&names);
            conflict.advise(&format!(
                "it may help to write {names} out by hand where it is used, which puts the decision off"
            ));
        }
    }
}

fn has_conflict(analysis: &Analysis, details: &ConflictDetails) -> bool {
    let grammar = &analysis.grammar;
    details.conflicts[0].items.iter().all(|item| grammar.is_reachable[grammar.head(item.production)])
}

/// The likeliest first. Each kind proposes nothing in a notation that cannot write it.
fn proposals(rules: Rules, details: &ConflictDetails) -> Vec<Proposal> {
    match details.cause {
        Some(Cause::Duplicate) => Vec::from_iter(lists::for_duplicate(rules, details)),
        Some(Cause::ListOfLists | Cause::ListOfOptionals(_)) => lists::for_nested(rules, details),
        Some(Cause::SameText) => lists::for_subsumed(rules, details),
        Some(Cause::AdjacentLists) => lists::for_adjacent(rules, details),
        Some(Cause::Dangling) => Vec::from_iter(
            declarations::for_dangling(rules, details).or_else(|| closed_forms::proposal(rules, details)),
        ),
        Some(Cause::Operators) => for_operators(rules, details),
        _ => Vec::new(),
    }
}

/// A file that declares precedence gets more declarations. Any other gets rules for its levels first.
fn for_operators(rules: Rules, details: &ConflictDetails) -> Vec<Proposal> {
    let declaration = declarations::for_operators(rules, details);
    if !rules.writer.can_restructure() {
        return Vec::from_iter(declaration);
    }
    let wide = operands::only_wide_operator(rules, details);
    let narrowed = wide.iter().flat_map(|operator| operator.proposals());
    if rules.grammar.has_precedence() {
        return declaration.into_iter().chain(inlining::for_signs(rules, details)).chain(narrowed).collect();
    }
    let mut all = level_attributes::proposals(rules, details);
    let split = splitting::proposals(rules, details);
    // Splitting a rule that is a level already would undo its author's work.
    if wide.as_ref().is_some_and(|operator| operator.is_in_a_level()) {
        all.extend(narrowed.chain(split));
    } else {
        all.extend(split.into_iter().chain(narrowed));
    }
    all.extend(declaration);
    all
}
