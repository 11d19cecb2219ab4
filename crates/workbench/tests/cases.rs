//! Runs the cases under `tests/cases` through the services.

#[path = "workbench/front.rs"]
mod front;

use std::process::ExitCode;

use calc_lr_workbench::Source;
use test_support::cases::{self, Case};
use test_support::process::Ran;

fn main() -> ExitCode {
    cases::main(run)
}

fn run(case: &Case) -> Ran {
    let ["grammar", arguments @ ..] = &case.arguments[..] else {
        panic!("`args:` must start with `grammar`")
    };
    front::run(&Source::new(case.name, case.text).unwrap(), arguments, &case.input)
}
