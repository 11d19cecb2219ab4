//! `grammar check`, and its `--fix`.

use calc_lr_base::diagnostic::{Format, Severity};
use calc_lr_base::source::Source;

use super::answer::Answer;
use super::grammar::choose_starts;
use super::print::{Print, PrintError, Printer};
use crate::check::{Fixed, Report, Request, fix_all};
use crate::model::method::Method;
use crate::read::{Options, read_file};

#[derive(Clone, Copy, Default)]
pub struct CheckOptions<'a> {
    /// `None` for each of the grammar's own start symbols.
    pub start: Option<&'a str>,
    /// The class that the grammar must be in. `None` for the one that its file asks for.
    pub method: Option<Method>,
    /// List what precedence decided.
    pub resolved: bool,
    /// Count states and conflicts. Only JSON shows them, and they may take an automaton of their own.
    pub counts: bool,
}

pub struct Checked<'a> {
    source: &'a Source,
    report: Report,
}

/// A grammar that cannot be read has a result too: a report of its errors.
pub fn check<'a>(source: &'a Source, reading: &Options, options: CheckOptions) -> Answer<'a, Checked<'a>> {
    let CheckOptions { start, method, resolved, counts } = options;
    Answer::of(|messages| {
        let read = read_file(source, reading);
        let (notes, warnings): (Vec<_>, Vec<_>) =
            read.warnings.into_iter().partition(|each| each.severity() == Severity::Note);
        messages.add(source, notes);
        let report = match read.definition {
            Ok(definition) => {
                let request = Request { method, counts, resolved, ..Request::default() };
                Report::new(&definition, source, &choose_starts(&definition, start)?, request)
            }
            Err(errors) => Report::of_errors(errors, method),
        };
        Ok(Checked { source, report: report.with_warnings(warnings) })
    })
}

/// The text with its fixes made, one after another. `None` if nothing has a fix.
pub fn fix(source: &Source, reading: &Options, options: CheckOptions) -> Option<Fixed> {
    fix_all(source, reading, options.start, Request { method: options.method, ..Request::default() })
}

impl Print for Checked<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        let Self { source, report } = self;
        if printer.is_json() {
            return printer.write_text(&report.render(source, Format::Json));
        }
        printer.report_rendered([report.render_diagnostics(source, printer.diagnostic_format)])?;
        printer.write_text(report.summary())
    }

    fn passes(&self) -> bool {
        self.report.passes()
    }
}
