//! Applies every fix of a text, round after round, for `check --fix`.

use super::trials::{Merger, Trials};
use crate::assist::diagnosis::{Diagnosis, Mistake};
use calc_lr_base::source::Patch;

/// One fix can clear the way for another, and of two that touch, one waits for the next round.
const MOST_ROUNDS: usize = 50;
/// A round that is too large to try each fix alone is slow, so only this many are made.
const MOST_LARGE_ROUNDS: usize = 4;

/// The edits to the text, and what is left after them. `None` if no fix holds.
pub(crate) fn mend_all(original: &Diagnosis) -> Option<(Patch, Diagnosis)> {
    let mut mended: Option<(Patch, Diagnosis)> = None;
    let mut large_rounds = 0;
    for _ in 0..MOST_ROUNDS {
        let before = mended.as_ref().map_or(original, |so_far| &so_far.1);
        let trials = Trials::new(before);
        let Some((next, after)) = round(before, &trials) else { break };
        large_rounds += usize::from(trials.is_exhausted());
        let all = mended.as_ref().map(|so_far| so_far.0.then(before.as_written.source.text(), &next));
        mended = Some((all.unwrap_or(next), after));
        if large_rounds == MOST_LARGE_ROUNDS {
            break;
        }
    }
    mended
}

/// As many fixes as hold together. Past the budget for single trials, proposals are tried only together.
fn round(before: &Diagnosis, trials: &Trials) -> Option<(Patch, Diagnosis)> {
    let (mut tried, mut untried): (Vec<(Mistake, Patch)>, Vec<_>) = (Vec::new(), Vec::new());
    for mistake in
        before.errors.iter().copied().filter(|error| !trials.is_repeat(error)).chain(before.warnings())
    {
        let proposals = before.explain(&mistake).proposals;
        if trials.is_exhausted() {
            untried.extend(proposals.into_iter().next().map(|first| (mistake, first.patch)));
        } else {
            tried.extend(
                trials.first_that_holds(&mistake, &proposals).map(|(fix, _)| (mistake, fix.patch().clone())),
            );
        }
    }
    let mut counts = vec![tried.len() + untried.len(), tried.len(), tried.len().min(1)];
    counts.dedup();
    tried.append(&mut untried);
    counts.into_iter().find_map(|count| {
        let mut merger = Merger::default();
        let targets: Vec<Mistake> =
            tried[..count].iter().filter(|fix| merger.add(&fix.1)).map(|fix| fix.0).collect();
        let (patch, together) = (merger.finish()?, Trials::new(before));
        let after = together.analyse(&patch)?;
        together.follow_up(patch, after, &targets)
    })
}
