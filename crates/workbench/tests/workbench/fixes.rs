//! `grammar check --fix`.

use std::fs;
use std::process::Command;

use test_support::files::{Scratch, files_under, scratch};
use test_support::process::finish;
use test_support::texts::utf16;

use super::random::Rules;
use super::{grammar, json};

/// A copy of each case with this extension whose report shows a fix, after `--fix`.
fn mended_cases(extension: &str) -> Vec<Scratch> {
    let cases = files_under("tests/cases/grammars/conflicts")
        .into_iter()
        .filter(|case| case.extension().unwrap() == extension);
    let texts =
        cases.map(|case| fs::read_to_string(case).unwrap()).filter(|text| text.contains("`--fix` makes it"));
    let mend = |text: String| {
        let file = scratch(&format!("g.{extension}"), &text);
        assert_eq!(grammar(&["check", "--fix", &file.path]).status, 0, "{text}");
        file
    };
    texts.map(mend).collect()
}

#[test]
fn the_fixes_that_the_cases_show_leave_no_conflict() {
    for extension in ["lalrpop", "y", "bnf", "ebnf"] {
        assert!(mended_cases(extension).len() >= 2, "{extension}");
    }
}

#[test]
#[ignore = "needs bison"]
fn bison_takes_each_mended_file() {
    for Scratch { path, .. } in &mended_cases("y") {
        let arguments = ["-Werror=conflicts-sr", "-Werror=conflicts-rr", "-o", &format!("{path}.c"), path];
        let ran = finish(Command::new("bison").args(arguments), b"");
        assert_eq!(ran.status, 0, "{}{}", fs::read_to_string(path).unwrap(), ran.err);
    }
}

#[test]
fn a_fix_keeps_the_language_of_a_random_grammar() {
    let (mut random, mut mended) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..300 {
        let rules = Rules::random(&mut random);
        let file = scratch("g.bnf", rules.text());
        grammar(&["check", "--fix", &file.path]);
        let text = fs::read_to_string(&file.path).unwrap();
        // Precedence would have to be followed to list the sentences.
        if text != rules.text() && !text.contains('%') {
            let after = Rules::read(&text.replace("->\n", "-> \n"));
            assert_eq!(after.sentences(6), rules.sentences(6), "{}\n{text}", rules.text());
            mended += 1;
        }
    }
    assert!(mended > 10, "{mended}");
}

#[test]
fn a_mended_file_keeps_its_encoding_and_line_ends() {
    let file = scratch("g.y", utf16("\u{feff}/* é */\r\n%token N\r\n%%\r\ne: e '+' e | N;\r\n"));
    assert_eq!(json(&["check", "--fix", &file.path])["ok"], true);
    assert_eq!(
        fs::read(&file.path).unwrap(),
        utf16("\u{feff}/* é */\r\n%token N\r\n%left '+'\r\n%%\r\ne: e '+' e | N;\r\n")
    );
}

#[test]
fn a_new_conflict_does_not_take_the_place_of_an_expected_one() {
    let text = "%expect 1\n%token IF ELSE TRY CATCH\n%%\ns: IF s | IF s ELSE s | t;\nt: TRY t | TRY t CATCH t | 'x';\n";
    let file = scratch("g.y", text);
    let report = json(&["check", "--fix", &file.path]);
    assert_eq!((&report["ok"], &report["counts"]["shift_reduce"]), (&true.into(), &0.into()));
}
