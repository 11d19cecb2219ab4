//! Prints diagnostics in the format, the colours and the stream that were asked for.

use std::env;
use std::io::{self, BufWriter, IsTerminal, Write};

use super::options::{Color, DiagnosticFormat};
use super::outcome::Failure;
use calc_lr_base::diagnostic::{self, Diagnostic, Format};
use calc_lr_base::source::Source;

/// Switches a Windows console to ANSI escapes. False if it cannot be switched.
pub(super) fn switch_to_ansi() -> bool {
    anstyle_query::windows::enable_ansi_colors() != Some(false)
}

#[derive(Clone, Copy)]
pub(super) struct Reporter {
    format: Format,
    to_stdout: bool,
}

impl Reporter {
    pub(super) fn new(format: Option<DiagnosticFormat>, color: Color) -> Self {
        let is_wanted = || {
            let is_dumb = env::var_os("TERM").is_some_and(|term| term == "dumb");
            io::stderr().is_terminal()
                && !is_dumb
                && switch_to_ansi()
                && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        };
        let format = match format {
            Some(DiagnosticFormat::Short) => Format::Short,
            Some(DiagnosticFormat::Json) => Format::Json,
            _ if color == Color::Auto && is_wanted() => Format::HumanColored,
            _ if color == Color::Always => {
                switch_to_ansi();
                Format::HumanColored
            }
            _ => Format::Human,
        };
        Self { format, to_stdout: false }
    }

    pub(super) fn format(self) -> Format {
        self.format
    }

    pub(super) fn is_json(self) -> bool {
        self.format == Format::Json
    }

    /// For commands whose whole result is their diagnostics.
    pub(super) fn with_json_on_stdout(self) -> Self {
        Self { to_stdout: self.is_json(), ..self }
    }

    pub(super) fn all(
        self,
        diagnostics: impl ExactSizeIterator<Item = Diagnostic>,
        source: &Source,
    ) -> Result<(), Failure> {
        let stream: Box<dyn Write> =
            if self.to_stdout { Box::new(io::stdout().lock()) } else { Box::new(io::stderr().lock()) };
        let mut out = BufWriter::new(stream);
        let reports = diagnostic::render_all(diagnostics, source, self.format);
        let written = reports.into_iter().try_for_each(|report| out.write_all(report.as_bytes()));
        match written.and_then(|()| out.flush()) {
            // The verdict stands even if nobody reads all the reasons.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Output(error)),
            _ => Ok(()),
        }
    }

    pub(super) fn one(self, diagnostic: Diagnostic, source: &Source) -> Result<(), Failure> {
        self.all([diagnostic].into_iter(), source)
    }
}
