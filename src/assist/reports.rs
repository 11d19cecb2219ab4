//! Which diagnostics are printed. A person gets one report for a mistake that was made many times.

use indexmap::IndexMap;

use crate::assist::diagnosis::{Diagnosis, Mistake};
use crate::assist::fix::Trials;
use crate::check::UnknownName;
use crate::check::analysis::{Error, Findings};
use crate::syntax::tree::StmtKind;
use crate::syntax::{Mode, Reading};
use calc_lr_base::diagnostic::{Code, Diagnostic, Format};
use calc_lr_base::text::{join_first, quote};

/// How many undeclared names one report lists.
const MOST_NAMES: usize = 5;

#[derive(PartialEq, Eq, Hash)]
enum Topic {
    Name(UnknownName),
    /// A spelling from another language, by its message.
    Spelling(String),
    /// All that follows from declaring nothing.
    Untyped,
    Alone(usize),
}

/// The errors and the warnings, in source order.
pub(crate) fn reports(diagnosis: &Diagnosis, format: Format) -> impl ExactSizeIterator<Item = Diagnostic> {
    let mut mistakes = diagnosis.errors.clone();
    mistakes.extend(diagnosis.warnings());
    mistakes.sort_by_key(|mistake| mistake.offset);
    let untyped = format.is_human().then(|| as_untyped(diagnosis)).flatten();
    let mut groups: IndexMap<Topic, Vec<Mistake>> = IndexMap::new();
    for (index, mistake) in mistakes.into_iter().enumerate() {
        let topic = format.is_human().then(|| topic(diagnosis, &mistake, untyped.as_ref())).flatten();
        groups.entry(topic.unwrap_or(Topic::Alone(index))).or_default().push(mistake);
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

fn topic(diagnosis: &Diagnosis, mistake: &Mistake, untyped: Option<&Diagnosis>) -> Option<Topic> {
    let error = diagnosis.error(mistake)?;
    let stays = |untyped: &Diagnosis| {
        untyped.errors.binary_search_by_key(&mistake.offset, |error| error.offset).is_ok()
    };
    match error {
        _ if untyped.is_some_and(|untyped| !stays(untyped)) => Some(Topic::Untyped),
        Error::Check(error) => error.unknown_name().map(Topic::Name),
        Error::Syntax(error) if error.is_foreign_spelling() => {
            Some(Topic::Spelling(diagnosis.in_words(mistake).message().to_owned()))
        }
        Error::Syntax(_) => None,
    }
}

/// The program read as `--untyped` would, if it declares no variable but uses some.
fn as_untyped(diagnosis: &Diagnosis) -> Option<Diagnosis> {
    let Findings { source, reading, .. } = &diagnosis.as_written;
    let declares = |kind: &StmtKind| matches!(kind, StmtKind::Declare(_) | StmtKind::ReadDeclare(_));
    if diagnosis.errors.is_empty()
        || reading.is_untyped
        || reading.mode == Mode::Prompt
        || !reading.earlier.entries.is_empty()
        || diagnosis.checked().tree.stmts.iter().any(|stmt| declares(&stmt.kind))
    {
        return None;
    }
    let untyped =
        Diagnosis::new(Findings::new(source.clone(), Reading { is_untyped: true, ..reading.clone() }));
    untyped.checked().tree.entries.iter().any(|entry| !entry.implicit.is_empty()).then_some(untyped)
}

fn declares_nothing(
    diagnosis: &Diagnosis,
    trials: &Trials,
    group: &[Mistake],
    untyped: &Diagnosis,
) -> Diagnostic {
    let tree = &untyped.checked().tree;
    let implicit = &tree.entries[0].implicit;
    let first = group.iter().find(|mistake| mistake.code == Code::Undefined).unwrap_or(&group[0]);
    let mut report = trials.diagnostic_with(first, group);
    if implicit.len() == 1 && group.iter().all(|mistake| mistake.code == Code::Undefined) {
        report = report.with_repeats(group[1..].iter().map(|other| diagnosis.span(other)));
    } else {
        let shown = &implicit[..implicit.len().min(MOST_NAMES)];
        let names = join_first(implicit.iter().map(|(name, _)| quote(tree.name(name.id))), MOST_NAMES);
        let message = format!("this program declares nothing, but uses {names}");
        let places = || shown.iter().map(|(name, _)| untyped.as_written_span(name.span));
        let summary = Diagnostic::error(Code::Undefined, places().next().unwrap_or_default(), message);
        let mut summary = places().fold(summary, |summary, place| summary.with_label(place, "not declared"));
        if let Some(help) = report.help().filter(|_| report.fix().is_some()) {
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
