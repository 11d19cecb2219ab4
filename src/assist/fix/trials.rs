//! A proposal holds if the edited text, diagnosed afresh, loses the problem and gains no error.

use std::cell::OnceCell;

use calc_lr_base::diagnostic::{Code, Diagnostic, Fix, Proposal};
use calc_lr_base::source::{Patch, Source};
use calc_lr_base::trial::{self, Budget, Edited};
use foldhash::{HashMap, HashSet};

use super::merger::Merger;
use crate::assist::diagnosis::{Diagnosis, Problem};
use crate::check::UnknownName;

/// The work that the trials of one text may take. A unit is about the time to check one byte.
const MAX_WORK: usize = 12_000_000;
/// Recovering from a syntax error is a search, and so is suggesting a name.
const SYNTAX_ERROR_COST: usize = 4_000;
const OTHER_ERROR_COST: usize = 50;
/// How many times routine edits may be added for errors that a fix uncovers.
const MAX_FOLLOW_UPS: usize = 24;

/// What tells a problem from the others, before and after an edit.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    offset_before: usize,
    code: Code,
    is_habit: bool,
}

impl Identity {
    fn of(problem: &Problem) -> Self {
        Self { offset_before: problem.offset, code: problem.code, is_habit: problem.is_habit() }
    }
}

/// Edits to the original text, and the diagnosis of the result.
pub(crate) struct Attempt {
    pub(crate) patch: Patch,
    pub(crate) diagnosis: Diagnosis,
}

impl Attempt {
    /// Makes it the diagnostic's fix. The help shows the fixed line.
    fn attach(self, title: &str, diagnostic: Diagnostic) -> Diagnostic {
        let fix = Fix::new(title, self.patch);
        diagnostic.with_help(fix.to_help(&self.diagnosis.as_written.source)).with_fix(fix)
    }
}

pub(crate) struct Trials<'a> {
    before: &'a Diagnosis,
    budget: Budget,
    errors_before: OnceCell<HashSet<Identity>>,
    first_uses: OnceCell<HashMap<UnknownName, usize>>,
}

impl<'a> Trials<'a> {
    pub(crate) fn new(before: &'a Diagnosis) -> Self {
        let budget = Budget::new(MAX_WORK, before.as_written.source.text().len());
        Self { before, budget, errors_before: OnceCell::new(), first_uses: OnceCell::new() }
    }

    /// The diagnostic, with the first of its proposals that holds.
    pub(crate) fn diagnostic(&self, problem: &Problem) -> Diagnostic {
        if self.is_exhausted() || self.is_repeat(problem) {
            return self.before.in_words(problem);
        }
        let explanation = self.before.explain(problem);
        match self.first_that_holds(problem, &explanation.proposals) {
            Some((proposal, attempt)) => attempt.attach(&proposal.title, explanation.diagnostic),
            None => explanation.in_words(),
        }
    }

    /// The diagnostic, with a fix that also removes the syntax errors among `others` from the line it edits.
    pub(crate) fn diagnostic_with(&self, problem: &Problem, others: &[Problem]) -> Diagnostic {
        let alone = self.diagnostic(problem);
        let Some(fix) = alone.fix() else { return alone };
        let Some(attempt) = self.extend_over_line(fix, problem, others) else { return alone };
        attempt.attach(fix.title(), self.before.explain(problem).diagnostic)
    }

    fn extend_over_line(&self, fix: &Fix, problem: &Problem, others: &[Problem]) -> Option<Attempt> {
        let line = self.source().line_around(fix.edits().first()?.span().start());
        let mut merger = Merger::default();
        merger.add(fix.patch());
        let mut targets = vec![*problem];
        for other in others.iter().filter(|other| line.touches(other.offset) && other.code == Code::Syntax) {
            if let Some(proposal) = self.before.explain(other).proposals.first()
                && merger.add(&proposal.patch)
            {
                targets.push(*other);
            }
        }
        if targets.len() == 1 || self.is_exhausted() {
            return None;
        }
        self.try_together(merger.finish()?, &targets)
    }

    /// Whether it is a later use of an unknown name. The first use has the fix for them all.
    pub(super) fn is_repeat(&self, problem: &Problem) -> bool {
        let first_uses = self.first_uses.get_or_init(|| {
            let uses = self.before.errors.iter().rev();
            uses.filter_map(|error| Some((self.before.unknown_name(error)?, error.offset))).collect()
        });
        self.before.unknown_name(problem).is_some_and(|name| first_uses[&name] != problem.offset)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.budget.is_exhausted()
    }

    /// A proposal that holds as it is comes before any that needs follow-ups.
    pub(super) fn first_that_holds<'p>(
        &self,
        problem: &Problem,
        proposals: &'p [Proposal],
    ) -> Option<(&'p Proposal, Attempt)> {
        let targets = std::slice::from_ref(problem);
        let mut failed = Vec::new();
        let held = trial::first_that_holds(self.source(), proposals, &self.budget, |proposal, edited| {
            let attempt = self.diagnose(edited);
            if self.unfixed(&attempt, targets).is_empty() {
                return Some((proposal, attempt));
            }
            failed.push((proposal, attempt));
            None
        });
        if held.is_some() {
            return held;
        }
        failed.into_iter().find_map(|(proposal, attempt)| Some((proposal, self.follow_up(attempt, targets)?)))
    }

    /// Tries one patch, with follow-ups, as the fix for all of `targets`.
    pub(super) fn try_together(&self, patch: Patch, targets: &[Problem]) -> Option<Attempt> {
        self.follow_up(self.attempt(patch)?, targets)
    }

    /// Adds the routine edits for the errors that `attempt` uncovers, until it holds for all of `targets`.
    fn follow_up(&self, mut attempt: Attempt, targets: &[Problem]) -> Option<Attempt> {
        for _ in 0..MAX_FOLLOW_UPS {
            let unfixed = self.unfixed(&attempt, targets);
            if unfixed.is_empty() {
                return Some(attempt);
            }
            if self.is_exhausted() {
                return None;
            }
            let mut next = Merger::default();
            for problem in unfixed.iter().filter(|problem| !problem.is_habit()) {
                let proposals = attempt.diagnosis.explain(problem).proposals;
                if let Some(routine) = proposals.iter().find(|proposal| proposal.is_routine) {
                    next.add(&routine.patch);
                }
            }
            let edited_text = attempt.diagnosis.as_written.source.text();
            attempt = self.attempt(attempt.patch.then(edited_text, &next.finish()?))?;
        }
        None
    }

    fn attempt(&self, patch: Patch) -> Option<Attempt> {
        self.budget.spend(self.source().text().len());
        Some(self.diagnose(Edited::new(self.source(), patch)?))
    }

    /// One pass over the text has been paid for. This charges for the rest.
    fn diagnose(&self, edited: Edited) -> Attempt {
        let conventions = self.before.checked().options.conventions;
        let diagnosis =
            Diagnosis::new(self.before.as_written.of_edited(edited.source, &edited.patch, conventions));
        let analysis = &diagnosis.as_written;
        let passes = if analysis.errors.is_empty() { 1 } else { 3 + diagnosis.habits().count() };
        let cost = analysis.source.text().len() * passes
            + analysis.syntax_error_count() * SYNTAX_ERROR_COST
            + analysis.errors.len() * OTHER_ERROR_COST;
        self.budget.spend(cost.saturating_sub(self.source().text().len()));
        Attempt { patch: edited.patch, diagnosis }
    }

    /// The targets that are still there, the errors that are new, and the habits that are only hidden.
    fn unfixed(&self, attempt: &Attempt, targets: &[Problem]) -> Vec<Problem> {
        let Attempt { patch, diagnosis: after } = attempt;
        let errors_before =
            self.errors_before.get_or_init(|| self.before.errors.iter().map(Identity::of).collect());
        let warnings = if targets.iter().any(Problem::is_warning) { after.warnings() } else { Vec::new() };
        let targets: HashSet<Identity> = targets.iter().map(Identity::of).collect();
        let is_unfixed = |problem: &Problem| {
            let identity =
                Identity { offset_before: patch.backward(problem.offset), ..Identity::of(problem) };
            let is_old = errors_before.contains(&identity) && patch.edit_of(problem.offset).is_none();
            targets.contains(&identity) || !(is_old || problem.is_warning())
        };
        let hidden = self.before.habits().filter(|habit| self.hides(attempt, habit));
        after.errors.iter().copied().chain(warnings).filter(is_unfixed).chain(hidden).collect()
    }

    /// Whether a habit is no longer reported, though its line was not edited. With a `:` gone, for example,
    /// nothing shows that `a // b` is Python.
    fn hides(&self, Attempt { patch, diagnosis }: &Attempt, habit: &Problem) -> bool {
        let line = self.source().line_around(habit.offset);
        let next = patch.edits().partition_point(|edit| edit.span().end() < habit.offset);
        let is_edited = patch.edits().get(next).is_some_and(|edit| edit.span().start() <= line.end());
        !is_edited && diagnosis.errors.iter().all(|error| error.offset != patch.forward(habit.offset))
    }

    fn source(&self) -> &Source {
        &self.before.as_written.source
    }
}
