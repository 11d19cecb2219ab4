//! Joins the diagnoses that have one cause after all. One new alternative often clashes with several others, in
//! several ways; if they all need it, and all go when it is taken out, they are one.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use calc_lr_base::source::Span;
use foldhash::HashSet;
use indexmap::IndexMap;

use super::diagnosis::{Cause, Diagnosis};
use super::example::Example;
use crate::analysis::{Analysis, Conflicts, ItemConflict};
use crate::model::grammar::{Grammar, Production, Symbol, TermId};

/// How many clashes of a grammar with an alternative taken out are looked at.
const MAX_CONFLICTS_VISITED: usize = 300_000;

/// `grammar` is the one that was surveyed. `budget` is in items of automata.
pub(super) fn merge(
    diagnoses: Vec<Diagnosis>,
    grammar: &Grammar,
    survey: &Conflicts,
    budget: &mut usize,
) -> Vec<Diagnosis> {
    let rooted = &survey.analysis.grammar;
    let mut groups: Vec<usize> = (0..diagnoses.len())
        .map(|own| (0..own).find(|&other| is_plainly_one(&diagnoses[own], &diagnoses[other])).unwrap_or(own))
        .collect();
    (0..groups.len()).for_each(|own| groups[own] = groups[groups[own]]);
    let mut suspects: IndexMap<Span, BTreeSet<usize>> = IndexMap::new();
    for (index, diagnosis) in
        diagnoses.iter().enumerate().filter(|entry| !matches!(entry.1.trouble, Some(Cause::WeakMethod(_))))
    {
        let clashing =
            diagnosis.conflicts.iter().flat_map(|conflict| conflict.items).map(|item| item.production);
        for production in clashing
            .chain(diagnosis.needs.iter().map(|need| need.production))
            .map(|id| &rooted.productions[id])
        {
            // Nearly every example uses an alternative such as `E → id`, so sharing one shows no common cause.
            if !matches!(production.body[..], [Symbol::Term(_)]) {
                spans(rooted, production)
                    .for_each(|span| _ = suspects.entry(span).or_default().insert(index));
            }
        }
    }
    suspects.sort_by_key(|_, users| std::cmp::Reverse(users.len()));
    for (suspect, users) in suspects {
        if users.iter().all(|&user| users.first().is_some_and(|&first| groups[user] == groups[first])) {
            continue;
        }
        let Some(rest) = budget.checked_sub(survey.analysis.cost()) else { break };
        *budget = rest;
        let Some(left) = clashes_without(grammar, survey, suspect) else { continue };
        let is_gone = |&user: &usize| {
            diagnoses[user].conflicts.iter().all(|&conflict| !left.contains(&identity(rooted, conflict)))
        };
        let joined: BTreeSet<usize> = users.into_iter().filter(is_gone).map(|user| groups[user]).collect();
        if let Some(&first) = joined.first() {
            groups.iter_mut().filter(|group| joined.contains(group)).for_each(|group| *group = first);
        }
    }
    let mut merged: IndexMap<usize, Diagnosis> = IndexMap::new();
    for (group, mut diagnosis) in groups.into_iter().zip(diagnoses) {
        let Some(leader) = merged.get_mut(&group) else {
            merged.insert(group, diagnosis);
            continue;
        };
        if standing(&diagnosis) > standing(leader) {
            std::mem::swap(leader, &mut diagnosis);
        }
        leader.add(diagnosis.conflicts);
    }
    merged.into_values().collect()
}

/// They come from one cycle, or show the same trees.
fn is_plainly_one(one: &Diagnosis, other: &Diagnosis) -> bool {
    let trees = |diagnosis: &Diagnosis| {
        diagnosis
            .examples
            .as_ref()
            .map(|examples| BTreeSet::from(examples.each_ref().map(Example::derivation)))
    };
    matches!(one.trouble, Some(Cause::Cycle(_) | Cause::ListOfOptionals(_))) && one.trouble == other.trouble
        || one.is_ambiguous() && trees(one) == trees(other)
}

/// Which diagnosis says the most.
fn standing(diagnosis: &Diagnosis) -> impl Ord + use<> {
    let length = diagnosis.examples.as_ref().map(|examples| std::cmp::Reverse(examples[0].sentence().len()));
    let is_specific = diagnosis.trouble.as_ref().is_some_and(|trouble| {
        !matches!(trouble, Cause::TwoTokens | Cause::LateDifference | Cause::SameText)
    });
    (
        diagnosis.is_ambiguous(),
        is_specific,
        diagnosis.trouble.is_some(),
        length.is_some_and(|length| length.0 > 0),
        length,
    )
}

/// The alternatives that a production was made from.
fn spans<'a>(grammar: &'a Grammar, production: &'a Production) -> impl Iterator<Item = Span> + 'a {
    [production.span]
        .into_iter()
        .chain(production.alternatives.iter().map(|&written| grammar.alternatives[written].span))
}

fn identity(grammar: &Grammar, conflict: ItemConflict) -> ([Span; 2], TermId) {
    let mut spans = conflict.spans(grammar);
    spans.sort();
    (spans, conflict.term)
}

/// `None` if the grammar then has no sentence, or passes a limit.
fn clashes_without(
    grammar: &Grammar,
    survey: &Conflicts,
    alternative: Span,
) -> Option<HashSet<([Span; 2], TermId)>> {
    let rest = grammar.retaining(|production| spans(grammar, production).all(|span| span != alternative));
    let analysis = Analysis::new(&rest.without_unproductive(), survey.analysis.grammar.start).ok()?;
    let (mut left, mut seen) = (HashSet::default(), 0);
    let visit = |conflict| {
        left.insert(identity(&analysis.grammar, conflict));
        seen += 1;
        if seen < MAX_CONFLICTS_VISITED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    Conflicts::new(&analysis, survey.method, true).ok()?.visit(visit).ok()?;
    (seen < MAX_CONFLICTS_VISITED && analysis.grammar.shortest.production[analysis.grammar.start].is_some())
        .then_some(left)
}
