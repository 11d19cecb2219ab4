//! `grammar check`.

use std::io::{self, IsTerminal};
use std::time::Duration;
use std::{fs, thread};

use calc_lr_base::source::Source;
use calc_lr_base::text::visible;
use calc_lr_workbench::check::{Request, mend_all};
use calc_lr_workbench::read::{Reading, read_file};
use calc_lr_workbench::{Report, Severity};

use super::args::Check;
use crate::cli::outcome::{Failure, Outcome, Status, to_stderr};
use crate::cli::output::{DataFormat, print};
use crate::cli::reporter::{Reporter, switch_to_ansi};
use crate::cli::rewrite::Rewritable;

const WATCH_INTERVAL: Duration = Duration::from_millis(100);

pub(super) fn run(check: &Check, reporter: Reporter) -> Outcome {
    let which = &check.plain.which;
    if check.fix {
        return fix(check, reporter);
    } else if !check.watch {
        return once(check, reporter);
    } else if which.built_in_name().is_some() || !which.grammar.is_file() {
        return Err(Failure::Usage("`--watch` needs a file".into()));
    }
    // Comparing the contents works however an editor saves, and whatever the clock's resolution.
    let (mut checked, mut previous) = (None, fs::read(&which.grammar).ok());
    loop {
        let current = fs::read(&which.grammar).ok();
        // A save in progress is left to finish.
        if current.is_some() && current == previous && current != checked {
            checked.clone_from(&current);
            if check.plain.format == DataFormat::Text {
                print(if io::stdout().is_terminal() && switch_to_ansi() { "\x1b[2J\x1b[H" } else { "\n" })?;
            }
            match once(check, reporter) {
                Err(failure @ Failure::Output(_)) => return Err(failure),
                outcome => outcome.unwrap_or_else(Failure::report),
            };
        }
        previous = current;
        thread::sleep(WATCH_INTERVAL);
    }
}

/// Makes the fixes, and reports what is left.
fn fix(check: &Check, reporter: Reporter) -> Outcome {
    let which = &check.plain.which;
    if which.built_in_name().is_some() {
        return Err(Failure::Usage(
            "`--fix` rewrites a file; `calc-lr grammar list NAME` prints a copy of a built-in grammar".into(),
        ));
    }
    let (file, mut source) = Rewritable::open(&which.grammar, reporter)?;
    let request = Request { method: check.method, ..Request::default() };
    if let Some(mended) = mend_all(&source, &which.options(), which.start.as_deref(), request) {
        file.rewrite(&source, &mended.patch, reporter)?;
        to_stderr(
            &mended.titles.iter().map(|title| format!("fixed: {}\n", visible(title))).collect::<String>(),
        );
        source = mended.source;
    }
    let reading = read_file(&source, &which.options());
    report(check, source, reading, reporter)
}

fn once(check: &Check, reporter: Reporter) -> Outcome {
    let (source, reading) = check.plain.which.read(reporter)?;
    report(check, source, reading, reporter)
}

fn report(
    check: &Check,
    source: Source,
    Reading { definition, warnings }: Reading,
    reporter: Reporter,
) -> Outcome {
    let (notes, warnings): (Vec<_>, Vec<_>) =
        warnings.into_iter().partition(|each| each.severity() == Severity::Note);
    reporter.all(notes.into_iter(), &source)?;
    let (source, report) = match definition {
        Ok(definition) => {
            let loaded = check.plain.which.choose_starts(source, definition, reporter)?;
            let request = Request {
                method: check.method,
                counts: reporter.is_json(),
                resolved: check.resolved,
                ..Request::default()
            };
            let report = Report::new(&loaded.definition, &loaded.source, &loaded.starts, request);
            (loaded.source, report)
        }
        Err(mistakes) => (source, Report::of_mistakes(mistakes, check.method)),
    };
    let report = report.with_warnings(warnings);
    if reporter.is_json() {
        print(&report.render(&source, reporter.format()))?;
    } else {
        reporter.write([report.render_faults(&source, reporter.format())])?;
        print(report.summary())?;
    }
    Ok(Status::of(report.passes()))
}
