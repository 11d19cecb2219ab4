//! The build script in the workbench's README, in a small LALRPOP project of its own.

use std::fs;

use test_support::docs::fenced_blocks;

use crate::copy::{PROJECT, build_report, shell};

const MAIN: &str = r#"lalrpop_util::lalrpop_mod!(sums, "/deep/sums.rs");
fn main() { println!("{:?}", sums::SumParser::new().parse("1 + 2 + 3").ok()); }"#;

const SUMS: &str = r#"grammar;
pub Sum: u32 = {
    <l:Sum> "+" <r:Number> => l + r,
    #[cfg(feature = "minus-sign")]
    <l:Sum> "-" <r:Sum> => l - r,
    Number,
};
Number: u32 = r"[0-9]+" => <>.parse().unwrap();
Spare = "?";
"#;

#[test]
#[ignore = "builds a project"]
fn one_call_gives_any_lalrpop_project_the_report() {
    let manifest = format!(
        r#"[package]
        name = "sums"
        edition = "2024"
        [features]
        minus-sign = []
        [dependencies]
        lalrpop-util = {{ version = "0.23", features = ["lexer", "unicode"] }}
        [build-dependencies]
        lalrpop = "0.23"
        calc-lr-workbench = {{ path = "{PROJECT}/crates/workbench" }}"#
    );
    let (_, script) = fenced_blocks(include_str!("../../crates/workbench/README.md")).next().unwrap();
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("src/deep")).unwrap();
    let files = [
        ("Cargo.toml", &manifest[..]),
        ("Cargo.lock", include_str!("../../Cargo.lock")),
        ("build.rs", script),
        ("src/main.rs", MAIN),
        ("src/deep/sums.lalrpop", SUMS),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }

    let printed = shell(folder.path(), "cargo run").out;
    let warning =
        "src/deep/sums.lalrpop:9:1: warning[unreachable]: `Spare` cannot be reached from a start symbol\n";
    assert!(printed.contains(warning) && printed.ends_with("Some(6)\n"), "{printed}");

    let report = build_report(shell(folder.path(), "cargo build --features minus-sign"));
    assert_eq!(
        report,
        shell(folder.path(), "calc-lr grammar check src/deep/sums.lalrpop --features minus-sign").out
    );
    assert!(report.contains("the grammar is ambiguous"), "{report}");
}
