//! Attribute grammars: the gallery's results, the checks, and the rule language.

use serde_json::json;
use test_support::json::{field, list};

use crate::grammar_file::{file, gallery};

fn eval(name: &str, input: &str) -> String {
    let ran = gallery(name).run_on("eval", input);
    assert_eq!((ran.status, ran.err.as_str()), (0, ""), "{name}: {input}");
    ran.out.trim_end().to_owned()
}

#[test]
fn the_gallery_computes_what_the_books_do() {
    for (name, input, expected) in [
        ("value", "(1+3)*2", "val = 8"),
        ("value", "3*5+4", "val = 19"),
        ("value", "-7/2", "val = -3.5"),
        ("value-ll", "9-4-3", "val = 2"),
        ("tree", "1+-2", "ptr = make_bin_op(\"+\", make_leaf(1), make_un_op(\"-\", make_leaf(2)))"),
        ("count", "a, b, c", "c = 3"),
        ("postfix", "9-5+2", "out = 9 5 - 2 +"),
        ("declarations", "int p, q, r", "table = {\"p\": int, \"q\": int, \"r\": int}"),
        ("boxes", "E sub 1 .val", "ht = 12.5"),
        ("right-to-left", "p, q : real", "table = {\"p\": real, \"q\": real}"),
    ] {
        assert_eq!(eval(name, input), expected);
    }
}

#[test]
fn each_is_put_in_its_class() {
    for (name, is_s, is_l) in [
        ("value", true, true),
        ("value-ll", false, true),
        ("declarations", false, true),
        ("boxes", false, true),
        ("right-to-left", false, false),
    ] {
        let attributes = &gallery(name).json("check")["attributes"];
        assert_eq!(
            (&attributes["s_attributed"], &attributes["l_attributed"]),
            (&json!(is_s), &json!(is_l)),
            "{name}"
        );
    }
    assert!(gallery("right-to-left").run("check").out.contains("line 5, `L.type := T.type`"));
}

#[test]
fn the_views_show_the_work() {
    let trace = gallery("value").json_on("eval --view trace", "3*5+4");
    assert!(list(&trace["steps"]).iter().any(|step| step["values"] == json!(["15", "_", "4"])));
    assert!(gallery("value-ll").run_on("eval --view tree", "9-4-3").out.contains("TT   [st = 5; val = 2]"));
    let graph = gallery("count").json_on("eval --view graph", "a, b");
    assert_eq!(field(&graph["order"], "attribute"), ["1. L.c = 1", "2. L.c = 2"]);
    assert_eq!(graph["order"][1]["needs"], json!([1]));
}

#[test]
fn both_ways_build_the_same_tree() {
    for input in gallery("tree").generate("--count 40") {
        assert_eq!(eval("tree", &input), eval("tree-ll", &input));
    }
}

#[test]
fn types_accepts_a_sound_program_and_refuses_each_type_error() {
    let declarations = "c: char; i: integer; b: boolean; a: array [9] of ^char; r: record x: integer; end; f: integer * char -> boolean; ";
    let verdict = |statements: &str| eval("types", &format!("{declarations}{statements}"));
    assert_eq!(verdict("c := a[i mod 9]^; while f(r.x, 'c') do if i < 3 then b := true"), "type = void");
    for ill_typed in [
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
        assert_eq!(verdict(ill_typed), "type = type_error", "{ill_typed}");
    }
}

#[test]
fn errors_in_rules_are_located() {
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
        let first = &file("ag", text).json("check")["diagnostics"][0];
        assert!(
            first["code"] == code && first["line"] == line && first["column"] == column,
            "{text}: {first}"
        );
    }
}

#[test]
fn circularity_is_decided_exactly_and_for_each_tree() {
    assert!(gallery("circular").run("check").err.contains("A.s needs B.i needs A.s"));
    assert!(gallery("circular").run_on("eval", "b").err.contains("B.i needs A.s needs B.i"));
    // Merged, the two alternatives of A would make a cycle, but no tree has both.
    let crossed = "S -> A { A.i := A.t; A.j := A.s; S.v := A.s + A.t }\nA -> a { A.s := A.i; A.t := 1 }\nA -> b { A.s := 2; A.t := A.j }";
    assert_eq!(file("ag", crossed).json("check")["diagnostics"], json!([]));
    let sometimes = format!("{crossed}\nA -> c {{ A.s := A.j; A.t := 0 }}");
    assert_eq!(field(&file("ag", &sometimes).json("check")["diagnostics"], "code"), ["circular"]);
    assert_eq!(file("ag", &sometimes).run_on("eval", "b").out, "v = 4\n");
    assert_eq!(file("ag", &sometimes).run_on("eval", "c").status, 1);
}

#[test]
fn too_many_combinations_only_may_be_circular() {
    let uses: String =
        (0..24).map(|n| format!(" A_{n} {{ A_{n}.i := A_{n}.t; A_{n}.j := A_{n}.s }}")).collect();
    let text = format!(
        "S -> {uses} {{ S.v := A_0.s }}\nA -> a {{ A.s := A.i; A.t := 1 }}\nA -> b {{ A.s := 2; A.t := A.j }}"
    );
    let report = file("ag", &text).run("check");
    assert!(report.status == 0 && report.err.contains("may be circular"), "{report:?}");
    assert_eq!(file("ag", &text).run_on("eval", &"a".repeat(24)).out, "v = 1\n");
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
            file("ag", format!("S -> x {{ S.v := {expr} }}")).run_on("eval", "x").out,
            format!("v = {expected}\n")
        );
    }
}

#[test]
fn a_failing_rule_points_at_the_rule_and_the_input() {
    let report = gallery("value").run_on("eval", "2 + 1/0");
    assert!(
        report.status == 1 && report.err.contains("value.ag:9:31") && report.err.contains("<text>:1:5"),
        "{report:?}"
    );
    assert!(file("ag", "S -> x { S.v := x.val }").run_on("eval", "x").err.contains("spells no number"));
    assert!(gallery("declarations").run_on("eval", "int p, p").err.contains("p is declared twice"));
}
