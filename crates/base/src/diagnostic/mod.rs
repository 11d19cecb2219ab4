//! The one type that every phase's errors become, and its three output formats.

mod code;
mod human;
mod window;

pub use code::Code;

use crate::source::{Source, Span};
use crate::text;

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

impl Severity {
    #[doc(hidden)]
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// How a diagnostic is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A report with the source lines.
    Human,
    /// The same, in a terminal's colours.
    HumanColored,
    /// `FILE:LINE:COLUMN: error[CODE]: MESSAGE`.
    Short,
    /// One JSON object on one line.
    Json,
}

/// One mistake, explained in place.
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
        help.into_iter().fold(self, Self::with_help)
    }

    /// The rule that was broken.
    pub fn code(&self) -> Code {
        self.code
    }

    /// Whether it is an error or a warning.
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

    /// How to mend it, if that is known.
    pub fn help(&self) -> Option<&str> {
        self.words.help.as_deref()
    }

    /// The text to print, ending in a line end. `source` is the one that it was found in.
    pub fn render(&self, source: &Source, format: Format) -> String {
        match format {
            Format::Human => human::render(self, source, false),
            Format::HumanColored => human::render(self, source, true),
            Format::Short => {
                let (file, at) = (source.name_at(self.span.start()), source.position(self.span.start()));
                let line = format!("{file}:{}:{}: {self}", at.line, at.column);
                format!("{}\n", text::visible(&line))
            }
            Format::Json => format!("{}\n", self.to_json(source)),
        }
    }

    #[doc(hidden)]
    pub fn to_json(&self, source: &Source) -> serde_json::Value {
        let (start, end) = (source.position(self.span.start()), source.position(self.span.end()));
        serde_json::json!({
            "file": source.name_at(self.span.start()),
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
            "severity": self.severity.as_str(),
            "code": self.code.as_str(),
            "message": self.message(),
            "help": self.help(),
        })
    }
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}[{}]: {}", self.severity.as_str(), self.code, self.message())
    }
}

impl std::error::Error for Diagnostic {}

/// A person gets this many reports, and a count of the rest.
const MOST_REPORTS: usize = 100;

/// The pieces of text that print a list. Each is worded on demand, so that millions need no memory.
#[doc(hidden)]
pub fn render_all(
    diagnostics: impl ExactSizeIterator<Item = Diagnostic>,
    source: &Source,
    format: Format,
) -> impl Iterator<Item = String> {
    let total = diagnostics.len();
    let human = matches!(format, Format::Human | Format::HumanColored);
    let shown = if human { total.min(MOST_REPORTS) } else { total };
    let reports = diagnostics.take(shown).enumerate().map(move |(index, diagnostic)| {
        let gap = if human && index > 0 { "\n" } else { "" };
        format!("{gap}{}", diagnostic.render(source, format))
    });
    let rest = total - shown;
    reports.chain((rest > 0).then(|| format!("\n… and {rest} more; `--format short` lists them all\n")))
}

/// The line that holds `span`, quoted, as it reads with `replacement` in that place.
#[doc(hidden)]
pub fn mended(source: &Source, span: Span, replacement: &str) -> String {
    let before = source.slice(Span::new(source.line_around(span.start()).start(), span.start()));
    let after = source.slice(Span::new(span.end(), source.line_around(span.end()).end()));
    let line = format!("{}{replacement}{}", text::clip_start(before, 40), text::clip(after, 40));
    format!("`{}`", text::visible(line.replace('\t', " ").trim()))
}
