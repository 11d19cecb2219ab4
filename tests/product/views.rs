//! `calc-lr show`, and text that must stay text.

use std::process::Command;

use regex::Regex;
use serde_json::{Value, json};
use test_support::files::scratch;
use test_support::process::finish;
use test_support::texts::{AWKWARD, AWKWARD_AS_MARKUP, AWKWARD_INPUT, AWKWARD_SHOWN};

use crate::support::run;

fn show(view: &str, text: &str, format: &str) -> String {
    run(&["show", view, "-e", text, "--format", format]).out
}

#[test]
fn each_phase_is_shown() {
    assert_eq!(show("tree", "(1+3)*2", "sexp"), "(* (+ 1 3) 2)\n");
    assert_eq!(show("postfix", "9-5+2", "text"), "9 5 - 2 +\n");
    assert_eq!(
        show("tree", "int a write -a", "text"),
        "program\n├─ int\n│  └─ a\n└─ write\n   └─ -\n      └─ a\n"
    );
    assert_eq!(
        show("parse-tree", "x", "sexp"),
        "(Expr (Conjunction (Negation (Sum (Term (Factor (Operand (Place x))))))))\n"
    );
    let tokens: Value = serde_json::from_str(&show("tokens", "int\n é", "json")).unwrap();
    assert_eq!(tokens["tokens"][1], json!({"kind": "Id", "text": "é", "line": 2, "column": 2}));
    let code = show("bytecode", "int a\nwrite a * a", "text");
    assert!(Regex::new(r"MulInt +r1, r0, r0 +2 \| write a \* a").unwrap().is_match(&code), "{code}");
}

#[test]
fn a_trace_gives_the_line_of_each_reduction() {
    let grammar = std::fs::read_to_string("grammar/calc.lalrpop").unwrap();
    let line = 1 + grammar.lines().position(|line| line.contains("<Sum> \"+\" <Term>")).unwrap();
    assert!(
        show("trace", "1+2", "text")
            .lines()
            .any(|step| step.contains("Sum → Sum + Term") && step.ends_with(&format!("calc.lalrpop:{line}")))
    );
}

#[test]
fn a_program_with_errors_is_shown_as_far_as_it_goes() {
    let ran = run(&["show", "types", "-e", "int a  if true then real a  write a + q end  write a"]);
    for decoration in
        ["write   [table = {a: real}]", "q   [type = error; error[undefined]", "write   [table = {a: int}]"]
    {
        assert!(ran.out.contains(decoration), "{}", ran.out);
    }
    for view in ["tokens", "trace", "parse-tree", "tree", "types", "postfix", "bytecode", "page"] {
        let ran = run(&["show", view, "-e", "write 77  write )"]);
        assert!(
            ran.status == 1 && ran.out.contains("77") && ran.err.contains("error[syntax]"),
            "{view}: {ran:?}"
        );
    }
}

#[test]
fn text_stays_text_in_tables_and_svg() {
    let file = scratch("g.bnf", AWKWARD);
    for (command, format, expected) in [
        ("table", "text", AWKWARD_SHOWN),
        ("table", "csv", "\"'=</script>\"\"&amp;\\|$␛\""),
        ("table", "markdown", "=&lt;/script&gt;\"&amp;amp;\\\\\\|\\$␛"),
        (
            "table",
            "latex",
            "=\\textless{}/script\\textgreater{}\\texttt{\\char34}\\&amp;\\textbackslash{}\\textbar{}\\$\\texttt{U+001B}",
        ),
        ("states", "svg", &format!(">{AWKWARD_AS_MARKUP}</text>")),
    ] {
        let out = run(&["grammar", command, &file.path, "--format", format]).out;
        assert!(out.contains(expected) && !out.contains('\x1b'), "{out}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_the_same_text() {
    let file = scratch("g.bnf", AWKWARD);
    for arguments in [&["states", &file.path][..], &["parse", &file.path, "-e", AWKWARD_INPUT]] {
        let dot = run(&[&["grammar"], arguments, &["--format", "dot"]].concat()).out;
        let drawn = finish(Command::new("dot").arg("-Tjson"), dot.as_bytes());
        assert_eq!(drawn.err, "");
        assert!(
            drawn.out.replace("\\/", "/").contains(&format!("\"text\": {}", json!(AWKWARD_SHOWN))),
            "{}",
            drawn.out
        );
    }
}
