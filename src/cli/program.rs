//! `run` and `check`.

use std::io::{self, IsTerminal};
use std::path::Path;

use calc_lr_base::source::Source;

use super::files::LineEnds;
use super::options::{Check, Color, Input, Language, Run};
use super::outcome::{Failure, Outcome, Status, to_stderr};
use super::reporter::Reporter;
use super::rewrite::Rewritable;
use crate::pipeline::{Checked, RunError};
use crate::service::{self, Console, Ending, Limits};

/// Reads the program that `input` names, and checks it.
pub(super) fn load(input: &Input, language: Language, reporter: Reporter) -> Result<Checked, Failure> {
    let options = if input.text.is_some() { language.for_text() } else { language.for_file() };
    Ok(service::check(LineEnds::Normalised.load(input, reporter)?, options))
}

/// Prints the errors and the warnings.
pub(super) fn report(checked: &Checked, reporter: Reporter) -> Outcome {
    reporter.all(checked.reports(reporter.format()), checked.source())?;
    Ok(Status::of(checked.is_valid()))
}

pub(super) fn run(arguments: &Run, color: Color) -> Outcome {
    let reporter = Reporter::new(arguments.format, color);
    let checked = load(&arguments.input, arguments.language, reporter)?;
    report(&checked, reporter)?;
    let is_interactive = io::stdin().is_terminal();
    let console = Console {
        input: &mut io::stdin().lock(),
        output: &mut io::stdout().lock(),
        flush_lines: io::stdout().is_terminal(),
        prompt: &mut |name| {
            if is_interactive {
                to_stderr(&format!("{name}? "));
            }
        },
    };
    let limits = Limits { max_steps: arguments.max_steps, interrupt: None };
    report_ending(service::run(&checked, limits, console), checked.source(), reporter)
}

pub(super) fn report_ending(ending: Ending, source: &Source, reporter: Reporter) -> Outcome {
    match ending {
        Ending::Finished => Ok(Status::Success),
        Ending::Refused => Ok(Status::Refused),
        Ending::Stopped(RunError::Fault(diagnostic)) => {
            reporter.one(diagnostic, source)?;
            Ok(Status::RunTimeError)
        }
        Ending::Stopped(RunError::Input(error)) => Err(Failure::Unreadable("the input".into(), error)),
        Ending::Stopped(RunError::Output(error)) => Err(Failure::Output(error)),
    }
}

pub(super) fn check(arguments: &Check, language: Language, reporter: Reporter) -> Outcome {
    let reporter = reporter.with_json_on_stdout();
    if let Some(text) = &arguments.text {
        let source = LineEnds::Normalised.load_text(text, reporter)?;
        return report(&service::check(source, language.for_text()), reporter);
    }
    let process = if arguments.fix { fix_file } else { check_file };
    let mut worst = Status::Success;
    for path in &arguments.files {
        worst = worst.max(match process(path, language, reporter) {
            Err(failure @ Failure::Output(_)) => return Err(failure),
            outcome => outcome.unwrap_or_else(Failure::report),
        });
    }
    Ok(worst)
}

fn check_file(path: &Path, language: Language, reporter: Reporter) -> Outcome {
    let source = LineEnds::Normalised.load_file(path, reporter)?;
    report(&service::check(source, language.for_file()), reporter)
}

/// Applies the fixes, and reports what is left.
fn fix_file(path: &Path, language: Language, reporter: Reporter) -> Outcome {
    let (file, source) = Rewritable::open(path, reporter)?;
    let fixed = service::fix(source, language.for_file());
    if let Some(patch) = &fixed.patch {
        file.rewrite(fixed.before.source(), patch, reporter)?;
    }
    report(&fixed.after, reporter)
}
