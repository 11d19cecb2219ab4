//! Merges the problems that have one cause after all. One new alternative often conflicts with several others, in
//! several ways; if they all need it, and all go when it is taken out, they are one.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use calc_lr_base::source::Span;
use foldhash::HashSet;
use indexmap::IndexMap;

use super::example::Example;
use super::groups::MAX_CONFLICTS;
use super::problem::{Cause, ConflictProblem};
use crate::analysis::{Analysis, Conflicts, ItemConflict};
use crate::model::grammar::{Grammar, Production, Symbol, TermId};

/// A conflict's alternatives and lookahead. Unlike ids, these stay the same when productions are taken out.
type Identity = ([Span; 2], TermId);

/// `grammar` is the one that was analysed. `budget` is in items of automata.
pub(super) fn merge(
    problems: Vec<ConflictProblem>,
    grammar: &Grammar,
    conflicts: &Conflicts,
    budget: &mut usize,
) -> Vec<ConflictProblem> {
    let augmented = &conflicts.analysis.grammar;
    // For each problem, the first of those that it is merged with.
    let mut leaders: Vec<usize> = Vec::new();
    for (index, problem) in problems.iter().enumerate() {
        let same = problems[..index].iter().position(|earlier| is_plainly_one(problem, earlier));
        leaders.push(same.map_or(index, |same| leaders[same]));
    }
    for (alternative, users) in users_of_alternatives(augmented, &problems) {
        if users.iter().all(|&user| leaders[user] == leaders[users[0]]) {
            continue;
        }
        let Some(rest) = budget.checked_sub(conflicts.analysis.cost()) else { break };
        *budget = rest;
        let Some(left) = conflicts_without(grammar, conflicts, alternative) else { continue };
        let is_gone = |&user: &usize| {
            problems[user].conflicts.iter().all(|&conflict| !left.contains(&identity(augmented, conflict)))
        };
        let joined: BTreeSet<usize> = users.into_iter().filter(is_gone).map(|user| leaders[user]).collect();
        if let Some(&first) = joined.first() {
            leaders.iter_mut().filter(|leader| joined.contains(leader)).for_each(|leader| *leader = first);
        }
    }

    let mut merged: IndexMap<usize, ConflictProblem> = IndexMap::new();
    for (leader, mut problem) in leaders.into_iter().zip(problems) {
        let Some(shown) = merged.get_mut(&leader) else {
            merged.insert(leader, problem);
            continue;
        };
        if merit(&problem) > merit(shown) {
            std::mem::swap(shown, &mut problem);
        }
        shown.add(problem.conflicts);
    }
    merged.into_values().collect()
}

/// Each alternative with the indices of the problems that need it. The most needed is first.
fn users_of_alternatives(grammar: &Grammar, problems: &[ConflictProblem]) -> IndexMap<Span, Vec<usize>> {
    let mut users: IndexMap<Span, Vec<usize>> = IndexMap::new();
    for (index, problem) in problems.iter().enumerate() {
        if matches!(problem.cause, Some(Cause::WeakMethod(_))) {
            continue;
        }
        let conflicting =
            problem.conflicts.iter().flat_map(|conflict| conflict.items).map(|item| item.production);
        let productions = conflicting
            .chain(problem.needs.iter().map(|need| need.production))
            .map(|id| &grammar.productions[id]);
        // Nearly every example uses an alternative such as `E → id`, so sharing one shows no common cause.
        let telling = productions.filter(|production| !matches!(production.body[..], [Symbol::Term(_)]));
        for alternative in telling.flat_map(|production| alternatives(grammar, production)) {
            let users = users.entry(alternative).or_default();
            if users.last() != Some(&index) {
                users.push(index);
            }
        }
    }
    users.sort_by_key(|_, users| Reverse(users.len()));
    users
}

/// Whether they come from one cycle, or show the same trees.
fn is_plainly_one(one: &ConflictProblem, other: &ConflictProblem) -> bool {
    let trees = |problem: &ConflictProblem| {
        Some(BTreeSet::from(problem.examples.as_ref()?.each_ref().map(Example::derivation)))
    };
    let is_cycle = matches!(one.cause, Some(Cause::Cycle(_) | Cause::ListOfOptionals(_)));
    (is_cycle && one.cause == other.cause) || (one.is_ambiguous() && trees(one) == trees(other))
}

/// Of merged problems, the one that says the most is shown.
fn merit(problem: &ConflictProblem) -> impl Ord + use<> {
    let length = problem.examples.as_ref().map(|examples| examples[0].sentence().len());
    let is_specific =
        !matches!(problem.cause, None | Some(Cause::TwoTokens | Cause::LateDifference | Cause::SameText));
    (problem.is_ambiguous(), is_specific, problem.cause.is_some(), length > Some(0), length.map(Reverse))
}

/// Where the alternatives that a production was made from are written.
fn alternatives<'a>(grammar: &'a Grammar, production: &'a Production) -> impl Iterator<Item = Span> + 'a {
    let inlined = production.alternatives.iter().map(|&written| grammar.alternatives[written].span);
    [production.span].into_iter().chain(inlined)
}

fn identity(grammar: &Grammar, conflict: ItemConflict) -> Identity {
    let mut spans = conflict.spans(grammar);
    spans.sort();
    (spans, conflict.term)
}

/// The conflicts that are left when `alternative` is taken out. `None` if no sentence is left, or a limit is passed.
fn conflicts_without(
    grammar: &Grammar,
    conflicts: &Conflicts,
    alternative: Span,
) -> Option<HashSet<Identity>> {
    let rest =
        grammar.retaining(|production| alternatives(grammar, production).all(|span| span != alternative));
    let start = conflicts.analysis.grammar.start;
    let analysis = Analysis::new(&rest.without_unproductive(), start).ok()?;
    let left = Conflicts::new(&analysis, conflicts.method, true).ok()?.take(MAX_CONFLICTS).ok()?;
    if left.len() == MAX_CONFLICTS || !analysis.grammar.shortest.is_productive(&[Symbol::Nonterm(start)]) {
        return None;
    }
    Some(left.into_iter().map(|conflict| identity(&analysis.grammar, conflict)).collect())
}
