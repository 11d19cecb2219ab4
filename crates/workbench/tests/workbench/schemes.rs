//! Translation schemes, and their two forms that run during a parse: markers and the translator.

use std::process::Command;

use test_support::files::{Scratch, scratch};
use test_support::process::{compile, finish};

use super::{grammar, json, strings};

fn eval(name: &str, input: &str) -> (i32, String) {
    let ran = grammar(&["eval", name, "-e", input]);
    (ran.status, ran.out)
}

fn sentences(name: &str) -> Vec<String> {
    strings(&json(&["generate", name, "--count", "12"])["sentences"]).into_iter().map(String::from).collect()
}

fn translator(name: &str) -> Scratch {
    compile(&grammar(&["descent", "--translate", name]).out)
}

fn translate(translator: &Scratch, input: &str) -> (i32, String) {
    let ran = finish(&mut Command::new(&translator.path), input.as_bytes());
    (ran.status, ran.out)
}

#[test]
fn the_gallery_prints_what_the_books_do() {
    for (name, input, expected) in [
        ("@postfix-scheme", "9-5+2", "95-2+\n"),
        ("@prefix-scheme", "3*5+4", "+*354\n"),
        ("@value-scheme", "9-(5-2)", "6\n"),
    ] {
        assert_eq!(eval(name, input), (0, expected.into()), "{name}");
    }
}

#[test]
fn each_temporary_of_three_address_code_is_fresh() {
    let code =
        grammar(&["eval", "@three-address", "-e", "a := b * -c + b * -c; d := a / 2", "--attribute", "code"]);
    assert_eq!(
        code.out,
        "t1 := -c\nt2 := b * t1\nt3 := -c\nt4 := b * t3\nt5 := t2 + t4\na := t5\nt6 := a / 2\nd := t6\n"
    );
}

#[test]
fn markers_keep_the_results_and_let_an_lr_parser_run_the_rules() {
    for name in ["@postfix-scheme", "@value-scheme"] {
        assert_eq!(grammar(&["eval", name, "-e", "1+2", "--view", "trace"]).status, 2, "{name}");
        let marked = scratch("marked.ag", grammar(&["transform", name, "--markers"]).out);
        assert_eq!(json(&["check", &marked.path])["diagnostics"], serde_json::json!([]), "{name}");
        assert_eq!(grammar(&["eval", &marked.path, "-e", "1+2", "--view", "trace"]).status, 0, "{name}");
        for sentence in sentences(name) {
            assert_eq!(eval(&marked.path, &sentence), eval(name, &sentence), "{name}: {sentence}");
        }
    }
}

#[test]
fn a_compiled_translator_prints_what_eval_prints() {
    for name in ["@postfix-scheme", "@value-scheme", "@value-ll", "@tree-ll"] {
        let translator = translator(name);
        for sentence in sentences(name) {
            assert_eq!(translate(&translator, &sentence), eval(name, &sentence), "{name}: {sentence}");
        }
        assert_eq!(translate(&translator, "1 +"), (1, String::new()), "{name}");
    }
}

#[test]
fn a_translator_has_every_operation_and_predicate() {
    let rules = scratch(
        "operations.ag",
        r#"%token n /[0-9]+/
           S -> n {
             require n.val <> 3 else "three"
             S.a := [1 + 2 * n.val ^ 2 - 7 mod 4, floor(2.5), max(1, n.val), min(1, 2), -0, 1 / (n.val - 4)]
             S.b := if 1 < 2 and not "b" <= "a" or 1 / 0 == 1 then yes else 1 / 0
             S.c := array(10, int)[1] == int and tag(array(1)) == "array" and [a] <> [b]
             S.d := [len("é" + "b\n"), len([1] + [2, 3]), has([1], 1), has({}, "k"), "\"" + str([1]) + "\n"]
             S.e := [keys(put({"b": 1}, "a", 2)), {"k": n.text}["k"], put({"b": 1}, "a", [2])]
           }"#,
    );
    let translator = translator(&rules.path);
    for (input, status) in [("2", 0), ("3", 1), ("4", 1)] {
        let translated = translate(&translator, input);
        assert_eq!((translated.0, &translated), (status, &eval(&rules.path, input)), "{input}");
    }
}
