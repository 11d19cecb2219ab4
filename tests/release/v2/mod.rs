//! What the second release added.

mod api;
mod command;
mod grammars;
mod json;
mod programs;

use crate::{Ran, run_in};

/// Runs a command line whose arguments hold no spaces.
fn run(line: &str) -> Ran {
    let files: [(&str, &[u8]); 10] = [
        ("fixable.calc", b"write 1 + 2.0"),
        ("unfixable.calc", b"write 1 +"),
        ("untyped.calc", b"n = n + 7  write n"),
        ("suspicious.calc", b"write 27.0^(1/3)"),
        ("sums.bnf", b"E -> E + E | n"),
        ("tie.bnf", b"%token id /[a-z]+/\nS -> if id"),
        ("tie.txt", b"if x"),
        ("bnf.txt", b"S -> a"),
        ("lalrpop.txt", br#"grammar; pub S = "a";"#),
        ("yacc.txt", b"%%\nS: 'a';"),
    ];
    run_in(&files, &line.split_whitespace().collect::<Vec<_>>(), "")
}
