//! The report for people, drawn by miette.

use std::fmt::{self, Display};

use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, SourceCode};

use super::window::Window;
use super::{Diagnostic, Severity};
use crate::source::{Source, Span};
use crate::text::visible;

pub(super) fn render(diagnostic: &Diagnostic, source: &Source, colored: bool) -> Option<String> {
    let report = Report::new(diagnostic, source);
    let theme = if colored { GraphicalTheme::unicode() } else { GraphicalTheme::unicode_nocolor() };
    let handler = GraphicalReportHandler::new_themed(theme).with_links(false).with_wrap_lines(false);
    let mut out = String::new();
    handler.with_context_lines(0).render_report(&mut out, &report).ok()?;
    Some(out.lines().filter(|line| !line.is_empty()).flat_map(|line| [line.trim_end(), "\n"]).collect())
}

#[derive(Debug)]
struct Report<'a> {
    diagnostic: &'a Diagnostic,
    window: Window,
    labels: Vec<LabeledSpan>,
}

impl<'a> Report<'a> {
    fn new(diagnostic: &'a Diagnostic, source: &Source) -> Self {
        let primary = diagnostic.span();
        let mut labels: Vec<(Span, &str)> = (diagnostic.labels().iter())
            .filter(|(span, _)| source.same_part(span.start(), primary.start()))
            .map(|(span, label)| (*span, label.as_str()))
            .collect();
        if !source.text().is_empty() && labels.iter().all(|(span, _)| *span != primary) {
            // miette draws a stray line under a label that has no text.
            labels.push((primary, "here"));
        }
        let spans: Vec<Span> = labels.iter().map(|&(span, _)| span).collect();
        let window = Window::new(source, &spans);
        let labels = (labels.iter().zip(window.places()))
            .map(|(&(span, label), place)| {
                let label = Some(visible(label).into_owned());
                if span == primary {
                    LabeledSpan::new_primary_with_span(label, place.clone())
                } else {
                    LabeledSpan::new_with_span(label, place.clone())
                }
            })
            .collect();
        Self { diagnostic, window, labels }
    }
}

impl Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.labels.is_empty() {
            write!(out, "{}: ", self.window.name())?;
        }
        out.write_str(&visible(self.diagnostic.message()))
    }
}

impl std::error::Error for Report<'_> {}

impl miette::Diagnostic for Report<'_> {
    fn code<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(format!("{}[{}]", self.diagnostic.severity().as_str(), self.diagnostic.code())))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.diagnostic.severity() {
            Severity::Error => miette::Severity::Error,
            Severity::Warning | Severity::Note => miette::Severity::Warning,
        })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        let lines: Vec<_> = self.diagnostic.help()?.split('\n').map(visible).collect();
        Some(Box::new(lines.join("\n")))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(&self.window)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.labels.iter().cloned()))
    }
}
