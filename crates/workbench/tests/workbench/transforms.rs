//! `transform` keeps the language, and `descent` recognises it.

use std::process::Command;

use calc_lr_workbench::service::OutputFormat;
use test_support::process::{compile, finish};
use test_support::texts::damage;

use crate::grammar_file::{file, gallery, open};
use crate::random::Rules;

#[test]
fn new_rules_get_the_names_that_books_give_them() {
    let expected = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n";
    assert_eq!(gallery("expr").run("transform --remove-left-recursion").out, expected);
    assert_eq!(
        gallery("dangling-else").run("transform --left-factor").out,
        "S -> if c then S S' | x\nS' -> else S | ε\n"
    );
    assert_eq!(
        file("bnf", "S -> A \"|\" | B\nA -> a | ε\nB -> b B\nC -> c")
            .run("transform --inline A --remove-useless")
            .out,
        "S -> a \"|\" | \"|\"\n"
    );
}

#[test]
fn the_language_is_unchanged_and_no_left_recursion_remains() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut recursive = 0;
    let steps = ["--remove-left-recursion", "--left-factor", "--remove-useless"];
    for chosen in [&steps[..1], &steps[..], &steps[1..]].into_iter().cycle().take(300) {
        let rules = Rules::random(&mut random);
        let ran = file("bnf", rules.text()).run(&format!("transform {}", chosen.join(" ")));
        if ran.status != 0 {
            assert!(
                ran.err.contains("no sentence") && rules.sentences(5).is_empty(),
                "{}{ran:?}",
                rules.text()
            );
            continue;
        }
        let result = Rules::read(&ran.out);
        assert_eq!(result.sentences(4), rules.sentences(4), "{}became\n{}", rules.text(), ran.out);
        if chosen[0] == steps[0] {
            assert!(!result.is_left_recursive(), "{}became\n{}", rules.text(), ran.out);
            recursive += usize::from(rules.is_left_recursive());
        }
    }
    assert!(recursive > 80, "{recursive}");
}

#[test]
fn the_plain_form_of_any_grammar_keeps_its_tokens() {
    let notation = open("tests/grammars/notation.lalrpop");
    for grammar in [gallery("calc"), gallery("relaxed-json"), gallery("calc-check"), notation] {
        let plain = file("bnf", grammar.run("transform").out);
        assert_eq!(plain.run("transform").status, 0);
        for (from, to) in [(&grammar, &plain), (&plain, &grammar)] {
            let ran = to.coverage(&from.generate("--cover"), 0.0, OutputFormat::Text);
            assert_eq!((ran.status, ran.err.as_str()), (0, ""), "{} to {}", from.0.name(), to.0.name());
        }
    }
}

#[test]
fn a_compiled_recogniser_agrees_with_the_parser() {
    let triangle =
        file("bnf", gallery("mini-triangle").run("transform --remove-left-recursion --left-factor").out);
    let repeats =
        file("ebnf", "%token é /\\p{Greek}+/\nself -> (Self | é)+ [ ; ]\nSelf -> \"(\" self (, self)* \")\"");
    let mut random = fastrand::Rng::with_seed(1);
    for (name, grammar) in
        [("triangle", &triangle), ("repeats", &repeats), ("json", &gallery("relaxed-json"))]
    {
        let program = compile(&grammar.run("descent").out);
        let mut refused = 0;
        for sentence in grammar.generate("--count 25") {
            let damaged = damage(&sentence, &[",", "(", ";", "]", "x", "?"], &mut random);
            for input in [sentence, damaged] {
                let is_accepted = finish(&mut Command::new(&program.path), input.as_bytes()).status == 0;
                assert_eq!(is_accepted, grammar.accepts(&input), "{name}: {input}");
                refused += usize::from(!is_accepted);
            }
        }
        assert!((5..=25).contains(&refused), "{name}: {refused}");
    }
    assert!(repeats.run("descent").out.contains("loop {"));
}
