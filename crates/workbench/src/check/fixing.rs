//! Applies the fixes of a grammar one after another, for `grammar check --fix`.

use calc_lr_base::diagnostic::{Diagnostic, Fix};
use calc_lr_base::source::{Patch, Source};

use super::report::Report;
use super::verdict::Request;
use crate::read::{Options, read_file};

/// Each fix was tried alone, so the grammar is checked again after each.
const MOST_ROUNDS: usize = 40;
/// A large grammar gets fewer: each round counts its productions against this.
const MOST_PRODUCTIONS: usize = 50_000;

pub struct Mended {
    pub patch: Patch,
    pub source: Source,
    /// Of the fixes, in order.
    pub titles: Vec<String>,
}

/// `None` if nothing has a fix. With no `start`, it checks from each of the grammar's own.
pub fn mend_all(
    source: &Source,
    options: &Options,
    start: Option<&str>,
    mut request: Request,
) -> Option<Mended> {
    let mut mended = Mended { patch: Patch::default(), source: source.clone(), titles: Vec::new() };
    request.stops_at_first_fix = true;
    let mut productions = 0;
    while mended.titles.len() < MOST_ROUNDS
        && productions < MOST_PRODUCTIONS
        && let Some(fix) = first_fix(&mended.source, options, start, request, &mut productions)
    {
        mended.patch = mended.patch.then(mended.source.text(), fix.patch());
        mended.source = mended.source.patched(fix.patch()).ok()?;
        // A fix can bring the count down to that of `%expect`, with the new conflict still among those left.
        request.fixes_expected = true;
        mended.titles.push(fix.title().to_owned());
    }
    (!mended.titles.is_empty()).then_some(mended)
}

/// Adds the grammar's size to `productions`.
fn first_fix(
    source: &Source,
    options: &Options,
    start: Option<&str>,
    request: Request,
    productions: &mut usize,
) -> Option<Fix> {
    let first = |diagnostics: &[Diagnostic]| diagnostics.iter().find_map(Diagnostic::fix).cloned();
    let reading = read_file(source, options);
    let definition = match reading.definition {
        Ok(definition) => definition,
        Err(mistakes) => return first(&mistakes),
    };
    *productions += definition.bottom_up.productions.len();
    first(&reading.warnings).or_else(|| {
        let starts = start.map_or(Some(definition.starts()), |name| {
            definition.bottom_up.find(name).map(|_| vec![name.to_owned()])
        })?;
        let report = Report::new(&definition, source, &starts, request);
        first(report.diagnostics())
            .or_else(|| report.conflicts().iter().find_map(|conflict| conflict.diagnostic().fix().cloned()))
    })
}
