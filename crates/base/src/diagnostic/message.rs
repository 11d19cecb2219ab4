//! A diagnostic as data: its code, place, message, labels and help.

use super::code::Code;
use super::fix::Fix;
use crate::source::Span;
use crate::text::count;

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The work stops.
    Error,
    /// The work goes on.
    Warning,
    /// Nothing is wrong: it says what was assumed.
    Note,
}

impl Severity {
    #[doc(hidden)]
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// One problem, put into words and shown in its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    code: Code,
    severity: Severity,
    span: Span,
    /// Boxed, so that a `Result` that may hold a diagnostic stays small.
    words: Box<Words>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Words {
    message: String,
    labels: Vec<(Span, String)>,
    help: Option<String>,
    fix: Option<Fix>,
}

impl Diagnostic {
    #[doc(hidden)]
    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        let words = Box::new(Words { message: message.into(), ..Words::default() });
        Self { code, severity: Severity::Error, span, words }
    }

    #[doc(hidden)]
    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, span, message) }
    }

    #[doc(hidden)]
    pub fn note(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(code, span, message) }
    }

    #[doc(hidden)]
    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity, ..self }
    }

    #[doc(hidden)]
    pub fn with_label(mut self, span: Span, label: impl Into<String>) -> Self {
        self.words.labels.push((span, label.into()));
        self
    }

    /// Labels the place that the diagnostic points at.
    #[doc(hidden)]
    pub fn here(self, label: impl Into<String>) -> Self {
        let span = self.span;
        self.with_label(span, label)
    }

    /// Adds a line of help.
    #[doc(hidden)]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.words.help = Some(match self.words.help.take() {
            Some(earlier) => format!("{earlier}\n{}", help.into()),
            None => help.into(),
        });
        self
    }

    #[doc(hidden)]
    pub fn with_some_help(self, help: Option<String>) -> Self {
        if let Some(help) = help { self.with_help(help) } else { self }
    }

    /// `fix` must have been tried.
    #[doc(hidden)]
    pub fn with_fix(mut self, fix: Fix) -> Self {
        self.words.fix = Some(fix);
        self
    }

    /// Labels the first few other places that have the same problem, and counts the rest.
    #[doc(hidden)]
    pub fn with_repeats(mut self, places: impl ExactSizeIterator<Item = Span>) -> Self {
        const MAX_LABELLED: usize = 3;
        let rest = places.len().saturating_sub(MAX_LABELLED);
        for (index, place) in places.take(MAX_LABELLED).enumerate() {
            self = match rest {
                1.. if index + 1 == MAX_LABELLED => {
                    self.with_label(place, format!("and here, and in {}", count(rest, "more place")))
                }
                _ => self.with_label(place, "and here"),
            };
        }
        self
    }

    /// The same diagnostic about another text. `place` maps each span into that text.
    #[doc(hidden)]
    pub fn moved(mut self, place: impl Fn(Span) -> Span) -> Self {
        self.span = place(self.span);
        self.words.labels.iter_mut().for_each(|(span, _)| *span = place(*span));
        self
    }

    /// The rule that was broken.
    pub fn code(&self) -> Code {
        self.code
    }

    /// Whether it is an error, a warning or a note.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Where it points.
    pub fn span(&self) -> Span {
        self.span
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.words.message
    }

    /// The places that it marks, each with a few words.
    #[doc(hidden)]
    pub fn labels(&self) -> &[(Span, String)] {
        &self.words.labels
    }

    /// How to fix the problem, if that is known.
    pub fn help(&self) -> Option<&str> {
        self.words.help.as_deref()
    }

    /// The edits that fix the problem, if any passed their trial.
    pub fn fix(&self) -> Option<&Fix> {
        self.words.fix.as_ref()
    }
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}[{}]: {}", self.severity.as_str(), self.code, self.message())
    }
}

impl std::error::Error for Diagnostic {}
