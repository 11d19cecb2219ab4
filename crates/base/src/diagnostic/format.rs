//! The three ways to print a diagnostic.

use super::human;
use super::message::{Diagnostic, Severity};
use crate::source::Source;
use crate::text;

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

impl Format {
    #[doc(hidden)]
    pub fn is_human(self) -> bool {
        matches!(self, Self::Human | Self::HumanColored)
    }
}

impl Diagnostic {
    /// The text to print, ending in a line end. `source` is the one that it was found in.
    pub fn render(&self, source: &Source, format: Format) -> String {
        match format {
            _ if format.is_human() && self.severity() == Severity::Note => {
                format!("note: {}\n", text::visible(self.message()))
            }
            Format::Human | Format::HumanColored => {
                human::render(self, source, format == Format::HumanColored)
                    .unwrap_or_else(|| self.render(source, Format::Short))
            }
            Format::Short => {
                let file = source.name_at(self.span().start());
                let at = source.position(self.span().start());
                format!("{}\n", text::visible(&format!("{file}:{}:{}: {self}", at.line, at.column)))
            }
            Format::Json => format!("{}\n", self.to_json(source)),
        }
    }

    #[doc(hidden)]
    pub fn to_json(&self, source: &Source) -> serde_json::Value {
        let (start, end) = (source.position(self.span().start()), source.position(self.span().end()));
        serde_json::json!({
            "file": source.name_at(self.span().start()),
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
            "severity": self.severity().as_str(),
            "code": self.code().as_str(),
            "message": self.message(),
            "help": self.help(),
            "fix": self.fix().map(|fix| fix.to_json(source)),
        })
    }
}

/// A person gets this many reports, and a count of the rest.
const MAX_REPORTS: usize = 100;

/// The pieces of text that print a list. Each is worded on demand, so that millions need no memory.
#[doc(hidden)]
pub fn render_all(
    diagnostics: impl ExactSizeIterator<Item = Diagnostic>,
    source: &Source,
    format: Format,
) -> impl Iterator<Item = String> {
    let total = diagnostics.len();
    let human = format.is_human();
    let shown = if human { total.min(MAX_REPORTS) } else { total };
    let reports = diagnostics.take(shown).enumerate().map(move |(index, diagnostic)| {
        let gap = if human && index > 0 { "\n" } else { "" };
        format!("{gap}{}", diagnostic.render(source, format))
    });
    let rest = total - shown;
    reports.chain((rest > 0).then(|| format!("\n… and {rest} more; `--format short` lists them all\n")))
}
