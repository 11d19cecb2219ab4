//! Applies the fixes of a grammar one after another, for `grammar check --fix`.

use calc_lr_base::diagnostic::{Diagnostic, Fix};
use calc_lr_base::source::{Patch, Source};
use calc_lr_base::trial::Edited;

use super::report::Report;
use super::verdict::Request;
use crate::read::{Options, read_file};

/// Each fix was tried alone, so the grammar is checked again after each.
const MAX_ROUNDS: usize = 40;
/// A large grammar gets fewer: each round counts its productions against this.
const MAX_PRODUCTIONS: usize = 50_000;

pub struct Fixed {
    pub patch: Patch,
    pub source: Source,
    /// The title of each fix, in the order in which they were made.
    pub titles: Vec<String>,
}

/// `None` if nothing has a fix. With no `start`, it checks from each of the grammar's own.
pub fn fix_all(
    source: &Source,
    options: &Options,
    start: Option<&str>,
    mut request: Request,
) -> Option<Fixed> {
    let mut edited = Edited { patch: Patch::default(), source: source.clone() };
    let (mut titles, mut productions) = (Vec::new(), 0);
    request.stops_at_first_fix = true;
    while titles.len() < MAX_ROUNDS
        && productions < MAX_PRODUCTIONS
        && let Some(fix) = first_fix(&edited.source, options, start, request, &mut productions)
    {
        edited = edited.then(fix.patch())?;
        titles.push(fix.title().to_owned());
        // A fix can bring the count down to that of `%expect`, with the new conflict still among those left.
        request.fixes_expected = true;
    }
    (!titles.is_empty()).then_some(Fixed { patch: edited.patch, source: edited.source, titles })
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
    let outcome = read_file(source, options);
    let definition = match outcome.definition {
        Ok(definition) => definition,
        Err(errors) => return first(&errors),
    };
    *productions += definition.bottom_up.productions.len();
    if let Some(fix) = first(&outcome.warnings) {
        return Some(fix);
    }
    let starts = match start {
        Some(name) => definition.bottom_up.find(name).map(|_| vec![name.to_owned()])?,
        None => definition.starts(),
    };
    Report::new(&definition, source, &starts, request).all_diagnostics().find_map(Diagnostic::fix).cloned()
}
