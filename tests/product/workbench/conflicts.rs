//! One report a cause, on the author's lines, with an example and a remedy.

use serde_json::json;

use super::{check_text, field, grammar, json, on_text, strings};
use crate::support::project;

#[test]
fn operators_without_precedence_are_one_cause() {
    let report = json(&["check", "@ambiguous-expr"]);
    let [conflict] = &report["conflicts"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!(
        (&conflict["kind"], &conflict["lookahead"], &conflict["ambiguous"]),
        (&json!("shift/reduce"), &json!("+"), &json!(true))
    );
    assert_eq!(strings(&conflict["example"]), ["id", "+", "id", "+", "id"]);
    let text = grammar(&["check", "@ambiguous-expr"]).err;
    assert!(
        text.contains("⟨E: ⟨E: id + id⟩ + id⟩")
            && text.contains("⟨E: id + ⟨E: id + id⟩⟩")
            && text.contains("precedence"),
        "{text}"
    );
}

#[test]
fn a_dangling_else_beside_operators_is_a_second_cause() {
    let report =
        check_text("bnf", "S -> if E then S | if E then S else S | x\nE -> E + E | E * E | E - E | n");
    let remedies = field(&report["conflicts"], "remedy");
    assert!(
        remedies.len() == 2 && remedies[0].contains("dangling `else`") && remedies[1].contains("precedence"),
        "{report}"
    );
}

#[test]
fn remedies_fit_the_other_usual_spellings() {
    for (text, remedy) in [
        ("E -> E op E | id\nop -> + | *", "precedence"),
        ("S -> i E t S S' | a\nS' -> e S | ε\nE -> b", "dangling"),
    ] {
        assert!(field(&check_text("bnf", text)["conflicts"], "remedy").concat().contains(remedy), "{text}");
    }
}

#[test]
fn a_conflict_of_merging_is_not_called_ambiguous() {
    assert_eq!(grammar(&["check", "@not-lalr"]).status, 0);
    let conflict = &json(&["check", "@not-lalr", "--method", "lalr1"])["conflicts"][0];
    assert_eq!((&conflict["kind"], &conflict["ambiguous"]), (&json!("reduce/reduce"), &json!(false)));
    assert_eq!(conflict["sentences"], json!([["a", "c", "d"], ["b", "c", "d"]]));
    assert!(conflict["remedy"].as_str().unwrap().contains("merging"));
    let rules = r#"grammar; pub S = { "a" A "d", "b" B "d", "a" B "e", "b" A "e" }; A = "c"; B = "c";"#;
    assert_eq!(on_text("check", "lalrpop", rules, &[]).status, 0);
    assert_eq!(on_text("check", "lalrpop", &format!("#[LALR] {rules}"), &[]).status, 1);
}

#[test]
fn inlining_is_offered_only_when_it_works() {
    let text = std::fs::read_to_string(project("tests/grammars/needs-inline.lalrpop")).unwrap();
    let conflict = &check_text("lalrpop", &text)["conflicts"][0];
    assert_eq!(conflict["sentences"], json!([["x", "Name", "fn"], ["x", "Name", "="]]));
    assert!(conflict["remedy"].as_str().unwrap().contains("`#[inline]` on `Visibility`"), "{conflict}");
    assert_eq!(check_text("lalrpop", &text.replace("\nVisibility", "\n#[inline] Visibility"))["ok"], true);

    let palindromes = &check_text("bnf", "S -> P\nP -> a P a | b P b | M\nM -> ε")["conflicts"][0];
    assert_eq!((&palindromes["ambiguous"], &palindromes["remedy"]), (&json!(false), &json!(null)));
}

#[test]
fn a_conflict_in_an_expansion_is_shown_where_it_was_written() {
    let text = "grammar;\nList<T> = { T, List<T> T };\npub S = {\n    List<\"a\"> \"a\"* \"b\",\n};";
    let report = check_text("lalrpop", text);
    let diagnostic = &report["conflicts"][0]["diagnostic"];
    assert!(
        report["conflicts"][0]["ambiguous"] == true && [json!(2), json!(4)].contains(&diagnostic["line"]),
        "{report}"
    );
}

#[test]
fn ll1_conflicts_are_named() {
    let kinds = |text| {
        let ran = on_text("check", "bnf", text, &["--method", "ll1", "--format", "json"]);
        field(&serde_json::from_str::<serde_json::Value>(&ran.out).unwrap()["conflicts"], "kind").join(" ")
    };
    assert_eq!(kinds("S -> a b | a c"), "first/first");
    assert_eq!(kinds("S -> A a\nA -> a | ε"), "first/follow");
    assert_eq!(kinds("S -> N S x | y\nN -> ε"), "left-recursion");
    assert_eq!(kinds("S -> x\nUnused -> a | a b"), "first/first");
}
