//! Running the command and the library from a test.

use std::process::Command;

use calc_lr::{Checked, Source};
use test_support::files::{files_under, read};
use test_support::process::{Ran, finish, shell};
use test_support::texts::token_spans;

pub const BINARY: &str = env!("CARGO_BIN_EXE_calc-lr");

pub fn run(arguments: &[&str]) -> Ran {
    run_with(arguments, b"")
}

pub fn run_with(arguments: &[&str], input: &[u8]) -> Ran {
    finish(Command::new(BINARY).args(arguments), input)
}

/// Runs a command line with `calc-lr` on the path, and both its streams in `out`.
pub fn run_shell(line: &str) -> Ran {
    finish(&mut shell(BINARY, line), b"")
}

pub fn grammar(arguments: &[&str]) -> Ran {
    run(&[&["grammar"], arguments].concat())
}

/// The result of a `grammar` subcommand.
pub fn json(arguments: &[&str]) -> serde_json::Value {
    let ran = grammar(&[arguments, &["--format", "json"]].concat());
    serde_json::from_str(&ran.out).unwrap_or_else(|error| panic!("{arguments:?}: {error}: {ran:?}"))
}

pub fn check(text: &str) -> Checked {
    calc_lr::parse(Source::new("test.calc", text).unwrap()).check()
}

/// The texts of the example programs.
pub fn examples() -> Vec<String> {
    files_under("examples").iter().map(read).collect()
}

pub fn tokens_of(programs: &[String]) -> Vec<&str> {
    programs.iter().flat_map(|text| token_spans(text).into_iter().map(|span| &text[span])).collect()
}
