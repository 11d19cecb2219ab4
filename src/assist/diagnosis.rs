//! The problems in a text, as its writer would count them.
//!
//! Habits from other languages are translated into calc first. Each is then one problem, and the rest
//! are the errors of the translation, moved back to where they were written.

use crate::assist::habits::Translation;
use crate::check::{Analysis, CheckWarning, ProgramError, UnknownName};
use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation, Proposal};
use calc_lr_base::source::Span;

#[derive(Debug)]
pub(crate) struct Diagnosis {
    pub(crate) as_written: Analysis,
    translation: Option<Translation>,
    /// The errors and the habits, in source order.
    pub(crate) errors: Vec<Problem>,
}

/// An error, a habit or a warning.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Problem {
    /// Its start, in the text as written.
    pub(crate) offset: usize,
    pub(crate) code: Code,
    cause: Cause,
}

#[derive(Clone, Copy, Debug)]
enum Cause {
    /// An index into the habits of the translation.
    Habit(usize),
    /// An index into the errors of `Diagnosis::checked`.
    Error(usize),
    Warning(CheckWarning),
}

impl Problem {
    pub(crate) fn is_habit(&self) -> bool {
        matches!(self.cause, Cause::Habit(_))
    }

    pub(crate) fn is_warning(&self) -> bool {
        matches!(self.cause, Cause::Warning(_))
    }
}

impl Diagnosis {
    pub(crate) fn new(as_written: Analysis) -> Self {
        let translation = Translation::new(&as_written);
        let mut diagnosis = Self { as_written, translation, errors: Vec::new() };
        let mut errors: Vec<Problem> = diagnosis.habits().collect();
        for (index, error) in diagnosis.checked().errors.iter().enumerate() {
            let explains =
                |translation: &Translation| translation.explains(error, &diagnosis.as_written.source);
            if !diagnosis.translation.as_ref().is_some_and(explains) {
                errors.push(diagnosis.problem(error.span(), error.code(), Cause::Error(index)));
            }
        }
        errors.sort_by_key(|problem| problem.offset);
        diagnosis.errors = errors;
        diagnosis
    }

    /// In source order.
    pub(crate) fn warnings(&self) -> Vec<Problem> {
        let warnings = self.checked().warnings().into_iter();
        warnings
            .map(|warning| self.problem(warning.span, Code::Suspicious, Cause::Warning(warning)))
            .collect()
    }

    /// What the parser or the checker reported, unless the problem is a habit or a warning.
    pub(crate) fn error(&self, problem: &Problem) -> Option<&ProgramError> {
        let Cause::Error(index) = problem.cause else { return None };
        Some(&self.checked().errors[index])
    }

    pub(crate) fn unknown_name(&self, problem: &Problem) -> Option<UnknownName> {
        let ProgramError::Check(error) = self.error(problem)? else { return None };
        error.unknown_name()
    }

    pub(crate) fn habits(&self) -> impl Iterator<Item = Problem> {
        let habits = self.translation.iter().flat_map(Translation::habits).enumerate();
        habits.map(|(index, (offset, code))| Problem { offset, code, cause: Cause::Habit(index) })
    }

    /// The diagnostic, with no fix tried.
    pub(crate) fn in_words(&self, problem: &Problem) -> Diagnostic {
        self.word(problem, false).in_words()
    }

    pub(crate) fn explain(&self, problem: &Problem) -> Explanation {
        self.word(problem, true)
    }

    fn word(&self, problem: &Problem, wants_proposals: bool) -> Explanation {
        let checked = self.checked();
        let explanation = match problem.cause {
            Cause::Error(index) => checked.explain(&checked.errors[index]),
            Cause::Warning(warning) => warning.explain(&checked.source, &checked.tree, &checked.decorations),
            Cause::Habit(index) => {
                let translation = self.translation.as_ref().expect("a habit is found by translating");
                return translation.explain(index, &self.as_written, wants_proposals);
            }
        };
        let Some(Translation { patch, .. }) = &self.translation else { return explanation };
        let back =
            |proposal: Proposal| Some(Proposal { patch: patch.backward_patch(&proposal.patch)?, ..proposal });
        Explanation {
            diagnostic: explanation.diagnostic.moved(|span| patch.backward_span(span)),
            proposals: explanation.proposals.into_iter().filter_map(back).collect(),
            otherwise: explanation.otherwise,
        }
    }

    /// Where an error was written. A habit or a warning gets an empty span at its start.
    pub(crate) fn span(&self, problem: &Problem) -> Span {
        self.error(problem).map_or(Span::empty(problem.offset), |error| self.as_written_span(error.span()))
    }

    /// Moves a span of the translation back to the text as written.
    pub(crate) fn as_written_span(&self, span: Span) -> Span {
        self.translation.as_ref().map_or(span, |translation| translation.patch.backward_span(span))
    }

    /// The analysis that the errors come from: of the translation if there is one, or else of the text as written.
    pub(crate) fn checked(&self) -> &Analysis {
        self.translation.as_ref().map_or(&self.as_written, |translation| &translation.analysis)
    }

    fn problem(&self, span: Span, code: Code, cause: Cause) -> Problem {
        Problem { offset: self.as_written_span(span).start(), code, cause }
    }
}
