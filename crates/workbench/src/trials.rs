//! Puts a grammar's problems into words, each with the first of its proposals that passes a trial.

use std::hash::Hash;

use calc_lr_base::diagnostic::{Diagnostic, Explanation, Fix};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::trial::{Budget, first_that_holds};
use foldhash::HashMap;

/// Each trial reads the grammar again, so both their number and the bytes that they read are limited.
const MAX_TRIALS: usize = 40;
const MAX_BYTES: usize = 4 << 20;

/// Something wrong or doubtful in a grammar, as a value.
pub(crate) trait Problem {
    /// Holds no place, since edits move places. Usually the enum's discriminant.
    type Kind: Hash + Eq;

    fn kind(&self) -> Self::Kind;

    fn span(&self) -> Span;

    /// Whether an edit that causes this problem is no fix. That is so for every error.
    fn is_serious(&self) -> bool;

    fn explain(&self, source: &Source) -> Explanation;
}

/// A proposal passes if `problems_of` the edited text has lost the problem, and gained no serious one.
/// It fails if `problems_of` gives `None`.
pub(crate) fn diagnose<P: Problem>(
    problems: &[P],
    source: &Source,
    problems_of: impl Fn(&Source) -> Option<Vec<P>>,
) -> Vec<Diagnostic> {
    let before = tally(problems, source);
    let budget = Budget::new(MAX_BYTES, source.text().len()).with_max_trials(MAX_TRIALS);
    let diagnose_one = |problem: &P| {
        let explanation = problem.explain(source);
        let target = identity(problem, source);
        let fixed = first_that_holds(source, &explanation.proposals, &budget, |proposal, edited| {
            let remaining = problems_of(&edited.source)?;
            let after = tally(&remaining, &edited.source);
            for problem in &remaining {
                let own = identity(problem, &edited.source);
                let old_count = before.get(&own).copied().unwrap_or(0);
                let is_unfixed = own == target && after[&own] >= old_count;
                if is_unfixed || problem.is_serious() && after[&own] > old_count {
                    return None;
                }
            }
            let fix = Fix::new(&proposal.title, edited.patch);
            Some((fix.to_help(&edited.source), fix))
        });
        match fixed {
            Some((help, fix)) => explanation.diagnostic.with_help(help).with_fix(fix),
            None => explanation.in_words(),
        }
    };
    problems.iter().map(diagnose_one).collect()
}

/// What tells a problem from the others, wherever an edit moves it: its kind, and the text that it marks.
type Identity<P> = (<P as Problem>::Kind, String);

fn identity<P: Problem>(problem: &P, source: &Source) -> Identity<P> {
    (problem.kind(), source.slice(problem.span()).to_owned())
}

fn tally<P: Problem>(problems: &[P], source: &Source) -> HashMap<Identity<P>, usize> {
    let mut counts = HashMap::default();
    for problem in problems {
        *counts.entry(identity(problem, source)).or_default() += 1;
    }
    counts
}
