//! A proposal holds if the edited text, analysed afresh, loses the mistake and gains no error.

use std::cell::{Cell, OnceCell};

use foldhash::{HashMap, HashSet};

use crate::assist::diagnosis::{Diagnosis, Mistake};
use crate::check::UnknownName;
use calc_lr_base::diagnostic::{Code, Diagnostic, Fix, Proposal};
use calc_lr_base::source::{Edit, Patch};

/// The work that the trials of one text may take. A unit is about the time to analyse one byte.
const BUDGET: usize = 12_000_000;
/// Recovering from a syntax error is a search, and so is suggesting a name.
const SYNTAX_ERROR_COST: usize = 4_000;
const OTHER_ERROR_COST: usize = 50;
/// How many times routine edits may be added for errors that a fix uncovers.
const MOST_FOLLOW_UPS: usize = 24;

/// What tells a mistake from the others before and after an edit: its place before, its code,
/// and whether it is a habit.
type Identity = (usize, Code, bool);

fn identity(mistake: &Mistake) -> Identity {
    (mistake.offset, mistake.code, mistake.is_habit())
}

pub(crate) struct Trials<'a> {
    before: &'a Diagnosis,
    known: OnceCell<HashSet<Identity>>,
    first_uses: OnceCell<HashMap<UnknownName, usize>>,
    spent: Cell<usize>,
}

impl<'a> Trials<'a> {
    pub(crate) fn new(before: &'a Diagnosis) -> Self {
        Self { before, known: OnceCell::new(), first_uses: OnceCell::new(), spent: Cell::new(0) }
    }

    /// The diagnostic, with the first of its proposals that holds.
    pub(crate) fn diagnostic(&self, mistake: &Mistake) -> Diagnostic {
        if self.is_exhausted() || self.is_repeat(mistake) {
            return self.before.in_words(mistake);
        }
        let advice = self.before.explain(mistake);
        match self.first_that_holds(mistake, &advice.proposals) {
            Some((fix, after)) => with_tried_fix(advice.diagnostic, fix, &after),
            None => advice.in_words(),
        }
    }

    /// The same, with a fix that also mends those of `others` that are on the line it edits, if that holds.
    pub(crate) fn diagnostic_with(&self, mistake: &Mistake, others: &[Mistake]) -> Diagnostic {
        let (alone, source) = (self.diagnostic(mistake), &self.before.as_written.source);
        let together = alone.fix().and_then(|fix| {
            let (line, mut merger) =
                (source.line_around(fix.edits().first()?.span().start()), Merger::default());
            merger.add(fix.patch());
            let mut targets = vec![*mistake];
            targets.extend(others.iter().filter(|other| {
                line.touches(other.offset)
                    && other.code == Code::Syntax
                    && self.before.explain(other).proposals.first().is_some_and(|own| merger.add(&own.patch))
            }));
            let patch = merger.finish().filter(|_| targets.len() > 1 && !self.is_exhausted())?;
            let after = self.analyse(&patch)?;
            let (patch, after) = self.follow_up(patch, after, &targets)?;
            let fix = Fix::new(fix.title(), patch);
            Some(with_tried_fix(self.before.explain(mistake).diagnostic, fix, &after))
        });
        together.unwrap_or(alone)
    }

    /// Whether it is a later use of an unknown name. The first has the fix for them all.
    pub(super) fn is_repeat(&self, mistake: &Mistake) -> bool {
        let firsts = self.first_uses.get_or_init(|| {
            let uses = self.before.errors.iter().rev();
            uses.filter_map(|error| Some((self.before.unknown_name(error)?, error.offset))).collect()
        });
        self.before.unknown_name(mistake).is_some_and(|name| firsts[&name] != mistake.offset)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.spent.get() + self.before.as_written.source.text().len() > BUDGET
    }

    /// One that holds as it is comes before any that needs follow-ups.
    pub(super) fn first_that_holds(
        &self,
        mistake: &Mistake,
        proposals: &[Proposal],
    ) -> Option<(Fix, Diagnosis)> {
        let (targets, mut failed) = (std::slice::from_ref(mistake), Vec::new());
        for proposal in proposals.iter().take_while(|_| !self.is_exhausted()) {
            let after = self.analyse(&proposal.patch)?;
            if self.unmended(&after, &proposal.patch, targets).is_empty() {
                return Some((Fix::new(&proposal.title, proposal.patch.clone()), after));
            }
            failed.push((proposal, after));
        }
        failed.into_iter().find_map(|(proposal, after)| {
            let (patch, after) = self.follow_up(proposal.patch.clone(), after, targets)?;
            Some((Fix::new(&proposal.title, patch), after))
        })
    }

    /// `patch`, which gave `after`, with the routine edits for the errors that it uncovers.
    /// `None` unless the whole then holds for all of `targets`.
    pub(super) fn follow_up(
        &self,
        mut patch: Patch,
        mut after: Diagnosis,
        targets: &[Mistake],
    ) -> Option<(Patch, Diagnosis)> {
        for _ in 0..MOST_FOLLOW_UPS {
            let left = self.unmended(&after, &patch, targets);
            if left.is_empty() {
                return Some((patch, after));
            }
            let routine =
                |mistake: &Mistake| after.explain(mistake).proposals.into_iter().find(|next| next.is_routine);
            let mut next = Merger::default();
            for proposal in left.iter().filter(|mistake| !mistake.is_habit()).filter_map(routine) {
                next.add(&proposal.patch);
            }
            let next = next.finish().filter(|_| !self.is_exhausted())?;
            patch = patch.then(after.as_written.source.text(), &next);
            after = self.analyse(&patch)?;
        }
        None
    }

    pub(super) fn analyse(&self, patch: &Patch) -> Option<Diagnosis> {
        let after =
            Diagnosis::new(self.before.as_written.patched(patch, self.before.checked().reading.conventions)?);
        let findings = &after.as_written;
        let passes = if findings.errors.is_empty() { 1 } else { 3 + after.habits().count() };
        let cost = findings.source.text().len() * passes
            + findings.syntax_error_count() * SYNTAX_ERROR_COST
            + findings.errors.len() * OTHER_ERROR_COST;
        self.spent.set(self.spent.get() + cost);
        Some(after)
    }

    /// The targets that are still there after `patch`, the errors that are new, and the habits that it only
    /// hides: with a `:` gone, nothing shows that `a // b` is Python.
    fn unmended(&self, after: &Diagnosis, patch: &Patch, targets: &[Mistake]) -> Vec<Mistake> {
        let known = self.known.get_or_init(|| self.before.errors.iter().map(identity).collect());
        let warnings = if targets.iter().any(Mistake::is_warning) { after.warnings() } else { Vec::new() };
        let targets: HashSet<Identity> = targets.iter().map(identity).collect();
        let is_unmended = |mistake: &Mistake| {
            let before = (patch.backward(mistake.offset), mistake.code, mistake.is_habit());
            let is_old = known.contains(&before) && patch.edit_of(mistake.offset).is_none();
            targets.contains(&before) || !(is_old || mistake.is_warning())
        };
        let is_hidden = |habit: &Mistake| {
            let line = self.before.as_written.source.line_around(habit.offset);
            let next = patch.edits().partition_point(|edit| edit.span().end() < habit.offset);
            let is_edited = patch.edits().get(next).is_some_and(|edit| edit.span().start() <= line.end());
            !is_edited && after.errors.iter().all(|left| left.offset != patch.forward(habit.offset))
        };
        let hidden = self.before.habits().filter(is_hidden);
        after.errors.iter().copied().chain(warnings).filter(is_unmended).chain(hidden).collect()
    }
}

/// The help shows the mended line, from `after`.
fn with_tried_fix(diagnostic: Diagnostic, fix: Fix, after: &Diagnosis) -> Diagnostic {
    diagnostic.with_help(fix.to_help(&after.as_written.source)).with_fix(fix)
}

/// Gathers patches of one text into one, leaving out each that touches an earlier one.
#[derive(Default)]
pub(super) struct Merger(std::collections::BTreeMap<usize, Edit>);

impl Merger {
    /// Whether it was taken.
    pub(super) fn add(&mut self, patch: &Patch) -> bool {
        let is_clear = |edit: &Edit| {
            let nearest = self.0.range(..=edit.span().end()).next_back();
            nearest.is_none_or(|(_, other)| other.span().end() < edit.span().start())
        };
        let is_taken = patch.edits().iter().all(is_clear);
        if is_taken {
            self.0.extend(patch.edits().iter().map(|edit| (edit.span().start(), edit.clone())));
        }
        is_taken
    }

    /// `None` if there were none.
    pub(super) fn finish(self) -> Option<Patch> {
        Patch::new(self.0.into_values().collect()).filter(|patch| !patch.is_empty())
    }
}
