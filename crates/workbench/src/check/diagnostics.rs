//! Reads and checks a text in one step, for those who want only its diagnostics.

use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::source::Source;

use super::report::Report;
use super::verdict::Request;
use crate::read::{Options, ReadOutcome, read_file};

/// All that `grammar check` reports, from each of the grammar's own start symbols. Conflicts come last.
pub fn all_diagnostics(source: &Source, options: &Options) -> Vec<Diagnostic> {
    let ReadOutcome { definition, warnings: mut diagnostics } = read_file(source, options);
    match definition {
        Ok(definition) => {
            let report = Report::new(&definition, source, &definition.starts(), Request::default());
            diagnostics.extend(report.all_diagnostics().cloned());
        }
        Err(errors) => diagnostics.extend(errors),
    }
    diagnostics
}
