//! Which diagnostics are printed. A person gets one report for a problem that occurs many times.

use indexmap::IndexMap;

use crate::assist::diagnosis::{Diagnosis, Problem};
use crate::assist::fix::Trials;
use crate::check::{Analysis, ProgramError, UnknownName};
use crate::syntax::{ForeignSpelling, Mode, ParseOptions};
use calc_lr_base::diagnostic::{Code, Diagnostic, Format};
use calc_lr_base::text::{join_first, quote};

/// How many undeclared names one report lists.
const MAX_NAMES: usize = 5;

#[derive(PartialEq, Eq, Hash)]
enum Topic<'a> {
    Name(UnknownName),
    Spelling(ForeignSpelling<'a>),
    /// All that follows from declaring nothing.
    Untyped,
    /// The problem with this index shares its report with no other.
    Alone(usize),
}

/// The errors and the warnings, in source order.
pub(crate) fn reports(diagnosis: &Diagnosis, format: Format) -> impl ExactSizeIterator<Item = Diagnostic> {
    let mut problems = diagnosis.errors.clone();
    problems.extend(diagnosis.warnings());
    problems.sort_by_key(|problem| problem.offset);
    let untyped = if format.is_human() { as_untyped(diagnosis) } else { None };
    let mut groups: IndexMap<Topic, Vec<Problem>> = IndexMap::new();
    for (index, problem) in problems.into_iter().enumerate() {
        let topic = if format.is_human() { topic(diagnosis, &problem, untyped.as_ref()) } else { None };
        groups.entry(topic.unwrap_or(Topic::Alone(index))).or_default().push(problem);
    }
    let trials = Trials::new(diagnosis);
    groups.into_iter().map(move |(topic, group)| match (topic, &untyped) {
        _ if format == Format::Short => diagnosis.in_words(&group[0]),
        (Topic::Untyped, Some(untyped)) => declares_nothing(diagnosis, &trials, &group, untyped),
        _ => {
            let spans = group[1..].iter().map(|other| diagnosis.span(other));
            trials.diagnostic(&group[0]).with_repeats(spans)
        }
    })
}

fn topic<'a>(diagnosis: &'a Diagnosis, problem: &Problem, untyped: Option<&Diagnosis>) -> Option<Topic<'a>> {
    let error = diagnosis.error(problem)?;
    if let Some(untyped) = untyped
        && untyped.errors.binary_search_by_key(&problem.offset, |error| error.offset).is_err()
    {
        return Some(Topic::Untyped);
    }
    match error {
        ProgramError::Check(error) => error.unknown_name().map(Topic::Name),
        ProgramError::Syntax(error) => {
            error.foreign_spelling(&diagnosis.checked().source).map(Topic::Spelling)
        }
    }
}

/// The program read as `--untyped` would, if it declares no variable but uses some.
fn as_untyped(diagnosis: &Diagnosis) -> Option<Diagnosis> {
    let Analysis { source, options, .. } = &diagnosis.as_written;
    if diagnosis.errors.is_empty()
        || options.is_untyped
        || options.mode == Mode::Prompt
        || !options.earlier.entries.is_empty()
        || diagnosis.checked().tree.stmts.iter().any(|stmt| stmt.kind.declaration().is_some())
    {
        return None;
    }
    let untyped =
        Diagnosis::new(Analysis::new(source.clone(), ParseOptions { is_untyped: true, ..options.clone() }));
    untyped.checked().tree.entries.iter().any(|entry| !entry.implicit.is_empty()).then_some(untyped)
}

fn declares_nothing(
    diagnosis: &Diagnosis,
    trials: &Trials,
    group: &[Problem],
    untyped: &Diagnosis,
) -> Diagnostic {
    let tree = &untyped.checked().tree;
    let implicit = &tree.entries[0].implicit;
    let first = group.iter().find(|problem| problem.code == Code::Undefined).unwrap_or(&group[0]);
    let mut report = trials.diagnostic_with(first, group);
    if implicit.len() == 1 && group.iter().all(|problem| problem.code == Code::Undefined) {
        report = report.with_repeats(group[1..].iter().map(|other| diagnosis.span(other)));
    } else {
        let shown = &implicit[..implicit.len().min(MAX_NAMES)];
        let names = join_first(implicit.iter().map(|(name, _)| quote(tree.name(name.id))), MAX_NAMES);
        let message = format!("this program declares nothing, but uses {names}");
        let places = || shown.iter().map(|(name, _)| untyped.as_written_span(name.span));
        let summary = Diagnostic::error(Code::Undefined, places().next().unwrap_or_default(), message);
        let mut summary = places().fold(summary, |summary, place| summary.with_label(place, "not declared"));
        if report.fix().is_some()
            && let Some(help) = report.help()
        {
            summary = summary.with_help(help);
        }
        report = summary;
    }
    report.with_help(if untyped.errors.is_empty() {
        "`--untyped` takes the program as it is, with no declarations"
    } else {
        "with `--untyped`, names need no declarations"
    })
}
