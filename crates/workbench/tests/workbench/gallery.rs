//! The results that textbooks give for the gallery's parsing grammars.

use serde_json::json;
use test_support::json::{field, strings};

use crate::grammar_file::{GrammarFile, file, gallery};

fn classes(grammar: &GrammarFile) -> String {
    let classes = &grammar.json("check")["classes"];
    let held = ["lr0", "slr1", "lalr1", "lr1", "ll1"].into_iter().filter(|class| classes[class] == true);
    held.collect::<Vec<_>>().join(" ")
}

fn reductions(name: &str, input: &str) -> Vec<String> {
    let trace = gallery(name).json_on("trace", input);
    field(&trace["steps"], "action")
        .into_iter()
        .filter_map(|action| action.strip_prefix("reduce "))
        .map(str::to_owned)
        .collect()
}

#[test]
fn each_grammar_is_in_its_classes() {
    for (name, expected) in [
        ("expr", "slr1 lalr1 lr1"),
        ("ambiguous-expr", ""),
        ("pairs", "lr0 slr1 lalr1 lr1 ll1"),
        ("parens", "lr0 slr1 lalr1 lr1 ll1"),
        ("pointers", "lalr1 lr1"),
        ("not-lalr", "lr1"),
        ("dangling-else", ""),
        ("blocks", "lr0 slr1 lalr1 lr1 ll1"),
        ("calls", "slr1 lalr1 lr1"),
        ("micro-english", "lr0 slr1 lalr1 lr1 ll1"),
        ("mini-triangle", "slr1 lalr1 lr1"),
    ] {
        assert_eq!(classes(&gallery(name)), expected, "{name}");
    }
}

#[test]
fn automata_have_the_textbook_sizes() {
    for (name, merged, canonical) in
        [("expr", 12, 22), ("pairs", 7, 10), ("parens", 6, 10), ("pointers", 10, 14), ("not-lalr", 13, 14)]
    {
        let size = |method| {
            gallery(name).json(&format!("table --method {method}"))["states"].as_array().unwrap().len()
        };
        assert_eq!((size("lalr1"), size("lr1")), (merged, canonical), "{name}");
    }
}

#[test]
fn pairs_is_numbered_and_parsed_as_in_the_book() {
    let first = &gallery("pairs").json("table")["states"][0];
    assert_eq!(
        (&first["action"], &first["goto"]),
        (&json!({"a": "s3", "b": "s4"}), &json!({"S": 1, "A": 2}))
    );
    assert_eq!(strings(&gallery("pairs").json("sets")["follow"]["A"]), ["a", "b", "$"]);
    assert_eq!(reductions("pairs", "a b b"), ["A → b", "A → a A", "A → b", "S → A A"]);
}

#[test]
fn expr_takes_five_shifts_and_eight_reductions() {
    let trace = gallery("expr").json_on("trace", "id + id * id");
    let initials: String = field(&trace["steps"], "action").iter().map(|action| &action[..1]).collect();
    assert_eq!(initials, "srrrssrrssrrra");
}

#[test]
fn handles_gives_the_sentential_forms() {
    let derivation = gallery("handles").json_on("trace --derivation", "a b b c d e");
    assert_eq!(
        field(&derivation["forms"], "form"),
        ["a b b c d e", "a A b c d e", "a A d e", "a A B e", "S"]
    );
    assert!(gallery("handles").run_on("trace --derivation", "abbcde").out.contains("a ⟨A b c⟩ d e"));
}

#[test]
fn sample_sentences_are_accepted() {
    assert!(gallery("lists").accepts("(a,(a,a))"));
    assert!(gallery("blocks").accepts("begin prog; prog; end"));
    assert!(gallery("micro-english").accepts("the cat sees a rat ."));
    assert!(gallery("mini-triangle").accepts("let var y: Integer in y := y+1 ! a comment"));
    assert!(gallery("relaxed-json").accepts("{ Things to buy: [1, 1.5x,], }"));
    assert!(gallery("not-lalr").accepts("b c d") && !gallery("lists").accepts("(a,)"));
}

#[test]
fn calls_groups_to_the_right() {
    let tree = gallery("calls").run_on("parse --format sexp", "a - b - c").out;
    assert_eq!(tree, "(Expr (Term (Factor a)) - (Expr (Term (Factor b)) - (Expr (Term (Factor c)))))\n");
}

#[test]
fn relaxed_json_takes_the_longest_token() {
    let kind = |text| gallery("relaxed-json").json_on("parse", text)["children"][0]["label"].clone();
    assert_eq!((kind("1.5"), kind("1.5x")), (json!("number"), json!("string")));
}

#[test]
fn transformations_make_them_ll1() {
    for (name, steps) in [
        ("expr", "--remove-left-recursion"),
        ("calls", "--left-factor"),
        ("mini-triangle", "--remove-left-recursion --left-factor"),
    ] {
        let result = file("bnf", gallery(name).run(&format!("transform {steps}")).out);
        assert!(classes(&result).ends_with("ll1"), "{name}");
    }
}
