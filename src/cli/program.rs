//! `run` and `check`.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::files::LineEnds;
use super::options::{Check, Color, Language, Run};
use super::outcome::{Failure, Outcome, Status, to_stderr};
use super::reporter::Reporter;
use super::rewrite::Rewritable;
use crate::assist::fix::mend_all;
use crate::assist::reports::reports;
use crate::pipeline::{Checked, Parsed, RunError};
use crate::syntax::{Mode, Reading};
use crate::vm::{Console, Memory};
use calc_lr_base::source::Source;

/// `is_text` if it was given with `-e`.
pub(super) fn analyse(source: Source, is_text: bool, language: Language) -> Checked {
    Parsed::new(source, Reading::new(if is_text { Mode::Text } else { Mode::File }, language.untyped)).check()
}

/// Prints the errors and the warnings.
pub(super) fn report(checked: &Checked, reporter: Reporter) -> Outcome {
    reporter.all(reports(checked.diagnosis(), reporter.format()), checked.source())?;
    Ok(Status::of(checked.is_sound()))
}

pub(super) fn run(arguments: &Run, color: Color) -> Outcome {
    let reporter = Reporter::new(arguments.format, color);
    let source = LineEnds::Normalised.load(&arguments.input, reporter)?;
    let checked = analyse(source, arguments.input.text.is_some(), arguments.language);
    report(&checked, reporter)?;
    let Ok(program) = checked.compile_metered(arguments.max_steps, None) else { return Ok(Status::Refused) };
    let is_asked = io::stdin().is_terminal();
    let console = Console {
        input: &mut io::stdin().lock(),
        output: &mut io::stdout().lock(),
        flush_lines: io::stdout().is_terminal(),
        prompt: &mut |name| {
            if is_asked {
                to_stderr(&format!("{}? ", checked.tree().name(name)));
            }
        },
    };
    conclude(program.run_in(&mut Memory::default(), console), checked.source(), reporter)
}

pub(super) fn conclude(outcome: Result<(), RunError>, source: &Source, reporter: Reporter) -> Outcome {
    match outcome {
        Ok(()) => Ok(Status::Success),
        Err(RunError::Fault(diagnostic)) => reporter.one(diagnostic, source).map(|()| Status::RunTimeError),
        Err(RunError::Input(error)) => Err(Failure::Unreadable("the input".into(), error)),
        Err(RunError::Output(error)) => Err(Failure::Output(error)),
    }
}

pub(super) fn check(arguments: &Check, language: Language, reporter: Reporter) -> Outcome {
    let reporter = reporter.with_json_on_stdout();
    if let Some(text) = &arguments.text {
        return report(&analyse(LineEnds::Normalised.load_text(text, reporter)?, true, language), reporter);
    }
    let check_file = |path: &Path| {
        if arguments.fix {
            fix(path, language, reporter)
        } else {
            report(&analyse(LineEnds::Normalised.load_file(path, reporter)?, false, language), reporter)
        }
    };
    let mut worst = Status::Success;
    for path in &arguments.files {
        worst = worst.max(match check_file(path) {
            Err(failure @ Failure::Output(_)) => return Err(failure),
            outcome => outcome.unwrap_or_else(Failure::report),
        });
    }
    Ok(worst)
}

/// Applies the fixes, and reports what is left.
fn fix(path: &Path, language: Language, reporter: Reporter) -> Outcome {
    let (file, source) = Rewritable::open(path, reporter)?;
    let before = analyse(source, false, language);
    let Some((patch, after)) = mend_all(before.diagnosis()) else { return report(&before, reporter) };
    file.rewrite(before.source(), &patch, reporter)?;
    report(&Checked::new(after), reporter)
}
