//! Grammars as people type them: which reading each gets, and what it then accepts.

use serde_json::Value;
use test_support::files::read;
use test_support::json::{field, strings, text};

use crate::grammar_file::{GrammarFile, file, gallery_paths, open};

/// `loose` if that was taken unasked, `warned` if it was suggested, and otherwise `strict`.
fn reading(grammar: &GrammarFile) -> &'static str {
    let ran = grammar.run("transform --format json");
    let diagnostics: Vec<Value> = ran.err.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    match &diagnostics[..] {
        [] => "strict",
        [one] if one["code"] == "notation" && one["severity"] == "note" => "loose",
        [one] if one["code"] == "notation" && one["severity"] == "warning" => "warned",
        _ => panic!("{ran:?}"),
    }
}

#[test]
fn each_typed_grammar_is_read_as_meant() {
    for line in read("tests/grammars/typed.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let typed = file(text(&case["extension"]), text(&case["text"]));
        assert_eq!(reading(&typed), case["reading"], "{line}");
        let flag = if case["reading"] == "warned" { "--notation loose" } else { "" };
        let converted = file("bnf", typed.run(&format!("transform {flag}")).out);
        assert_eq!(reading(&converted), "strict", "{line}");
        for (key, status) in [("accepts", 0), ("refuses", 1)] {
            for input in strings(&case[key]) {
                assert_eq!(typed.run_on(&format!("parse {flag}"), input).status, status, "{line}: {input}");
                assert_eq!(converted.run_on("parse", input).status, status, "{line}: {input}");
            }
        }
    }
}

#[test]
fn the_gallery_is_read_strictly_with_no_warning() {
    for path in gallery_paths().into_iter().filter(|path| !path.ends_with("calc.lalrpop")) {
        assert_eq!(reading(&open(&path)), "strict", "{}", path.display());
    }
}

#[test]
fn a_check_holds_the_warning_in_its_report() {
    let grammar = file("bnf", "S -> aSb | ab\n");
    assert_eq!(field(&grammar.json("check")["diagnostics"], "code"), ["notation"]);
}

#[test]
fn sets_say_which_rules_they_leave_out() {
    let grammar = file("bnf", "S -> A a\nA -> b\nU -> A c\n");
    assert_eq!(
        grammar.run("sets").err,
        "note: FOLLOW leaves out the rules of `U`, which cannot be reached from `S`; a textbook's answer may count them\n"
    );
}
