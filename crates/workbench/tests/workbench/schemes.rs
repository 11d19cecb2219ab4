//! Translation schemes, and their two forms that run during a parse: markers and the translator.

use std::process::Command;

use test_support::files::Scratch;
use test_support::process::{compile, finish};

use crate::grammar_file::{GrammarFile, file, gallery};

fn eval(grammar: &GrammarFile, input: &str) -> (i32, String) {
    let ran = grammar.run_on("eval", input);
    (ran.status, ran.out)
}

fn translator(grammar: &GrammarFile) -> Scratch {
    compile(&grammar.run("descent --translate").out)
}

fn translate(translator: &Scratch, input: &str) -> (i32, String) {
    let ran = finish(&mut Command::new(&translator.path), input.as_bytes());
    (ran.status, ran.out)
}

#[test]
fn the_gallery_prints_what_the_books_do() {
    for (name, input, expected) in [
        ("postfix-scheme", "9-5+2", "95-2+\n"),
        ("prefix-scheme", "3*5+4", "+*354\n"),
        ("value-scheme", "9-(5-2)", "6\n"),
    ] {
        assert_eq!(eval(&gallery(name), input), (0, expected.into()), "{name}");
    }
}

#[test]
fn each_temporary_of_three_address_code_is_fresh() {
    let code = gallery("three-address").run_on("eval --attribute code", "a := b * -c + b * -c; d := a / 2");
    assert_eq!(
        code.out,
        "t1 := -c\nt2 := b * t1\nt3 := -c\nt4 := b * t3\nt5 := t2 + t4\na := t5\nt6 := a / 2\nd := t6\n"
    );
}

#[test]
fn markers_keep_the_results_and_let_an_lr_parser_run_the_rules() {
    for name in ["postfix-scheme", "value-scheme"] {
        assert_eq!(gallery(name).run_on("eval --view trace", "1+2").status, 2, "{name}");
        let marked = file("ag", gallery(name).run("transform --markers").out);
        assert_eq!(marked.json("check")["diagnostics"], serde_json::json!([]), "{name}");
        assert_eq!(marked.run_on("eval --view trace", "1+2").status, 0, "{name}");
        for sentence in gallery(name).generate("--count 12") {
            assert_eq!(eval(&marked, &sentence), eval(&gallery(name), &sentence), "{name}: {sentence}");
        }
    }
}

#[test]
fn a_compiled_translator_prints_what_eval_prints() {
    for name in ["postfix-scheme", "value-scheme", "value-ll", "tree-ll"] {
        let translator = translator(&gallery(name));
        for sentence in gallery(name).generate("--count 12") {
            assert_eq!(
                translate(&translator, &sentence),
                eval(&gallery(name), &sentence),
                "{name}: {sentence}"
            );
        }
        assert_eq!(translate(&translator, "1 +"), (1, String::new()), "{name}");
    }
}

#[test]
fn a_translator_has_every_operation_and_predicate() {
    let rules = file(
        "ag",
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
    let translator = translator(&rules);
    for (input, status) in [("2", 0), ("3", 1), ("4", 1)] {
        let translated = translate(&translator, input);
        assert_eq!((translated.0, &translated), (status, &eval(&rules, input)), "{input}");
    }
}
