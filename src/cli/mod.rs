//! The command: the only part that touches files, the terminal or the process.

mod args;
mod completions;
mod files;
mod grammar;
#[cfg(feature = "lsp")]
mod lsp;
mod manual;
mod options;
mod outcome;
mod output;
mod program;
mod prompt;
mod reporter;
mod rewrite;
mod show;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use calc_lr_base::diagnostic::Code;
use clap::{CommandFactory, Parser};

use args::{Arguments, Command};
use outcome::{Failure, Outcome, Status};
use output::print;
use reporter::Reporter;

use crate::service;

/// Runs the `calc-lr` command on this process's arguments.
pub fn main() -> ExitCode {
    let outcome = match Arguments::try_parse() {
        Ok(arguments) => dispatch(arguments),
        Err(message) if message.use_stderr() => {
            outcome::to_stderr(&message.to_string());
            Ok(Status::Unusable)
        }
        Err(help) => print(&help.to_string()),
    };
    outcome.unwrap_or_else(Failure::report).into()
}

fn dispatch(arguments: Arguments) -> Outcome {
    let color = arguments.color;
    if arguments.has_ignored_parts() {
        return Err(Failure::Usage("put the subcommand first, and its options and files after it".into()));
    }
    match arguments.command {
        None if arguments.run.input.is_absent() && io::stdin().is_terminal() => {
            prompt::run(&arguments.run, color)
        }
        None => program::run(&arguments.run, color),
        Some(Command::Run(run)) => program::run(&run.or(arguments.run), color),
        Some(Command::Check(check)) => {
            let reporter = Reporter::new(check.format.or(arguments.run.format), color);
            program::check(&check, check.language.or(arguments.run.language), reporter)
        }
        Some(Command::Show(show)) => show::run(&show, arguments.run.language, Reporter::new(None, color)),
        Some(Command::Grammar(command)) => grammar::run(&command, color),
        #[cfg(feature = "lsp")]
        Some(Command::Lsp(arguments)) => lsp::run(arguments),
        Some(Command::Completions { shell }) => print(&completions::script(shell, Arguments::command())),
        Some(Command::Man) => {
            output::to_stdout(|out| manual::write(Arguments::command(), out)).map(|()| Status::Success)
        }
        Some(Command::Explain { code }) => explain(code.as_deref()),
    }
}

/// With no code, lists them all.
fn explain(code: Option<&str>) -> Outcome {
    let Some(code) = code else {
        return print(&Code::ALL.iter().flat_map(|code| [code.as_str(), "\n"]).collect::<String>());
    };
    let section = service::explain(code).map_err(|error| Failure::Usage(error.to_string()))?;
    print(&format!("{section}\n"))
}
