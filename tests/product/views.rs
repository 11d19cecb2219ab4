//! `calc-lr show`, and pictures.

use regex::Regex;
use serde_json::{Value, json};
use test_support::files::read;

use crate::support::{run, run_shell};

fn show(view: &str, text: &str, format: &str) -> String {
    run(&["show", view, "-e", text, "--format", format]).out
}

#[test]
fn each_phase_is_shown() {
    assert_eq!(show("tree", "(1+3)*2", "sexp"), "(* (+ 1 3) 2)\n");
    assert_eq!(show("postfix", "9-5+2", "text"), "9 5 - 2 +\n");
    assert_eq!(
        show("tree", "int a write -a", "text"),
        "program\n├─ int\n│  └─ a\n└─ write\n   └─ -\n      └─ a\n"
    );
    assert_eq!(
        show("parse-tree", "x", "sexp"),
        "(Expr (Conjunction (Negation (Sum (Term (Factor (Operand (Place x))))))))\n"
    );
    let tokens: Value = serde_json::from_str(&show("tokens", "int\n é", "json")).unwrap();
    assert_eq!(tokens["tokens"][1], json!({"kind": "Id", "text": "é", "line": 2, "column": 2}));
    let code = show("bytecode", "int a\nwrite a * a", "text");
    assert!(Regex::new(r"MulInt +r1, r0, r0 +2 \| write a \* a").unwrap().is_match(&code), "{code}");
}

#[test]
fn a_trace_gives_the_line_of_each_reduction() {
    let grammar = read("grammar/calc.lalrpop");
    let line = 1 + grammar.lines().position(|line| line.contains("<Sum> \"+\" <Term>")).unwrap();
    assert!(
        show("trace", "1+2", "text")
            .lines()
            .any(|step| step.contains("Sum → Sum + Term") && step.ends_with(&format!("calc.lalrpop:{line}")))
    );
}

#[test]
fn a_program_with_errors_is_shown_as_far_as_it_goes() {
    let ran = run(&["show", "types", "-e", "int a  if true then real a  write a + q end  write a"]);
    for decoration in
        ["write   [table = {a: real}]", "q   [type = error; error[undefined]", "write   [table = {a: int}]"]
    {
        assert!(ran.out.contains(decoration), "{}", ran.out);
    }
    for view in ["tokens", "trace", "parse-tree", "tree", "types", "postfix", "bytecode", "page"] {
        let ran = run(&["show", view, "-e", "write 77  write )"]);
        assert!(
            ran.status == 1 && ran.out.contains("77") && ran.err.contains("error[syntax]"),
            "{view}: {ran:?}"
        );
    }
}

#[test]
fn the_picture_in_the_readme_is_what_its_command_draws() {
    let readme = read("README.md");
    let command = readme.lines().find_map(|line| line.strip_suffix(" > docs/flow.svg")).unwrap();
    assert_eq!(run_shell(command).out, read("docs/flow.svg"));
}

#[test]
fn no_boxes_overlap_or_leave_the_picture() {
    let number = r#""([-\d.]+)""#;
    let size = format!("width={number} height={number}");
    let rect = Regex::new(&format!("<rect x={number} y={number} width={number} height={number}")).unwrap();
    for arguments in [
        &["show", "types", "examples/sort.calc"][..],
        &["grammar", "states", "@mini-triangle"],
        &["grammar", "eval", "@boxes", "-e", "a sub b c", "--view", "graph"],
        &["grammar", "eval", "@three-address", "-e", "a := b * -c", "--view", "flow"],
        &["grammar", "states", "@mini-triangle", "--around", "3"],
    ] {
        let svg = run(&[arguments, &["--format", "svg"]].concat()).out;
        let [width, height] = Regex::new(&size)
            .unwrap()
            .captures(&svg)
            .unwrap()
            .extract()
            .1
            .map(|value| value.parse::<f32>().unwrap());
        let boxes: Vec<[f32; 4]> = rect
            .captures_iter(&svg)
            .map(|found| found.extract().1.map(|value| value.parse().unwrap()))
            .collect();
        assert!(boxes.len() > 5);
        for (index, &[x, y, w, h]) in boxes.iter().enumerate() {
            assert!(x >= -0.1 && y >= -0.1 && x + w < width && y + h < height, "{arguments:?}");
            assert!(
                boxes[..index]
                    .iter()
                    .all(|&[ox, oy, ow, oh]| x >= ox + ow || ox >= x + w || y >= oy + oh || oy >= y + h),
                "{arguments:?}"
            );
        }
    }
}
