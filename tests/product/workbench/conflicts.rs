//! A conflict as JSON. The reports themselves are cases, under `tests/cases/grammars/conflicts`.

use serde_json::json;

use super::{field, grammar, json, on_text, strings};

#[test]
fn operators_without_precedence_are_one_cause() {
    let report = json(&["check", "@ambiguous-expr"]);
    let [conflict] = &report["conflicts"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!(
        (&conflict["kind"], &conflict["lookahead"], &conflict["ambiguous"]),
        (&json!("shift/reduce"), &json!("+"), &json!(true))
    );
    assert_eq!(strings(&conflict["example"]), ["id", "+", "id", "+", "id"]);
}

#[test]
fn a_conflict_of_merging_is_not_called_ambiguous() {
    assert_eq!(grammar(&["check", "@not-lalr"]).status, 0);
    let conflict = &json(&["check", "@not-lalr", "--method", "lalr1"])["conflicts"][0];
    assert_eq!((&conflict["kind"], &conflict["ambiguous"]), (&json!("reduce/reduce"), &json!(false)));
    assert_eq!(conflict["sentences"], json!([["a", "c", "d"], ["b", "c", "d"]]));
    let rules = r#"grammar; pub S = { "a" A "d", "b" B "d", "a" B "e", "b" A "e" }; A = "c"; B = "c";"#;
    assert_eq!(on_text("check", "lalrpop", rules, &[]).status, 0);
    assert_eq!(on_text("check", "lalrpop", &format!("#[LALR] {rules}"), &[]).status, 1);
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
