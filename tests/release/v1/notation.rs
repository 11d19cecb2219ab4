//! `notation.lalrpop` has three things that LALRPOP refuses: two types, and a binding with no action.
//! `check` gives LALRPOP's verdict. The grammar is still clear, so every other command warns and goes on.

use crate::{Ran, run_in};

/// A subcommand with its flags, and part of what it prints.
const RESULTS: &[(&str, &str)] = &[
    ("sets --format json", r#""Block":["BEGIN","!"],"Pair":["<"]"#),
    ("states", "\nstate 22\n"),
    ("table --start Pair --format csv", "\n7,,,,,,r4,,,,,,,,,\n"),
    ("trace --start Pair -e <a,b>", "reduce Pair → < Both >\n"),
    (
        "parse --start Expr -e a^b-c --format sexp",
        "(Expr (Expr (Expr@1 (Expr@0 a) ^ (Expr@1 (Expr@0 b)))) - (Expr@1 (Expr@0 c)))\n",
    ),
    ("parse --features empty -e nothing --format sexp", "(Block nothing)\n"),
    ("page -e begin.", "</html>"),
    ("coverage --start Pair -e <a,b>", "2 of 2 alternatives used (100%)\n"),
    ("generate --start Pair --cover", "< db , ojs >\n"),
    ("transform", "\nPair -> < Both >\nBoth -> Id , Id\nExpr -> Expr + Expr1 | Expr - Expr1 | Expr1\n"),
    ("descent --start Pair", "fn main("),
    // Later releases added these.
    ("tokens -e begin. --format json", r#""text":"begin""#),
    ("diagram", "<svg"),
    ("compare g.lalrpop --format json", r#""difference":null"#),
];

fn run(line: &str) -> Ran {
    let mut arguments = vec!["grammar"];
    arguments.extend(line.split(' ').chain(["g.lalrpop"]));
    run_in(&[("g.lalrpop", include_bytes!("notation.lalrpop"))], &arguments, "")
}

#[test]
fn check_refuses_it() {
    let ran = run("check");
    assert_eq!((ran.status, ran.err.matches("error[").count()), (1, 3), "{}", ran.err);
}

#[test]
fn every_other_command_warns_and_gives_what_it_did() {
    for (line, result) in RESULTS {
        let ran = run(line);
        assert!(ran.status == 0 && ran.out.contains(result), "{line}: {ran:?}");
        assert!(ran.err.matches("warning").count() >= 3, "{line}: {}", ran.err);
    }
}
