//! The mistakes in a text, as its writer would count them.
//!
//! Habits from other languages are translated into calc first. Each is then one mistake, and the rest
//! are the errors of the translation, moved back to where they were written.

use crate::assist::habits::Translation;
use crate::check::analysis::{Error, Findings};
use crate::check::{Suspicion, UnknownName};
use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation, Proposal};
use calc_lr_base::source::Span;

#[derive(Debug)]
pub(crate) struct Diagnosis {
    pub(crate) as_written: Findings,
    translation: Option<Translation>,
    /// In source order.
    pub(crate) errors: Vec<Mistake>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mistake {
    /// Where it starts, in the text as written.
    pub(crate) offset: usize,
    pub(crate) code: Code,
    cause: Cause,
}

#[derive(Clone, Copy, Debug)]
enum Cause {
    /// An index into the habits of the translation.
    Habit(usize),
    /// An index into the errors of what was checked.
    Error(usize),
    Suspicion(Suspicion),
}

impl Mistake {
    pub(crate) fn is_habit(&self) -> bool {
        matches!(self.cause, Cause::Habit(_))
    }

    pub(crate) fn is_warning(&self) -> bool {
        matches!(self.cause, Cause::Suspicion(_))
    }
}

impl Diagnosis {
    pub(crate) fn new(as_written: Findings) -> Self {
        let translation = Translation::new(&as_written);
        let mut diagnosis = Self { as_written, translation, errors: Vec::new() };
        let others = diagnosis.checked().errors.iter().enumerate();
        let is_explained = |error| {
            diagnosis
                .translation
                .as_ref()
                .is_some_and(|habits| habits.explains(error, &diagnosis.as_written.source))
        };
        let others = others.filter(|(_, error)| !is_explained(error));
        let others =
            others.map(|(index, error)| diagnosis.mistake(error.span(), error.code(), Cause::Error(index)));
        let mut errors: Vec<Mistake> = diagnosis.habits().chain(others).collect();
        errors.sort_by_key(|mistake| mistake.offset);
        diagnosis.errors = errors;
        diagnosis
    }

    /// In source order.
    pub(crate) fn warnings(&self) -> Vec<Mistake> {
        let found = self.checked().suspicions().into_iter();
        found.map(|found| self.mistake(found.span, Code::Suspicious, Cause::Suspicion(found))).collect()
    }

    /// What the parser or the checker reported, unless the mistake is a habit or a warning.
    pub(crate) fn error(&self, mistake: &Mistake) -> Option<&Error> {
        let Cause::Error(index) = mistake.cause else { return None };
        Some(&self.checked().errors[index])
    }

    pub(crate) fn unknown_name(&self, mistake: &Mistake) -> Option<UnknownName> {
        let Error::Check(error) = self.error(mistake)? else { return None };
        error.unknown_name()
    }

    pub(crate) fn habits(&self) -> impl Iterator<Item = Mistake> {
        let habits = self.translation.iter().flat_map(Translation::habits).enumerate();
        habits.map(|(index, (offset, code))| Mistake { offset, code, cause: Cause::Habit(index) })
    }

    /// The diagnostic, with no fix tried.
    pub(crate) fn in_words(&self, mistake: &Mistake) -> Diagnostic {
        self.word(mistake, false).in_words()
    }

    pub(crate) fn explain(&self, mistake: &Mistake) -> Explanation {
        self.word(mistake, true)
    }

    fn word(&self, mistake: &Mistake, wants_proposals: bool) -> Explanation {
        let checked = self.checked();
        let advice = match mistake.cause {
            Cause::Error(index) => checked.explain(&checked.errors[index]),
            Cause::Suspicion(found) => found.explain(&checked.source, &checked.tree, &checked.decorations),
            Cause::Habit(index) => {
                let translation = self.translation.as_ref().expect("a habit is found by translating");
                return translation.explain(index, &self.as_written, wants_proposals);
            }
        };
        let Some(Translation { patch, .. }) = &self.translation else { return advice };
        let back =
            |proposal: Proposal| Some(Proposal { patch: patch.backward_patch(&proposal.patch)?, ..proposal });
        Explanation {
            diagnostic: advice.diagnostic.moved(|span| patch.backward_span(span)),
            proposals: advice.proposals.into_iter().filter_map(back).collect(),
            otherwise: advice.otherwise,
        }
    }

    /// Where a mistake that is no habit was written.
    pub(crate) fn span(&self, mistake: &Mistake) -> Span {
        self.error(mistake).map_or(Span::empty(mistake.offset), |error| self.as_written_span(error.span()))
    }

    /// Where a stretch of what was checked was written.
    pub(crate) fn as_written_span(&self, span: Span) -> Span {
        self.translation.as_ref().map_or(span, |translation| translation.patch.backward_span(span))
    }

    /// The translation, or else the text as written.
    pub(crate) fn checked(&self) -> &Findings {
        self.translation.as_ref().map_or(&self.as_written, |translation| &translation.findings)
    }

    fn mistake(&self, span: Span, code: Code, cause: Cause) -> Mistake {
        Mistake { offset: self.as_written_span(span).start(), code, cause }
    }
}
