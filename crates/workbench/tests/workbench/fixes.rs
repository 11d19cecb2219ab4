//! `grammar check --fix`.

use std::process::Command;

use test_support::files::{files_under, read, scratch};
use test_support::process::finish;

use crate::grammar_file::{GrammarFile, file};
use crate::random::Rules;

/// Each case with this extension whose report shows a fix, with its fixes made.
fn fixed_cases(extension: &str) -> Vec<GrammarFile> {
    let cases = files_under("tests/cases/conflicts").into_iter();
    let texts = cases.filter(|case| case.extension().unwrap() == extension).map(read);
    let fix = |text: String| {
        let fixed = file(extension, &text).fixed().expect(&text);
        assert_eq!(fixed.run("check").status, 0, "{text}");
        fixed
    };
    texts.filter(|text| text.contains("`--fix` makes it")).map(fix).collect()
}

#[test]
fn the_fixes_that_the_cases_show_leave_no_conflict() {
    for extension in ["lalrpop", "y", "bnf", "ebnf"] {
        assert!(fixed_cases(extension).len() >= 2, "{extension}");
    }
}

#[test]
#[ignore = "needs bison"]
fn bison_takes_each_fixed_file() {
    for GrammarFile(source) in fixed_cases("y") {
        let input = scratch("g.y", source.text());
        let parser = format!("{}.c", input.path);
        let arguments = ["-Werror=conflicts-sr", "-Werror=conflicts-rr", "-o", &parser, &input.path];
        let ran = finish(Command::new("bison").args(arguments), b"");
        assert_eq!(ran.status, 0, "{}{}", source.text(), ran.err);
    }
}

#[test]
fn a_fix_keeps_the_language_of_a_random_grammar() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut fixed = 0;
    for _ in 0..300 {
        let rules = Rules::random(&mut random);
        let Some(GrammarFile(source)) = file("bnf", rules.text()).fixed() else { continue };
        let text = source.text();
        // Precedence would have to be followed to list the sentences.
        if text != rules.text() && !text.contains('%') {
            let after = Rules::read(&text.replace("->\n", "-> \n"));
            assert_eq!(after.sentences(6), rules.sentences(6), "{}\n{text}", rules.text());
            fixed += 1;
        }
    }
    assert!(fixed > 10, "{fixed}");
}

#[test]
fn a_new_conflict_does_not_take_the_place_of_an_expected_one() {
    let text = "%expect 1\n%token IF ELSE TRY CATCH\n%%\ns: IF s | IF s ELSE s | t;\nt: TRY t | TRY t CATCH t | 'x';\n";
    let report = file("y", text).fixed().unwrap().json("check");
    assert_eq!((&report["ok"], &report["counts"]["shift_reduce"]), (&true.into(), &0.into()));
}
