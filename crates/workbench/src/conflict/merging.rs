//! Joins the diagnoses that have one cause after all. One new alternative often clashes with several others, in
//! several ways; if they all need it, and all go when it is taken out, they are one.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use calc_lr_base::source::Span;
use foldhash::HashSet;
use indexmap::IndexMap;

use super::diagnosis::{Diagnosis, Trouble};
use super::example::Example;
use crate::analysis::classes::{Analysis, Clash};
use crate::analysis::conflicts::Conflicts;
use crate::model::grammar::{Grammar, Production, Symbol, TermId};

/// How many clashes of a grammar with an alternative taken out are looked at.
const MOST_CLASHES: usize = 300_000;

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
        diagnoses.iter().enumerate().filter(|entry| !matches!(entry.1.trouble, Some(Trouble::WeakMethod(_))))
    {
        let clashing = diagnosis.clashes.iter().flat_map(|clash| clash.items).map(|item| item.production);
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
            diagnoses[user].clashes.iter().all(|&clash| !left.contains(&identity(rooted, clash)))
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
        leader.add(diagnosis.clashes);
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
    matches!(one.trouble, Some(Trouble::Cycle(_) | Trouble::ListOfOptionals(_)))
        && one.trouble == other.trouble
        || one.is_ambiguous() && trees(one) == trees(other)
}

/// Which diagnosis says the most.
fn standing(diagnosis: &Diagnosis) -> impl Ord + use<> {
    let length = diagnosis.examples.as_ref().map(|examples| std::cmp::Reverse(examples[0].sentence().len()));
    let is_specific = diagnosis.trouble.as_ref().is_some_and(|trouble| {
        !matches!(trouble, Trouble::TwoTokens | Trouble::LateDifference | Trouble::SameText)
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

fn identity(grammar: &Grammar, clash: Clash) -> ([Span; 2], TermId) {
    let mut spans = clash.spans(grammar);
    spans.sort();
    (spans, clash.term)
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
    let visit = |clash| {
        left.insert(identity(&analysis.grammar, clash));
        seen += 1;
        if seen < MOST_CLASHES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    Conflicts::new(&analysis, survey.method, true).ok()?.clashes(visit).ok()?;
    (seen < MOST_CLASHES && analysis.grammar.shortest.production[analysis.grammar.start].is_some())
        .then_some(left)
}
