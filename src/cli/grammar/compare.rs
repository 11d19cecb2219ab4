//! `grammar compare`.

use super::args::{Compare, Which};
use crate::cli::files;
use crate::cli::outcome::{Failure, Outcome, Status};
use crate::cli::output::{self, DataFormat};
use crate::cli::reporter::Reporter;
use calc_lr_workbench::Method;
use calc_lr_workbench::compare::{Effort, compare};

pub(super) fn run(arguments: &Compare, reporter: Reporter) -> Outcome {
    let first = &arguments.plain.which;
    if files::is_stdin(&first.grammar) && files::is_stdin(&arguments.other) {
        return Err(Failure::Usage("only one of the two grammars can be standard input".into()));
    }
    let second = Which {
        grammar: arguments.other.clone(),
        start: arguments.other_start.clone().or(first.start.clone()),
        features: first.features.clone(),
        notation: arguments.other_notation.or(first.notation),
    };
    // Both are read before either is refused, so that all mistakes show at once.
    let (one, other) = (first.load(reporter), second.load(reporter));
    let loaded = [one?, other?];
    let analyses = [loaded[0].analysis(Method::Lalr1)?, loaded[1].analysis(Method::Lalr1)?];
    let table = |side: usize| {
        loaded[side].definition.general_table(&analyses[side]).map_err(|limit| loaded[side].refuse(limit))
    };
    let comparison = compare([&table(0)?, &table(1)?], Effort::THOROUGH);
    let (grammars, names) = (
        analyses.each_ref().map(|analysis| &*analysis.grammar),
        loaded.each_ref().map(|each| each.source.name()),
    );
    match arguments.plain.format {
        DataFormat::Text => output::print(&comparison.text(grammars, names)).map(drop)?,
        DataFormat::Json => output::write_json(&comparison.json(grammars, names))?,
    }
    Ok(Status::of(!comparison.found_difference()))
}
