//! Attribute grammars: the gallery's results, the checks, and the rule language.

use fastrand::Rng;
use serde_json::json;
use test_support::files::scratch;

use super::{check_text, field, grammar, json, on_text, strings};
use crate::support::{check, run};

fn eval(name: &str, input: &str) -> String {
    let ran = grammar(&["eval", name, "-e", input]);
    assert_eq!((ran.status, ran.err.as_str()), (0, ""), "{name}: {input}");
    ran.out.trim_end().to_owned()
}

#[test]
fn the_gallery_computes_what_the_books_do() {
    for (name, input, expected) in [
        ("@value", "(1+3)*2", "val = 8"),
        ("@value", "3*5+4", "val = 19"),
        ("@value", "-7/2", "val = -3.5"),
        ("@value-ll", "9-4-3", "val = 2"),
        ("@tree", "1+-2", "ptr = make_bin_op(\"+\", make_leaf(1), make_un_op(\"-\", make_leaf(2)))"),
        ("@count", "a, b, c", "c = 3"),
        ("@postfix", "9-5+2", "out = 9 5 - 2 +"),
        ("@declarations", "int p, q, r", "table = {\"p\": int, \"q\": int, \"r\": int}"),
        ("@boxes", "E sub 1 .val", "ht = 12.5"),
        ("@right-to-left", "p, q : real", "table = {\"p\": real, \"q\": real}"),
    ] {
        assert_eq!(eval(name, input), expected);
    }
}

#[test]
fn each_is_put_in_its_class() {
    for (name, is_s, is_l) in [
        ("@value", true, true),
        ("@value-ll", false, true),
        ("@declarations", false, true),
        ("@boxes", false, true),
        ("@right-to-left", false, false),
    ] {
        let attributes = &json(&["check", name])["attributes"];
        assert_eq!(
            (&attributes["s_attributed"], &attributes["l_attributed"]),
            (&json!(is_s), &json!(is_l)),
            "{name}"
        );
    }
    assert!(grammar(&["check", "@right-to-left"]).out.contains("line 5, `L.type := T.type`"));
}

#[test]
fn the_views_show_the_work() {
    let trace = json(&["eval", "@value", "-e", "3*5+4", "--view", "trace"]);
    assert!(trace["steps"].as_array().unwrap().iter().any(|step| step["values"] == json!(["15", "_", "4"])));
    assert!(
        grammar(&["eval", "@value-ll", "-e", "9-4-3", "--view", "tree"])
            .out
            .contains("TT   [st = 5; val = 2]")
    );
    let graph = json(&["eval", "@count", "-e", "a, b", "--view", "graph"]);
    assert_eq!(field(&graph["order"], "attribute"), ["1. L.c = 1", "2. L.c = 2"]);
    assert_eq!(graph["order"][1]["needs"], json!([1]));
}

#[test]
fn both_ways_build_the_same_tree() {
    let sentences = json(&["generate", "@tree", "--count", "40"]);
    strings(&sentences["sentences"])
        .into_iter()
        .for_each(|input| assert_eq!(eval("@tree", input), eval("@tree-ll", input)));
}

#[test]
fn types_accepts_a_sound_program_and_refuses_each_misuse() {
    let declarations = "c: char; i: integer; b: boolean; a: array [9] of ^char; r: record x: integer; end; f: integer * char -> boolean; ";
    let verdict = |statements: &str| eval("@types", &format!("{declarations}{statements}"));
    assert_eq!(verdict("c := a[i mod 9]^; while f(r.x, 'c') do if i < 3 then b := true"), "type = void");
    for misuse in [
        "i := c",
        "i := i mod c",
        "c := a[c]^",
        "i := i[1]",
        "i := i^",
        "i := r.y",
        "i := i.x",
        "b := f(i)",
        "b := i(i)",
        "if i then i := 1",
        "while c do i := 1",
        "i := z; i := 1",
        "i: char; c := c",
    ] {
        assert_eq!(verdict(misuse), "type = type_error", "{misuse}");
    }
}

fn core_expression(random: &mut Rng, depth: u32) -> String {
    let mut inner = || core_expression(&mut random.fork(), depth.saturating_sub(1));
    let (left, right) = if depth == 0 { Default::default() } else { (inner(), inner()) };
    match random.u8(if depth == 0 { 0..1 } else { 0..6 }) {
        0 => random.choice(["a", "b", "c", "d", "1", "2.5"]).unwrap().into(),
        1 => format!("{}({left})", random.choice(["float", "trunc", "-", ""]).unwrap()),
        2 => format!("{}({left})", random.choice(["float", "trunc"]).unwrap()),
        _ => format!("{left} {} {right}", random.choice(["+", "-", "*", "/"]).unwrap()),
    }
}

#[test]
fn calc_check_and_calc_tree_agree_with_the_real_checker() {
    let (mut random, mut seen) = (Rng::with_seed(1), std::collections::BTreeSet::new());
    for _ in 0..100 {
        let statement = |index| {
            let (name, value) =
                (random.choice(["a", "b", "c", "d"]).unwrap(), core_expression(&mut random, 3));
            let forms = [
                format!("int {name}"),
                format!("real {name}"),
                format!("read {name}"),
                format!("write {value}"),
                format!("{name} := {value}"),
            ];
            forms[random.usize(if index < 3 { 0..2 } else { 0..5 })].clone() + "\n"
        };
        let program: String = (0..8).map(statement).collect();
        let codes: Vec<&str> = check(&program).diagnostics().map(|error| error.code().as_str()).collect();
        assert_eq!(
            strings(&json(&["eval", "@calc-check", "-e", &program])["attributes"]["errors"]),
            codes,
            "{program}"
        );
        let tree = run(&["show", "tree", "-e", &program, "--format", "sexp"]).out;
        assert_eq!(
            strings(&json(&["eval", "@calc-tree", "-e", &tree])["attributes"]["errors"]),
            codes,
            "{tree}"
        );
        seen.extend(codes);
    }
    assert_eq!(seen.len(), 5);
}

#[test]
fn faulty_rules_are_located() {
    for (text, code, line, column) in [
        ("S -> a { S.v := 1 }\nS -> b", "missing-rule", 2, 6),
        ("S -> A A_1 { A.i := 1 }\nA -> a", "missing-rule", 1, 6),
        ("S -> a { S.v := 1; S.v := 2 }", "doubled-rule", 1, 20),
        ("S -> a { S.v := T.v }", "undefined", 1, 17),
        ("S -> a { S.v := S.w }", "undefined", 1, 17),
        ("S -> S a { S.v := 1 } | b", "invalid-grammar", 1, 12),
        ("S -> a { S.v = 1 }", "syntax", 1, 14),
        ("S -> A { A.i := A.s }\nA -> a { A.s := A.i }", "circular", 1, 10),
    ] {
        let first = &check_text("ag", text)["diagnostics"][0];
        assert!(
            first["code"] == code && first["line"] == line && first["column"] == column,
            "{text}: {first}"
        );
    }
}

#[test]
fn circularity_is_decided_exactly_and_for_each_tree() {
    assert!(grammar(&["check", "@circular"]).err.contains("A.s needs B.i needs A.s"));
    assert!(grammar(&["eval", "@circular", "-e", "b"]).err.contains("B.i needs A.s needs B.i"));
    // Merged, the two alternatives of A would make a cycle, but no tree has both.
    let crossed = "S -> A { A.i := A.t; A.j := A.s; S.v := A.s + A.t }\nA -> a { A.s := A.i; A.t := 1 }\nA -> b { A.s := 2; A.t := A.j }";
    assert_eq!(check_text("ag", crossed)["diagnostics"], json!([]));
    let sometimes = format!("{crossed}\nA -> c {{ A.s := A.j; A.t := 0 }}");
    assert_eq!(field(&check_text("ag", &sometimes)["diagnostics"], "code"), ["circular"]);
    assert_eq!(on_text("eval", "ag", &sometimes, &["-e", "b"]).out, "v = 4\n");
    assert_eq!(on_text("eval", "ag", &sometimes, &["-e", "c"]).status, 1);
}

#[test]
fn too_many_combinations_only_may_be_circular() {
    let uses: String =
        (0..24).map(|n| format!(" A_{n} {{ A_{n}.i := A_{n}.t; A_{n}.j := A_{n}.s }}")).collect();
    let text = format!(
        "S -> {uses} {{ S.v := A_0.s }}\nA -> a {{ A.s := A.i; A.t := 1 }}\nA -> b {{ A.s := 2; A.t := A.j }}"
    );
    let report = on_text("check", "ag", &text, &[]);
    assert!(report.status == 0 && report.err.contains("may be circular"), "{report:?}");
    assert_eq!(on_text("eval", "ag", &text, &["-e", &"a".repeat(24)]).out, "v = 1\n");
}

#[test]
fn the_rule_language_has_its_operations() {
    for (expr, expected) in [
        ("1 + 2 * 3 ^ 2 - 7 mod 4", "16"),
        ("[floor(2.5), max(1, 2), min(1, 2), -0, 1 / 4]", "[2, 2, 1, 0, 0.25]"),
        ("if 1 < 2 and not \"b\" <= \"a\" or 1 / 0 == 1 then yes else 1 / 0", "yes"),
        ("array(10, int)[1] == int and tag(array(1)) == \"array\" and [a] <> [b]", "true"),
        ("[len(\"é\" + \"b\"), len([1] + [2, 3]), has([1], 1), has({}, \"k\")]", "[2, 3, true, false]"),
        (
            "[keys(put({\"b\": 1}, \"a\", 2)), {\"k\": x.text}[\"k\"], str([1]) + \"!\"]",
            "[[\"a\", \"b\"], \"x\", \"[1]!\"]",
        ),
    ] {
        assert_eq!(
            on_text("eval", "ag", &format!("S -> x {{ S.v := {expr} }}"), &["-e", "x"]).out,
            format!("v = {expected}\n")
        );
    }
}

#[test]
fn a_failing_rule_points_at_the_rule_and_the_input() {
    let report = grammar(&["eval", "@value", "-e", "2 + 1/0"]);
    assert!(
        report.status == 1 && report.err.contains("value.ag:9:31") && report.err.contains("<text>:1:5"),
        "{report:?}"
    );
    assert!(on_text("eval", "ag", "S -> x { S.v := x.val }", &["-e", "x"]).err.contains("spells no number"));
    assert!(grammar(&["eval", "@declarations", "-e", "int p, p"]).err.contains("p is declared twice"));
}

#[test]
fn a_hundred_thousand_items_need_no_recursion() {
    let names = scratch(
        "names",
        format!("int {}", (0..100_000).map(|index| format!("v{index}")).collect::<Vec<_>>().join(",")),
    );
    assert_eq!(grammar(&["eval", "@declarations", &names.path]).out.matches(": int").count(), 100_000);
    let sum = scratch("sum", vec!["1"; 100_000].join("+"));
    assert_eq!(grammar(&["eval", "@value-ll", &sum.path]).out, "val = 100000\n");
    assert_eq!(grammar(&["eval", "@tree-ll", &sum.path]).out.matches("make_leaf").count(), 100_000);
}
