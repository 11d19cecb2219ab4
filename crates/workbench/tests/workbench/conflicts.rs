//! A conflict as JSON. The reports themselves are cases, under `tests/cases/conflicts`.

use serde_json::json;
use test_support::json::{field, list, strings};

use crate::grammar_file::{file, gallery};
use crate::random::Rules;

#[test]
fn operators_without_precedence_are_one_cause() {
    let report = gallery("ambiguous-expr").json("check");
    let [conflict] = list(&report["conflicts"]) else { panic!("{report}") };
    assert_eq!(
        (&conflict["kind"], &conflict["lookahead"], &conflict["ambiguous"]),
        (&json!("shift/reduce"), &json!("+"), &json!(true))
    );
    assert_eq!(strings(&conflict["example"]), ["id", "+", "id", "+", "id"]);
}

#[test]
fn a_conflict_of_merging_is_not_called_ambiguous() {
    assert_eq!(gallery("not-lalr").run("check").status, 0);
    let conflict = &gallery("not-lalr").json("check --method lalr1")["conflicts"][0];
    assert_eq!((&conflict["kind"], &conflict["ambiguous"]), (&json!("reduce/reduce"), &json!(false)));
    assert_eq!(conflict["sentences"], json!([["a", "c", "d"], ["b", "c", "d"]]));
    let rules = r#"grammar; pub S = { "a" A "d", "b" B "d", "a" B "e", "b" A "e" }; A = "c"; B = "c";"#;
    assert_eq!(file("lalrpop", rules).run("check").status, 0);
    assert_eq!(file("lalrpop", format!("#[LALR] {rules}")).run("check").status, 1);
}

#[test]
fn ll1_conflicts_are_named() {
    let kinds = |text| field(&file("bnf", text).json("check --method ll1")["conflicts"], "kind").join(" ");
    assert_eq!(kinds("S -> a b | a c"), "first/first");
    assert_eq!(kinds("S -> A a\nA -> a | ε"), "first/follow");
    assert_eq!(kinds("S -> N S x | y\nN -> ε"), "left-recursion");
    assert_eq!(kinds("S -> x\nUnused -> a | a b"), "first/first");
}

#[test]
fn every_example_is_derivable_and_an_ambiguous_one_twice() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut ambiguous = 0;
    let mut other = 0;
    for method in ["lr1", "lalr1", "lr1", "slr1", "lr0", "ll1"].into_iter().cycle().take(360) {
        let rules = Rules::random(&mut random);
        let report = file("bnf", rules.text()).json(&format!("check --method {method}"));
        let conflicts = list(&report["conflicts"]);
        assert_eq!(conflicts.is_empty(), report["classes"][method] == true, "{}", rules.text());
        let is_all_useful = !report["diagnostics"].to_string().contains("\"code\":\"un");
        for conflict in conflicts {
            let derivations = list(&conflict["derivations"]);
            assert!(derivations.len() == 2 || !is_all_useful, "{}{conflict}", rules.text());
            let Some(first) = derivations.first() else { continue };
            assert_eq!(rules.derive(first), strings(&conflict["example"]), "{}", rules.text());
            assert_eq!(rules.derive(&derivations[1]), strings(&conflict["sentences"][1]), "{}", rules.text());
            if conflict["ambiguous"] == true {
                assert!(
                    *first != derivations[1] && conflict["sentences"][0] == conflict["sentences"][1],
                    "{}",
                    rules.text()
                );
                ambiguous += 1;
            } else {
                other += 1;
            }
        }
    }
    assert!(ambiguous > 100 && other > 50, "{ambiguous} and {other}");
}
