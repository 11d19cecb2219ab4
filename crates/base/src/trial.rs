//! The trial loop. A proposal is made on a copy of the text, and is a fix only if the caller accepts the result.

use std::borrow::Borrow;
use std::cell::Cell;

use crate::diagnostic::Proposal;
use crate::source::{Patch, Source};

/// A copy of a source with edits made.
#[derive(Clone, Debug)]
pub struct Edited {
    /// The edits, as they apply to the original.
    pub patch: Patch,
    pub source: Source,
}

impl Edited {
    /// `None` if the text would grow too large.
    pub fn new(original: &Source, patch: Patch) -> Option<Self> {
        let source = original.patched(&patch).ok()?;
        Some(Self { patch, source })
    }

    /// With `next`, which edits this copy, made as well.
    pub fn then(&self, next: &Patch) -> Option<Self> {
        let source = self.source.patched(next).ok()?;
        Some(Self { patch: self.patch.then(self.source.text(), next), source })
    }
}

/// The work that the trials of one text may take, in the caller's own unit. It is never time, so results repeat.
#[derive(Debug)]
pub struct Budget {
    work_left: Cell<usize>,
    trials_left: Cell<usize>,
    trial_cost: usize,
}

impl Budget {
    /// Every trial is charged `trial_cost`.
    pub fn new(work: usize, trial_cost: usize) -> Self {
        Self { work_left: Cell::new(work), trials_left: Cell::new(usize::MAX), trial_cost }
    }

    pub fn with_max_trials(self, trials: usize) -> Self {
        Self { trials_left: Cell::new(trials), ..self }
    }

    pub fn is_exhausted(&self) -> bool {
        self.trials_left.get() == 0 || !self.covers(self.trial_cost)
    }

    pub fn covers(&self, work: usize) -> bool {
        work <= self.work_left.get()
    }

    /// Charges work beyond the fixed cost of a trial.
    pub fn spend(&self, work: usize) {
        self.work_left.set(self.work_left.get().saturating_sub(work));
    }
}

/// Tries `proposals` in order, while the budget lasts. Returns the first result that `judge` gives.
pub fn first_that_holds<P: Borrow<Proposal>, Accepted>(
    source: &Source,
    proposals: impl IntoIterator<Item = P>,
    budget: &Budget,
    mut judge: impl FnMut(P, Edited) -> Option<Accepted>,
) -> Option<Accepted> {
    for proposal in proposals {
        if budget.is_exhausted() {
            break;
        }
        budget.trials_left.set(budget.trials_left.get() - 1);
        budget.spend(budget.trial_cost);
        let Some(edited) = Edited::new(source, proposal.borrow().patch.clone()) else { continue };
        if let Some(accepted) = judge(proposal, edited) {
            return Some(accepted);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Edit;

    /// The texts that were judged, and the one accepted, if only `abc3` is acceptable.
    fn run(budget: &Budget) -> (Vec<String>, Option<String>) {
        let source = Source::new("", "abc").unwrap();
        let proposals = (1..=4).filter_map(|digit| Proposal::new("", [Edit::insert(3, digit.to_string())]));
        let mut judged = Vec::new();
        let accepted = first_that_holds(&source, proposals, budget, |_, edited| {
            let text = edited.source.text().to_owned();
            judged.push(text.clone());
            (text == "abc3").then_some(text)
        });
        (judged, accepted)
    }

    #[test]
    fn the_loop_stops_at_the_first_proposal_that_holds() {
        let (judged, accepted) = run(&Budget::new(100, 10));
        assert_eq!(judged, ["abc1", "abc2", "abc3"]);
        assert_eq!(accepted.as_deref(), Some("abc3"));
    }

    #[test]
    fn the_loop_stops_when_either_limit_is_reached() {
        for budget in [Budget::new(29, 10), Budget::new(100, 10).with_max_trials(2)] {
            assert_eq!(run(&budget), (vec!["abc1".into(), "abc2".into()], None));
            assert!(budget.is_exhausted());
        }
    }
}
