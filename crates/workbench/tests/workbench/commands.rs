//! Tables, syntax errors, coverage, generation and watching.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use test_support::files::scratch;

use super::{accepts, field, grammar, json, on_text, strings};
use crate::support::BINARY;

#[test]
fn conflicting_cells_are_marked_in_every_format() {
    for format in ["text", "csv", "markdown", "latex"] {
        let ran = grammar(&["table", "@dangling-else", "--format", format]);
        assert!(ran.status == 1 && ran.out.matches("s7/r1!").count() == 1, "{ran:?}");
    }
    assert_eq!(
        grammar(&["table", "@blocks", "--method", "ll1", "--format", "csv"]).out,
        "nonterminal,begin,prog,end,\";\",$\nP,1,2,,,\nQ,4,4,3,,\n"
    );
    assert!(grammar(&["states", "@dangling-else"]).out.contains("state 6   conflict on else"));
}

#[test]
fn a_syntax_error_lists_exactly_what_could_have_come() {
    for method in ["lr0", "slr1", "lalr1", "lr1"] {
        assert_eq!(
            strings(&json(&["parse", "@expr", "-e", "( id id", "--method", method])["expected"]),
            ["+", "*", ")"],
            "{method}"
        );
    }
    assert_eq!(
        strings(&json(&["parse", "@value-ll", "-e", "1 )", "--method", "ll1"])["expected"]),
        ["+", "-", "*", "/", "$"]
    );
    assert_eq!(json(&["parse", "@expr", "-e", "id ? id"])["error"]["column"], 4);
}

#[test]
fn conflicts_are_settled_as_yacc_does_and_the_parse_ends() {
    let ran = grammar(&["parse", "@ambiguous-expr", "-e", "id * id + id", "--format", "sexp"]);
    assert!(ran.status == 0 && ran.err.contains("warning[conflict]"));
    assert_eq!(ran.out, "(E (E id) * (E (E id) + (E id)))\n");
    for (text, method) in [
        ("S -> A x\nA -> A | ε", "ll1"),
        ("S -> N S x | y\nN -> ε", "lr0"),
        ("S -> B x\nA -> A\nB -> A\nA -> ε", "lalr1"),
    ] {
        assert!(
            on_text("parse", "bnf", text, &["-e", "x", "--method", method]).err.contains("loops"),
            "{text}"
        );
    }
}

#[test]
fn coverage_names_the_unused_alternatives() {
    let input = scratch("input", "id + id");
    let ran = grammar(&["coverage", "@expr", &input.path]);
    let expected = "grammar/textbook/expr.bnf:4: unused: T → T * F\ngrammar/textbook/expr.bnf:5: unused: F → ( E )\n4 of 6 alternatives used (66.6%)\n";
    assert_eq!((ran.status, ran.out.as_str()), (0, expected));
    assert_eq!(grammar(&["coverage", "@expr", &input.path, "--fail-under", "67"]).status, 1);
}

#[test]
fn generated_sentences_parse_and_cover() {
    let list = json(&["list"]);
    for name in field(&list["grammars"], "name").into_iter().map(|name| format!("@{name}")) {
        let covering = json(&["generate", &name, "--cover"]);
        let inputs: Vec<&str> =
            strings(&covering["sentences"]).into_iter().flat_map(|sentence| ["-e", sentence]).collect();
        let ran = grammar(&[&["coverage", &name, "--fail-under", "100"], &inputs[..]].concat());
        assert_eq!(ran.status, 0, "{name}: {ran:?}");
        let random = |seed| json(&["generate", &name, "--count", "5", "--seed", seed]);
        assert_eq!(random("7"), random("7"));
        assert!(strings(&random("7")["sentences"]).iter().all(|sentence| accepts(&name, sentence)), "{name}");
    }
}

#[test]
fn watch_checks_again_on_each_save() {
    let file = scratch("g.bnf", "S -> a");
    let mut child = Command::new(BINARY)
        .args(["grammar", "check", &file.path, "--watch", "--format", "json"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut reports = BufReader::new(child.stdout.take().unwrap()).lines();
    let first = reports.next().unwrap().unwrap();
    std::fs::write(&file.path, "S -> S S | a").unwrap();
    let second = reports.next().unwrap().unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(first.starts_with("{\"ok\":true") && second.starts_with("{\"ok\":false"));
}
