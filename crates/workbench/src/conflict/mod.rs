//! Conflicts: one report for each cause, with an example that is really derived.

mod advice;
mod ambiguity;
mod classify;
mod contrast;
mod diagnosis;
mod example;
mod groups;
mod illustrator;
mod labels;
mod merging;
mod needs;
mod outline;
mod predictions;
mod reach;
mod report;
pub(crate) mod resolutions;
mod second_tree;
mod stacks;
mod witness;

use calc_lr_base::source::Source;
use classify::Classifier;
pub(crate) use diagnosis::Cause;
use foldhash::HashSet;
use groups::Shape;
pub(crate) use illustrator::Budget;
use illustrator::Illustrator;
use needs::Junctions;
use outline::Outline;
pub use report::Conflict;
pub(crate) use report::ConflictDetails;
use report::Reporter;

use crate::analysis::routes;
use crate::analysis::{Conflicts, ItemConflict};
use crate::limits::TooLarge;
use crate::model::grammar::Grammar;
use crate::model::method::Method;
use crate::tokens::words::Words;

/// Past this many reports, the rest are only counted.
const MOST_CONFLICTS: usize = 100;

/// The conflicts of a survey that are not `known` yet, and how many more causes there are.
/// `grammar` is the one that was analysed, and `source` its text.
pub(crate) fn explain(
    grammar: &Grammar,
    source: &Source,
    survey: &Conflicts,
    known: &[Conflict],
    budget: &mut Budget,
) -> Result<(Vec<Conflict>, usize), TooLarge> {
    let rooted = &survey.analysis.grammar;
    let contexts = routes::contexts(rooted);
    let (mut illustrator, classifier) =
        (Illustrator::new(survey, &contexts, budget), Classifier::new(rooted));
    // Another start symbol may have led to the same alternatives.
    let told: HashSet<_> = known.iter().flat_map(|conflict| &conflict.details.pairs).copied().collect();
    let is_new =
        |conflicts: &[ItemConflict]| conflicts.iter().all(|conflict| !told.contains(&conflict.spans(rooted)));
    let (room, mut diagnoses) = (MOST_CONFLICTS.saturating_sub(known.len()), Vec::new());
    let total;
    if survey.method == Method::Ll1 {
        diagnoses = predictions::predictions(rooted);
        diagnoses.retain(|diagnosis| is_new(&diagnosis.conflicts));
        total = diagnoses.len();
        diagnoses.truncate(room);
        for diagnosis in &mut diagnoses {
            illustrator.illustrate_prediction(diagnosis)?;
            if diagnosis.is_ambiguous() {
                diagnosis.trouble =
                    classifier.classify(diagnosis).filter(|trouble| *trouble == Cause::Dangling);
            }
        }
    } else {
        let (mut causes, junctions) = (groups::find(survey)?, Junctions::new(rooted));
        causes.retain(|cause| is_new(&cause.conflicts));
        total = causes.len();
        for cause in causes.iter().take(room) {
            let mut diagnosis = illustrator.illustrate(cause)?;
            let by_items =
                (cause.shape == Shape::Operator && diagnosis.examples.is_none()).then_some(Cause::Operators);
            diagnosis.trouble =
                diagnosis.trouble.take().or_else(|| classifier.classify(&diagnosis)).or(by_items);
            if let Some(examples) = &diagnosis.examples {
                diagnosis.needs = needs::needs(rooted, &junctions, &examples.each_ref().map(Outline::new));
            }
            diagnoses.push(diagnosis);
        }
        diagnoses = merging::merge(diagnoses, grammar, survey, &mut budget.merging);
    }
    let reporter = Reporter { grammar: rooted, source, words: &Words::new(rooted) };
    Ok((
        diagnoses.into_iter().map(|diagnosis| reporter.report(diagnosis)).collect(),
        total.saturating_sub(room),
    ))
}
