//! Precedence in tables, traces and sentences, and input for a Yacc grammar.

use serde_json::json;
use test_support::files::scratch;

use super::{accepts, field, grammar, json, json_on_text, on_text, strings};

#[test]
fn the_desk_calculator_groups_as_arithmetic_does() {
    let tree =
        grammar(&["parse", "@desk", "-e", "NUMBER - NUMBER - -NUMBER * NUMBER", "--format", "sexp"]).out;
    assert_eq!(
        tree,
        "(expr (expr (expr NUMBER) - (expr NUMBER)) - (expr (expr - (expr NUMBER)) * (expr NUMBER)))\n"
    );
    assert_eq!(grammar(&["eval", "@desk-value", "-e", "8-2-1*3"]).out, "val = 3\n");
    let report = json(&["check", "@desk"]);
    assert_eq!(report["counts"], json!({ "states": 16, "shift_reduce": 0, "reduce_reduce": 0 }));
    assert_eq!((&report["ok"], &report["classes"]["lr1"]), (&json!(true), &json!(false)));
}

#[test]
fn a_table_has_no_action_that_lost_and_no_state_that_only_it_led_to() {
    // The reduction of `x` wins over the shift of `b`, so `a b` is never read as the last alternative.
    let file = scratch("g.y", "%left 'b'\n%left 'a'\n%%\ns: x 'b' | 'a' 'b' 'c'; x: 'a';");
    let table = grammar(&["table", &file.path, "--format", "csv"]);
    assert_eq!(table.status, 0);
    assert_eq!(
        table.out.replace("\r\n", "\n"),
        "state,b,a,c,$,s,x\n0,,s3,,,1,2\n1,,,,acc,,\n2,s4,,,,,\n3,r3,,,,,\n4,,,,r1,,\n"
    );
    let trace = json(&["trace", &file.path, "-e", "a b"]);
    assert_eq!(
        field(&trace["steps"], "action"),
        ["shift 3", "reduce x → a", "shift 4", "reduce s → x b", "accept"]
    );
}

#[test]
fn nonassoc_refuses_a_chain_and_generate_prints_none() {
    let file = scratch("g.bnf", "%nonassoc <\nE -> E < E | ( E ) | n");
    assert!(accepts(&file.path, "(n < n) < n") && !accepts(&file.path, "n < n < n"));
    let generated = json(&["generate", &file.path, "--count", "30"]);
    assert_eq!(
        strings(&generated["sentences"]).into_iter().filter(|text| accepts(&file.path, text)).count(),
        30
    );
}

#[test]
fn a_line_end_is_a_token_unless_the_input_spells_it() {
    let file = scratch("g.y", "%token N\n%%\nlines: N | lines '\\n' N;");
    for input in ["N\nN", "N\nN\n", "N '\\n'\nN\n", "N \\n N"] {
        assert!(accepts(&file.path, input), "{input:?}");
    }
    assert!(!accepts(&file.path, "N N") && !accepts(&file.path, "NN"));
}

#[test]
fn a_file_with_no_sections_is_read_as_bnf() {
    assert_eq!(on_text("transform", "y", "S -> a S | b", &[]).out, "S -> a S | b\n");
    assert_eq!(on_text("transform", "txt", "%%\ns: 'a';", &["--notation", "yacc"]).out, "s -> a\n");
}

#[test]
fn coverage_counts_the_alternatives_that_were_written() {
    let report = json_on_text("coverage", "yy", "%%\ns: 'a' {} 'b'\n | 'c' ;", &["-e", "ab"]);
    let unused = json!([{ "line": 3, "column": 4, "rule": "s", "alternative": "'c'" }]);
    let expected = json!({ "used": 1, "total": 2, "percent": 50.0, "unused": unused });
    assert_eq!(report, expected);
}
