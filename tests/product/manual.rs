//! What the documentation shows is what the product does.

use crate::support::{files_under, run, run_with, scratch};

/// The indented block after `heading` in a code's explanation.
fn block(explanation: &str, heading: &str) -> Option<String> {
    let lines = explanation.split_once(&format!("\n{heading}:\n\n"))?.1.lines();
    Some(lines.map_while(|line| line.strip_prefix("    ")).flat_map(|line| [line, "\n"]).collect())
}

fn codes_given(program: &str, input: &str) -> Vec<String> {
    let file = scratch("example.calc", program);
    let ran = run_with(&["--format", "json", &file.path], input.as_bytes());
    let code =
        |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["code"].as_str().unwrap().to_owned();
    ran.err.lines().map(code).collect()
}

#[test]
fn each_wrong_example_gives_its_code_and_each_mended_one_passes() {
    let cases: String =
        files_under("tests/cases").iter().map(|case| std::fs::read_to_string(case).unwrap()).collect();
    let codes = run(&["explain"]).out;
    assert!(codes.lines().count() >= 19);
    for code in codes.lines() {
        let explanation = run(&["explain", code]).out;
        let input = block(&explanation, "Input").unwrap_or_default();
        assert_eq!(codes_given(&block(&explanation, "Wrong").unwrap(), &input), [code]);
        assert_eq!(codes_given(&block(&explanation, "Mended").unwrap(), &input), [""; 0], "{code}");
        assert!(cases.contains(&format!("error[{code}]")), "no regression case gives {code}");
    }
}
