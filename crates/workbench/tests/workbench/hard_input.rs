//! A grammar that explodes gets the right result or a clear refusal.

use test_support::texts::exponential_grammar;

use crate::grammar_file::{file, gallery};

/// Rules by which `A0` is `2^levels` times the last nonterminal, which has no rule yet.
fn doubling(levels: usize) -> String {
    (0..levels).map(|level| format!("A{level} -> A{0} A{0}\n", level + 1)).collect()
}

#[test]
fn an_example_too_long_to_show_is_left_out() {
    let ran = file("bnf", doubling(80) + "A80 -> a | a").run("check");
    assert!(ran.status == 1 && ran.err.contains("there is no example"), "{ran:?}");
}

#[test]
fn grammars_that_explode_are_refused() {
    let doubling: String =
        (0..60).map(|level| format!("#[inline] A{level} = A{0} A{0};\n", level + 1)).collect();
    for (extension, text) in [
        ("lalrpop", "grammar; M<T> = { T, M<(T T)> }; pub S = M<\"a\">;".to_owned()),
        ("lalrpop", format!("grammar; pub S = {};", "\"a\"? ".repeat(40))),
        ("lalrpop", format!("grammar; pub S = A0; {doubling} A60 = \"a\";")),
        ("lalrpop", format!("grammar; pub S = {}", "(".repeat(100_000))),
        ("ebnf", format!("S -> a{}", "*".repeat(100_000))),
        ("ag", format!("S -> a {{ S.v := {}1 }}", "-".repeat(100_000))),
        ("bnf", exponential_grammar(24)),
    ] {
        let ran = file(extension, &text).run("check");
        assert!(ran.status == 1 && ran.err.contains("error[limit]"), "{}: {ran:?}", &text[..40]);
    }
}

#[test]
fn many_empty_rules_are_no_loop() {
    let grammar = file("bnf", format!("S -> A0 x\n{}A8 -> ε", doubling(8)));
    for method in ["lalr1", "ll1"] {
        let ran = grammar.run_on(&format!("parse --method {method} --format sexp"), "x");
        assert_eq!((ran.status, ran.out.matches("A8").count()), (0, 256), "{}", ran.err);
    }
}

#[test]
fn a_sentence_too_long_to_generate_is_refused_by_its_limit() {
    let ran = file("bnf", doubling(70) + "A70 -> a").run("generate --cover --format json");
    let error: serde_json::Value = serde_json::from_str(&ran.err).unwrap();
    assert_eq!(
        error["message"],
        "this needs more than the limit of 100,000 nodes in a generated sentence's tree"
    );
}

#[test]
fn a_hundred_thousand_items_need_no_recursion() {
    let names: Vec<String> = (0..100_000).map(|index| format!("v{index}")).collect();
    let table = gallery("declarations").run_on("eval", &format!("int {}", names.join(","))).out;
    assert_eq!(table.matches(": int").count(), 100_000);
    let sum = vec!["1"; 100_000].join("+");
    assert_eq!(gallery("value-ll").run_on("eval", &sum).out, "val = 100000\n");
    assert_eq!(gallery("tree-ll").run_on("eval", &sum).out.matches("make_leaf").count(), 100_000);
}

#[test]
fn very_many_undefined_start_symbols_are_refused() {
    let rules: String = (0..20_000).map(|index| format!("rule{index}: ;\n")).collect();
    let ran = file("y", format!("%start {}\n%%\n{rules}", "start ".repeat(20_000))).run("check");
    assert!(ran.status == 1 && ran.err.contains("`start` is not defined"), "{ran:?}");
}

#[test]
fn raw_strings_may_be_long_and_their_lookalikes_many() {
    let long = format!("R\"({})\"", "}\n".repeat(20_000));
    for code in [long, "R\"(\" ".repeat(5_000)] {
        let ran = file("y", format!("%%\ns: 'a' {{ {code} }};")).run("check");
        assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    }
}
