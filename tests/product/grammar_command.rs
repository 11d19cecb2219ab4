//! The arguments, files and streams of `calc-lr grammar`. The workbench's crate tests its results.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use test_support::files::scratch;
use test_support::json::{field, strings};
use test_support::texts::utf16;

use crate::support::{BINARY, grammar, json, run_shell, run_with};

#[test]
fn watch_checks_again_on_each_save() {
    let file = scratch("g.bnf", "S -> a");
    let mut child = Command::new(BINARY)
        .args(["grammar", "check", &file.path, "--watch", "--format", "json"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut reports = BufReader::new(child.stdout.take().unwrap()).lines();
    let first = reports.next().unwrap().unwrap();
    fs::write(&file.path, "S -> S S | a").unwrap();
    let second = reports.next().unwrap().unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(first.starts_with("{\"ok\":true") && second.starts_with("{\"ok\":false"));
}

#[test]
fn coverage_names_the_unused_alternatives() {
    let input = scratch("input", "id + id");
    let ran = grammar(&["coverage", "@expr", &input.path]);
    let expected = "grammar/textbook/expr.bnf:4: unused: T → T * F\ngrammar/textbook/expr.bnf:5: unused: F → ( E )\n4 of 6 alternatives used (66.6%)\n";
    assert_eq!((ran.status, ran.out.as_str()), (0, expected));
    assert_eq!(grammar(&["coverage", "@expr", &input.path, "--fail-under", "67"]).status, 1);
}

#[test]
fn a_fixed_file_keeps_its_encoding_and_line_ends() {
    let file = scratch("g.y", utf16("\u{feff}/* é */\r\n%token N\r\n%%\r\ne: e '+' e | N;\r\n"));
    assert_eq!(json(&["check", "--fix", &file.path])["ok"], true);
    assert_eq!(
        fs::read(&file.path).unwrap(),
        utf16("\u{feff}/* é */\r\n%token N\r\n%left '+'\r\n%%\r\ne: e '+' e | N;\r\n")
    );
}

#[test]
fn the_flag_comes_before_the_file_and_its_name() {
    let file = scratch("g.bnf", "%notation loose\nE -> E+E | n\n");
    let first = |flag: &[&str]| json(&[&["sets", &file.path], flag].concat())["first"]["E"].clone();
    assert_eq!(strings(&first(&[])), ["n"]);
    assert_eq!(strings(&first(&["--notation", "strict"])), ["E+E", "n"]);
    let piped =
        run_with(&["grammar", "transform", "-", "--notation", "lalrpop"], b"grammar; pub S = \"a\" S?;");
    assert_eq!((piped.status, piped.out.as_str()), (0, "S -> a S | a\n"));
}

#[test]
fn descent_refuses_a_grammar_that_is_not_ll1() {
    let ran = grammar(&["descent", "@expr"]);
    assert!(ran.status == 1 && ran.out.is_empty() && ran.err.contains("left-recursive"));
    assert!(ran.err.contains("calc-lr grammar transform @expr --remove-left-recursion --left-factor"));
}

#[test]
fn every_grammar_suggests_a_command_that_works() {
    let list = json(&["list"]);
    for name in field(&list["grammars"], "name").into_iter().filter(|name| *name != "calc") {
        let text = grammar(&["list", name]).out;
        let command = text
            .lines()
            .find_map(|line| line.trim_start_matches(['#', '/']).strip_prefix(" Try: "))
            .unwrap_or_else(|| panic!("{name} suggests nothing"));
        let ran = run_shell(command);
        let shows_an_error = ran.status == 1
            && command.contains("grammar check")
            && ["error[conflict]", "error[circular]"].iter().any(|code| ran.out.contains(code));
        assert!(
            command.contains(name) && !ran.out.is_empty() && (ran.status == 0 || shows_an_error),
            "{command}: {ran:?}"
        );
    }
}
