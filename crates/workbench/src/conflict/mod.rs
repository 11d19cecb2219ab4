//! Conflicts: one report for each cause, with examples that are really derived.
//!
//! The conflicts of a table are put in `groups`. Each group gets two `example`s, one for each action, from which
//! its cause is read (`classify`). Groups that turn out to have one cause are merged, and each is then worded.
//! The *point* of an example is the place in its sentence where the parser must decide.

mod advice;
mod classify;
mod contrast;
mod example;
mod finder;
mod groups;
mod labels;
mod merging;
mod needs;
mod nonunifying;
mod predictions;
mod problem;
mod reparse;
mod report;
pub(crate) mod resolutions;
mod simulator;
mod stacks;
mod tree;
mod unifying;

use calc_lr_base::source::{Source, Span};
use foldhash::HashSet;

use self::classify::Classifier;
pub(crate) use self::finder::Budget;
use self::finder::ExampleFinder;
use self::groups::Shape;
use self::needs::NeedFinder;
pub(crate) use self::problem::Cause;

pub use self::report::Conflict;
pub(crate) use self::report::ConflictDetails;
use self::report::Reporter;
use crate::analysis::{Conflicts, ItemConflict, routes};
use crate::limits::TooLarge;
use crate::model::grammar::Grammar;
use crate::model::method::Method;
use crate::tokens::words::Words;

/// Past this many reports, the rest are only counted.
const MAX_REPORTS: usize = 100;

/// Reports on the conflicts that are not `known` yet, and counts the causes that there is no room for.
/// `grammar` is the one that was analysed, and `source` its text.
pub(crate) fn explain(
    grammar: &Grammar,
    source: &Source,
    conflicts: &Conflicts,
    known: &[Conflict],
    budget: &mut Budget,
) -> Result<(Vec<Conflict>, usize), TooLarge> {
    let augmented = &conflicts.analysis.grammar;
    // Another start symbol may have led to the same alternatives.
    let reported: HashSet<&[Span; 2]> = known.iter().flat_map(|conflict| &conflict.details.pairs).collect();
    let is_new =
        |own: &[ItemConflict]| own.iter().all(|conflict| !reported.contains(&conflict.spans(augmented)));
    let contexts = routes::contexts(augmented);
    let mut finder = ExampleFinder::new(conflicts, &contexts, budget);
    let classifier = Classifier::new(augmented);
    let room = MAX_REPORTS.saturating_sub(known.len());
    let (problems, total) = if conflicts.method == Method::Ll1 {
        let mut problems = predictions::find(augmented);
        problems.retain(|problem| is_new(&problem.conflicts));
        let total = problems.len();
        problems.truncate(room);
        for problem in &mut problems {
            problem.examples = finder.for_prediction(problem)?;
            // Left factoring cures no ambiguity, so that cause goes. Only a dangling `else` replaces it.
            if problem.is_ambiguous() {
                problem.cause = classifier.classify(problem).filter(|cause| *cause == Cause::Dangling);
            }
        }
        (problems, total)
    } else {
        let mut groups = groups::find(conflicts)?;
        groups.retain(|group| is_new(&group.conflicts));
        let needs = NeedFinder::new(augmented);
        let mut problems = Vec::new();
        for group in groups.iter().take(room) {
            let mut problem = finder.for_group(group)?;
            problem.cause = problem.cause.take().or_else(|| classifier.classify(&problem));
            if let Some(examples) = &problem.examples {
                problem.needs = needs.find(examples);
            } else if problem.cause.is_none() && group.shape == Shape::Operator {
                problem.cause = Some(Cause::Operators);
            }
            problems.push(problem);
        }
        (merging::merge(problems, grammar, conflicts, &mut budget.merging), groups.len())
    };
    let reporter = Reporter { grammar: augmented, source, words: &Words::new(augmented) };
    let reports = problems.into_iter().map(|problem| reporter.report(problem)).collect();
    Ok((reports, total.saturating_sub(room)))
}
