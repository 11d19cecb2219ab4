//! The grammars that describe calc, as the workbench reads them, agree with the compiler.

use std::collections::BTreeSet;

use calc_lr::{Code, Source};
use fastrand::Rng;
use test_support::files::files_under;
use test_support::json::strings;
use test_support::texts::damage;

use crate::support::{check, grammar, json, run};

#[test]
fn it_is_lalr1_with_nothing_useless() {
    let report = json(&["check", "grammar/calc.lalrpop"]);
    assert!(
        report["method"] == "lalr1" && report["ok"] == true && report["diagnostics"] == serde_json::json!([]),
        "{report}"
    );
}

#[test]
fn the_regression_cases_use_every_alternative() {
    let cases: Vec<String> = files_under("tests/cases")
        .iter()
        .filter(|path| path.extension().is_some_and(|kind| kind == "calc"))
        .map(|path| path.display().to_string())
        .collect();
    let arguments: Vec<&str> =
        ["coverage", "grammar/calc.lalrpop"].into_iter().chain(cases.iter().map(String::as_str)).collect();
    let report = grammar(&arguments).out;
    assert!(report.ends_with("(100%)\n"), "add a case under tests/cases for each of these:\n{report}");
}

/// Whether the compiled parser needs recovery. An error production never gets "expected …".
fn needs_recovery(text: &str) -> bool {
    let parsed = calc_lr::parse(Source::new("generated.calc", text).unwrap());
    let mut errors = parsed.diagnostics();
    errors.any(|error| {
        error.code() == Code::ReservedWord
            || error.message().starts_with("expected")
            || error.message().contains("has no meaning")
    })
}

#[test]
fn the_workbench_and_the_compiled_parser_accept_the_same_programs() {
    let generated = json(&["generate", "@calc", "--count", "400", "--seed", "1"]);
    // Strings and numbers such as `2x` are not damaged. Those that are malformed get the same message whether or
    // not a production accepts them, so `needs_recovery` could not tell.
    let malformed =
        regex::Regex::new(r#"["'“”„‘’]|(^| )\.?[0-9][0-9.]*([eE][-+−]?[0-9]+)?([a-df-zA-Z_]|e( |$|[a-z]))"#)
            .unwrap();
    let sound = strings(&generated["sentences"]);
    let mut random = Rng::with_seed(1);
    let spares = ["x", "1", "(", ")", "end", "do", ":=", ",", "-", "int", "if", "@"];
    let damaged =
        sound.iter().filter(|text| !text.is_empty() && !malformed.is_match(text)).flat_map(|text| [text; 4]);
    let damaged: Vec<String> = damaged.map(|text| damage(text, &spares, &mut random)).collect();
    let programs: Vec<&str> = sound.into_iter().chain(damaged.iter().map(String::as_str)).collect();

    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<String> =
        (0..programs.len()).map(|index| format!("{}/{index}.calc", folder.path().display())).collect();
    for (path, text) in paths.iter().zip(&programs) {
        std::fs::write(path, text).unwrap();
    }
    let arguments: Vec<&str> = ["coverage", "@calc", "--format", "json"]
        .into_iter()
        .chain(paths.iter().map(String::as_str))
        .collect();
    let refusals = grammar(&arguments).err;
    assert!(
        (300..programs.len() - 400).contains(&refusals.lines().count()),
        "{} of {}",
        refusals.lines().count(),
        programs.len()
    );
    for (path, text) in paths.iter().zip(programs) {
        assert_eq!(refusals.contains(path), needs_recovery(text), "{text}");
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
    let mut random = Rng::with_seed(1);
    let mut seen = BTreeSet::new();
    for _ in 0..100 {
        let statement = |index| {
            let name = random.choice(["a", "b", "c", "d"]).unwrap();
            let value = core_expression(&mut random, 3);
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
