//! The results that textbooks give for the gallery's parsing grammars.

use serde_json::json;
use test_support::files::scratch;

use super::{accepts, field, grammar, json, strings};
use crate::support::run_shell;

fn classes(name: &str) -> String {
    let classes = &json(&["check", name])["classes"];
    let held = ["lr0", "slr1", "lalr1", "lr1", "ll1"].into_iter().filter(|class| classes[class] == true);
    held.collect::<Vec<_>>().join(" ")
}

fn reductions(name: &str, input: &str) -> Vec<String> {
    let trace = json(&["trace", name, "-e", input]);
    field(&trace["steps"], "action")
        .into_iter()
        .filter_map(|action| action.strip_prefix("reduce "))
        .map(str::to_owned)
        .collect()
}

#[test]
fn each_grammar_is_in_its_classes() {
    for (name, expected) in [
        ("@expr", "slr1 lalr1 lr1"),
        ("@ambiguous-expr", ""),
        ("@pairs", "lr0 slr1 lalr1 lr1 ll1"),
        ("@parens", "lr0 slr1 lalr1 lr1 ll1"),
        ("@pointers", "lalr1 lr1"),
        ("@not-lalr", "lr1"),
        ("@dangling-else", ""),
        ("@blocks", "lr0 slr1 lalr1 lr1 ll1"),
        ("@calls", "slr1 lalr1 lr1"),
        ("@micro-english", "lr0 slr1 lalr1 lr1 ll1"),
        ("@mini-triangle", "slr1 lalr1 lr1"),
    ] {
        assert_eq!(classes(name), expected, "{name}");
    }
}

#[test]
fn automata_have_the_textbook_sizes() {
    for (name, merged, canonical) in [
        ("@expr", 12, 22),
        ("@pairs", 7, 10),
        ("@parens", 6, 10),
        ("@pointers", 10, 14),
        ("@not-lalr", 13, 14),
    ] {
        let size = |method| json(&["table", name, "--method", method])["states"].as_array().unwrap().len();
        assert_eq!((size("lalr1"), size("lr1")), (merged, canonical), "{name}");
    }
}

#[test]
fn pairs_is_numbered_and_parsed_as_in_the_book() {
    let first = &json(&["table", "@pairs"])["states"][0];
    assert_eq!(
        (&first["action"], &first["goto"]),
        (&json!({"a": "s3", "b": "s4"}), &json!({"S": 1, "A": 2}))
    );
    assert_eq!(strings(&json(&["sets", "@pairs"])["follow"]["A"]), ["a", "b", "$"]);
    assert_eq!(reductions("@pairs", "a b b"), ["A → b", "A → a A", "A → b", "S → A A"]);
}

#[test]
fn expr_takes_five_shifts_and_eight_reductions() {
    let trace = json(&["trace", "@expr", "-e", "id + id * id"]);
    let initials: String = field(&trace["steps"], "action").iter().map(|action| &action[..1]).collect();
    assert_eq!(initials, "srrrssrrssrrra");
}

#[test]
fn handles_gives_the_sentential_forms() {
    let derivation = json(&["trace", "@handles", "-e", "a b b c d e", "--derivation"]);
    assert_eq!(
        field(&derivation["forms"], "form"),
        ["a b b c d e", "a A b c d e", "a A d e", "a A B e", "S"]
    );
    assert!(grammar(&["trace", "@handles", "-e", "abbcde", "--derivation"]).out.contains("a ⟨A b c⟩ d e"));
}

#[test]
fn sample_sentences_are_accepted() {
    assert!(accepts("@lists", "(a,(a,a))"));
    assert!(accepts("@blocks", "begin prog; prog; end"));
    assert!(accepts("@micro-english", "the cat sees a rat ."));
    assert!(accepts("@mini-triangle", "let var y: Integer in y := y+1 ! a comment"));
    assert!(accepts("@relaxed-json", "{ Things to buy: [1, 1.5x,], }"));
    assert!(accepts("@not-lalr", "b c d") && !accepts("@lists", "(a,)"));
}

#[test]
fn calls_groups_to_the_right() {
    let tree = grammar(&["parse", "@calls", "-e", "a - b - c", "--format", "sexp"]).out;
    assert_eq!(tree, "(Expr (Term (Factor a)) - (Expr (Term (Factor b)) - (Expr (Term (Factor c)))))\n");
}

#[test]
fn relaxed_json_takes_the_longest_token() {
    let kind = |text| json(&["parse", "@relaxed-json", "-e", text])["children"][0]["label"].clone();
    assert_eq!((kind("1.5"), kind("1.5x")), (json!("number"), json!("string")));
}

#[test]
fn transformations_make_them_ll1() {
    let both = ["--remove-left-recursion", "--left-factor"];
    for (name, steps) in [("@expr", &both[..1]), ("@calls", &both[1..]), ("@mini-triangle", &both[..])] {
        let result = scratch("result.bnf", grammar(&[&["transform", name], steps].concat()).out);
        assert!(classes(&result.path).ends_with("ll1"), "{name}");
    }
}

#[test]
fn every_grammar_suggests_a_command_that_works() {
    let list = json(&["list"]);
    for name in field(&list["grammars"], "name").into_iter().filter(|name| *name != "calc") {
        let text = grammar(&["list", name]).out;
        let command = text
            .lines()
            .find_map(|line| line.trim_start_matches(['#', '/']).strip_prefix(" Try: "))
            .unwrap_or_else(|| panic!("{name} suggests nothing"));
        let ran = run_shell(command);
        let shows_a_fault = ran.status == 1
            && command.contains("grammar check")
            && ["error[conflict]", "error[circular]"].iter().any(|code| ran.out.contains(code));
        assert!(
            command.contains(name) && !ran.out.is_empty() && (ran.status == 0 || shows_a_fault),
            "{command}: {ran:?}"
        );
    }
}
