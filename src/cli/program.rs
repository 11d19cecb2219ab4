//! `run` and `check`.

use std::io::{self, IsTerminal};

use super::files;
use super::options::{Check, Color, Run};
use super::outcome::{Failure, Outcome, Status, to_stderr};
use super::reporter::Reporter;
use crate::pipeline::{Checked, Parsed, RunError};
use crate::syntax::Mode;
use crate::syntax::tree::Tree;
use crate::vm::{Console, Memory};
use calc_lr_base::source::Source;

/// Text given with `-e` may be a lone expression.
pub(super) fn analyse(source: Source, is_text: bool) -> Checked {
    Parsed::new(source, 0, if is_text { Mode::Calculator } else { Mode::Program }, &Tree::default()).check()
}

pub(super) fn run(arguments: &Run, color: Color) -> Outcome {
    let reporter = Reporter::new(arguments.format, color);
    let checked = analyse(files::load(&arguments.input, reporter)?, arguments.input.text.is_some());
    let Ok(program) = checked.compile_metered(arguments.max_steps, None) else {
        reporter.all(checked.diagnostics(), checked.source())?;
        return Ok(Status::Refused);
    };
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

pub(super) fn check(arguments: &Check, reporter: Reporter) -> Outcome {
    let reporter = reporter.with_json_on_stdout();
    let text = arguments.text.iter().map(|text| files::load_text(text, reporter));
    let mut worst = Status::Success;
    for source in text.chain(arguments.files.iter().map(|file| files::load_file(file, reporter))) {
        worst = worst.max(match source {
            Ok(source) => {
                let checked = analyse(source, arguments.text.is_some());
                reporter.all(checked.diagnostics(), checked.source())?;
                Status::of(checked.diagnostics().len() == 0)
            }
            Err(failure) => failure.report(),
        });
    }
    Ok(worst)
}
