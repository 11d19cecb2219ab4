//! Precedence in tables, traces and sentences, and input for a Yacc grammar.

use calc_lr_workbench::service::OutputFormat;
use serde_json::{Value, json};
use test_support::json::field;

use crate::grammar_file::{file, gallery};

#[test]
fn the_desk_calculator_groups_as_arithmetic_does() {
    let tree = gallery("desk").run_on("parse --format sexp", "NUMBER - NUMBER - -NUMBER * NUMBER").out;
    assert_eq!(
        tree,
        "(expr (expr (expr NUMBER) - (expr NUMBER)) - (expr (expr - (expr NUMBER)) * (expr NUMBER)))\n"
    );
    assert_eq!(gallery("desk-value").run_on("eval", "8-2-1*3").out, "val = 3\n");
    let report = gallery("desk").json("check");
    assert_eq!(report["counts"], json!({ "states": 16, "shift_reduce": 0, "reduce_reduce": 0 }));
    assert_eq!((&report["ok"], &report["classes"]["lr1"]), (&json!(true), &json!(false)));
}

#[test]
fn a_table_has_no_action_that_lost_and_no_state_that_only_it_led_to() {
    // The reduction of `x` wins over the shift of `b`, so `a b` is never read as the last alternative.
    let grammar = file("y", "%left 'b'\n%left 'a'\n%%\ns: x 'b' | 'a' 'b' 'c'; x: 'a';");
    let table = grammar.run("table --format csv");
    assert_eq!(table.status, 0);
    assert_eq!(
        table.out.replace("\r\n", "\n"),
        "state,b,a,c,$,s,x\n0,,s3,,,1,2\n1,,,,acc,,\n2,s4,,,,,\n3,r3,,,,,\n4,,,,r1,,\n"
    );
    let trace = grammar.json_on("trace", "a b");
    assert_eq!(
        field(&trace["steps"], "action"),
        ["shift 3", "reduce x → a", "shift 4", "reduce s → x b", "accept"]
    );
}

#[test]
fn nonassoc_refuses_a_chain_and_generate_prints_none() {
    let grammar = file("bnf", "%nonassoc <\nE -> E < E | ( E ) | n");
    assert!(grammar.accepts("(n < n) < n") && !grammar.accepts("n < n < n"));
    assert_eq!(grammar.generate("--count 30").iter().filter(|text| grammar.accepts(text)).count(), 30);
}

#[test]
fn a_line_end_is_a_token_unless_the_input_spells_it() {
    let grammar = file("y", "%token N\n%%\nlines: N | lines '\\n' N;");
    for input in ["N\nN", "N\nN\n", "N '\\n'\nN\n", "N \\n N"] {
        assert!(grammar.accepts(input), "{input:?}");
    }
    assert!(!grammar.accepts("N N") && !grammar.accepts("NN"));
}

#[test]
fn a_file_with_no_sections_is_read_as_bnf() {
    assert_eq!(file("y", "S -> a S | b").run("transform").out, "S -> a S | b\n");
    assert_eq!(file("txt", "%%\ns: 'a';").run("transform --notation yacc").out, "s -> a\n");
}

#[test]
fn coverage_counts_the_alternatives_that_were_written() {
    let ran = file("yy", "%%\ns: 'a' {} 'b'\n | 'c' ;").coverage(&["ab".into()], 0.0, OutputFormat::Json);
    let unused = json!([{ "line": 3, "column": 4, "rule": "s", "alternative": "'c'" }]);
    let expected = json!({ "used": 1, "total": 2, "percent": 50.0, "unused": unused });
    assert_eq!(serde_json::from_str::<Value>(&ran.out).unwrap(), expected);
}
