//! Grammars as people type them: which reading each gets, and what it then accepts.

use serde_json::Value;
use test_support::files::{files_under, scratch};

use super::{field, grammar, json, strings};
use crate::support::run_with;

/// `loose` if that was taken unasked, `warned` if it was suggested, and otherwise `strict`.
fn reading(path: &str) -> &'static str {
    let ran = grammar(&["transform", path, "--format", "json"]);
    let remarks: Vec<Value> = ran.err.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    match &remarks[..] {
        [] => "strict",
        [one] if one["code"] == "notation" && one["severity"] == "note" => "loose",
        [one] if one["code"] == "notation" && one["severity"] == "warning" => "warned",
        _ => panic!("{path}: {ran:?}"),
    }
}

#[test]
fn each_typed_grammar_is_read_as_meant() {
    for line in std::fs::read_to_string("tests/grammars/typed.jsonl").unwrap().lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let file =
            scratch(&format!("g.{}", case["extension"].as_str().unwrap()), case["text"].as_str().unwrap());
        assert_eq!(reading(&file.path), case["reading"], "{line}");
        let flag: &[&str] = if case["reading"] == "warned" { &["--notation", "loose"] } else { &[] };
        let converted = scratch("strict.bnf", grammar(&[&["transform", &file.path], flag].concat()).out);
        assert_eq!(reading(&converted.path), "strict", "{line}");
        for (key, status) in [("accepts", 0), ("refuses", 1)] {
            for input in strings(&case[key]) {
                let ran = grammar(&[&["parse", &file.path, "-e", input], flag].concat());
                assert_eq!(ran.status, status, "{line}: {input}");
                assert_eq!(
                    grammar(&["parse", &converted.path, "-e", input]).status,
                    status,
                    "{line}: {input}"
                );
            }
        }
    }
}

#[test]
fn the_gallery_is_read_strictly_with_no_warning() {
    for path in files_under("grammar/textbook") {
        assert_eq!(reading(path.to_str().unwrap()), "strict", "{}", path.display());
    }
}

#[test]
fn the_flag_comes_before_the_file_and_its_name() {
    let file = scratch("g.bnf", "%notation loose\nE -> E+E | n\n");
    let first = |flag: &[&str]| json(&[&["sets", &file.path], flag].concat())["first"]["E"].clone();
    assert_eq!(strings(&first(&[])), ["n"]);
    assert_eq!(strings(&first(&["--notation", "strict"])), ["E+E", "n"]);
    let piped =
        run_with(&["grammar", "transform", "-", "--notation", "lalrpop"], b"grammar; pub S = \"a\" S?;");
    assert_eq!((piped.status, piped.out.as_str()), (0, "S -> a S | a\n"));
}

#[test]
fn a_check_holds_the_warning_in_its_report() {
    let file = scratch("g.bnf", "S -> aSb | ab\n");
    assert_eq!(field(&json(&["check", &file.path])["diagnostics"], "code"), ["notation"]);
}

#[test]
fn sets_say_which_rules_they_leave_out() {
    let file = scratch("g.bnf", "S -> A a\nA -> b\nU -> A c\n");
    assert_eq!(
        grammar(&["sets", &file.path]).err,
        "note: FOLLOW leaves out the rules of `U`, which cannot be reached from `S`; a textbook's answer may count them\n"
    );
}
