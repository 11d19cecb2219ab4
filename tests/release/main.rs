//! What each release promised: its API, its command line, and the meaning of what it accepts.
//!
//! These tests never change. A later release may add to what they pin, so they ask for what must be
//! there and never for what must be absent, and they leave the wording of messages free.

#[macro_use]
mod v1;
mod v2;

use std::process::Command;

use test_support::process::{Ran, finish_among};

/// Runs the command in a fresh folder that holds `files`.
fn run_in(files: &[(&str, &[u8])], arguments: &[&str], input: &str) -> Ran {
    finish_among(files, Command::new(env!("CARGO_BIN_EXE_calc-lr")).args(arguments), input)
}

/// Runs a command line whose arguments hold no spaces.
fn run(line: &str) -> Ran {
    let files: [(&str, &[u8]); 6] = [
        ("good.calc", b"int n := 6  write n * 7"),
        ("refused.calc", b"write 1 + 2.0"),
        ("failing.calc", b"int zero  write 1 / zero"),
        ("endless.calc", b"do od"),
        ("binary.calc", b"\x7FELF\x02\x01\x01\0\0\0\0\0"),
        ("pairs.txt", b"a b b"),
    ];
    run_in(&files, &line.split_whitespace().collect::<Vec<_>>(), "write 1")
}
