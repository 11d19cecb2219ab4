//! Writes answers as text: results to one stream, and diagnostics and notes to another.

use std::io::{self, BufWriter, Write};

use calc_lr_base::diagnostic::{self, Diagnostic, Format};
use calc_lr_base::render::{Picture, RenderError, Tree};
use calc_lr_base::source::Source;
use calc_lr_base::text::{join_first, quote, visible};

use super::answer::{Answer, Diagnostics, Message, ServiceError};
use super::usage::UsageError;

const MAX_NAMED_STARTS: usize = 5;
const BUFFER_BYTES: usize = 1 << 16;

/// How a result is written. A result that does not have the format is written in its plainest one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputFormat {
    Text,
    Json,
    Sexp,
    Dot,
    Svg,
    Csv,
    Markdown,
    Latex,
    Html,
}

impl OutputFormat {
    /// The formats that every result but a diagram has.
    pub const OF_DATA: &[Self] = &[Self::Text, Self::Json];
    pub const OF_TREES: &[Self] = &[Self::Text, Self::Json, Self::Sexp, Self::Dot, Self::Svg];
    pub const OF_GRAPHS: &[Self] = &[Self::Text, Self::Json, Self::Dot, Self::Svg];
    pub const OF_TABLES: &[Self] = &[Self::Text, Self::Json, Self::Csv, Self::Markdown, Self::Latex];

    /// Its name after `--format`.
    pub fn key(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Sexp => "sexp",
            Self::Dot => "dot",
            Self::Svg => "svg",
            Self::Csv => "csv",
            Self::Markdown => "markdown",
            Self::Latex => "latex",
            Self::Html => "html",
        }
    }

    /// For a command whose other views are trees.
    ///
    /// # Errors
    /// If it is neither text nor JSON.
    pub fn expect_data(self, view: &'static str) -> Result<(), UsageError> {
        if Self::OF_DATA.contains(&self) { Ok(()) } else { Err(UsageError::OnlyTextAndJson(view)) }
    }

    pub(super) fn picture(self) -> Option<Picture> {
        match self {
            Self::Dot => Some(Picture::Dot),
            Self::Svg => Some(Picture::Svg),
            _ => None,
        }
    }
}

/// Why a result was not printed, or not all of it.
#[derive(Debug)]
pub enum PrintError {
    /// The diagnostics that say why have been printed.
    Refused,
    Usage(UsageError),
    /// It is too large to read in this format.
    TooLarge {
        limit: usize,
        unit: &'static str,
        /// What still works.
        advice: &'static str,
    },
    Output(io::Error),
}

impl PrintError {
    pub(super) fn with_advice(advice: &'static str) -> impl Fn(RenderError) -> Self {
        move |error| match error {
            RenderError::TooLarge(limit, unit) => Self::TooLarge { limit, unit, advice },
            RenderError::Output(error) => Self::Output(error),
        }
    }
}

impl From<io::Error> for PrintError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<UsageError> for PrintError {
    fn from(error: UsageError) -> Self {
        Self::Usage(error)
    }
}

/// The result of a service.
pub trait Print {
    /// Writes the result, and then the diagnostics and notes that belong under it.
    fn print(self, printer: &mut Printer) -> Result<(), PrintError>;

    /// The verdict: false for a conflict, a refused input, a difference and their like.
    fn passes(&self) -> bool {
        true
    }
}

pub struct Printer<'w> {
    /// For results.
    pub out: &'w mut dyn Write,
    /// For diagnostics and notes.
    pub err: &'w mut dyn Write,
    pub format: OutputFormat,
    pub diagnostic_format: Format,
}

impl Printer<'_> {
    /// Prints the whole answer, and returns its verdict.
    pub fn print(&mut self, answer: Answer<impl Print>) -> Result<bool, PrintError> {
        let result = self.open(answer)?;
        self.print_result(result)
    }

    /// Prints a result that [`Self::open`] returned, and returns its verdict.
    pub fn print_result(&mut self, result: impl Print) -> Result<bool, PrintError> {
        let passes = result.passes();
        result.print(self)?;
        Ok(passes)
    }

    /// Prints the answer's messages and diagnostics, and returns its result.
    pub fn open<T>(&mut self, answer: Answer<T>) -> Result<T, PrintError> {
        for message in answer.messages {
            match message {
                Message::Diagnostics(Diagnostics { source, list }) => self.report(source, list)?,
                Message::NotCompared { source, starts } => {
                    let starts = join_first(starts.into_iter().map(quote), MAX_NAMED_STARTS);
                    let name = source.name();
                    self.note(&format!("note: {name} is not compared from {starts}; `--start` chooses one"));
                }
            }
        }
        match answer.result {
            Ok(result) => Ok(result),
            Err(error) => Err(self.refuse(error)),
        }
    }

    pub(super) fn is_json(&self) -> bool {
        self.format == OutputFormat::Json
    }

    pub(super) fn refuse<'a>(&mut self, error: impl Into<ServiceError<'a>>) -> PrintError {
        match error.into() {
            ServiceError::Usage(error) => PrintError::Usage(error),
            ServiceError::Refused(Diagnostics { source, list }) => match self.report(source, list) {
                Ok(()) => PrintError::Refused,
                Err(error) => error,
            },
        }
    }

    /// Flushes what `write` wrote, so that it comes before any later diagnostic.
    pub(super) fn write<T>(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> Result<T, PrintError>,
    ) -> Result<T, PrintError> {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, &mut *self.out);
        let result = write(&mut out)?;
        out.flush()?;
        Ok(result)
    }

    pub(super) fn write_text(&mut self, text: &str) -> Result<(), PrintError> {
        self.write(|out| Ok(out.write_all(text.as_bytes())?))
    }

    pub(super) fn write_json(&mut self, value: &serde_json::Value) -> Result<(), PrintError> {
        self.write(|out| Ok(writeln!(out, "{value}")?))
    }

    pub(super) fn report(
        &mut self,
        source: &Source,
        diagnostics: impl IntoIterator<Item = Diagnostic, IntoIter: ExactSizeIterator>,
    ) -> Result<(), PrintError> {
        self.report_rendered(diagnostic::render_all(diagnostics.into_iter(), source, self.diagnostic_format))
    }

    pub(super) fn report_rendered(
        &mut self,
        reports: impl IntoIterator<Item = String>,
    ) -> Result<(), PrintError> {
        let mut err = BufWriter::new(&mut *self.err);
        let written = reports.into_iter().try_for_each(|report| err.write_all(report.as_bytes()));
        match written.and_then(|()| err.flush()) {
            // The verdict stands even if nobody reads all the reasons.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// A note is not worth failing for, so an error in writing it is ignored.
    pub(super) fn note(&mut self, line: &str) {
        let _ = self.err.write_all(format!("{}\n", visible(line)).as_bytes());
    }
}

/// # Errors
/// If the tree is too large for a picture or for indented text.
pub fn write_tree(tree: &Tree, format: OutputFormat, out: &mut dyn Write) -> Result<(), PrintError> {
    let written = match format {
        OutputFormat::Json => return Ok(tree.write_json(out)?),
        OutputFormat::Sexp => return Ok(tree.write_sexp(out)?),
        _ if let Some(picture) = format.picture() => {
            tree.to_graph().and_then(|graph| graph.write(picture, out))
        }
        _ => tree.write_text(out),
    };
    written.map_err(PrintError::with_advice("`--format json` and `--format sexp` take any size"))
}
