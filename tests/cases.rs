//! Runs the cases under `tests/cases` through the command.

use std::process::{Command, ExitCode};

use test_support::cases::{self, Case};
use test_support::process::{Ran, finish_among};

fn main() -> ExitCode {
    cases::main(run)
}

fn run(case: &Case) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_calc-lr"));
    command.args(&case.arguments).arg(case.name);
    finish_among(&[(case.name, case.text.as_bytes())], &mut command, &case.input)
}
