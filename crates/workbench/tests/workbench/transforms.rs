//! `transform` keeps the language, and `descent` recognises it.

use std::process::Command;

use test_support::files::scratch;
use test_support::process::{compile, finish};
use test_support::texts::damage;

use super::random::Rules;
use super::{accepts, grammar, json, on_text, strings};

#[test]
fn new_rules_get_the_names_that_books_give_them() {
    let expected = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n";
    assert_eq!(grammar(&["transform", "@expr", "--remove-left-recursion"]).out, expected);
    assert_eq!(
        grammar(&["transform", "@dangling-else", "--left-factor"]).out,
        "S -> if c then S S' | x\nS' -> else S | ε\n"
    );
    let steps = ["--inline", "A", "--remove-useless"];
    assert_eq!(
        on_text("transform", "bnf", "S -> A \"|\" | B\nA -> a | ε\nB -> b B\nC -> c", &steps).out,
        "S -> a \"|\" | \"|\"\n"
    );
}

#[test]
fn the_language_is_unchanged_and_no_left_recursion_remains() {
    let (mut random, mut recursive) = (fastrand::Rng::with_seed(1), 0);
    let steps = ["--remove-left-recursion", "--left-factor", "--remove-useless"];
    for chosen in [&steps[..1], &steps[..], &steps[1..]].into_iter().cycle().take(300) {
        let rules = Rules::random(&mut random);
        let ran = on_text("transform", "bnf", &rules.text(), chosen);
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
    for name in ["@calc", "@relaxed-json", "@calc-check", "tests/grammars/notation.lalrpop"] {
        let plain = scratch("plain.bnf", grammar(&["transform", name]).out);
        assert_eq!(grammar(&["transform", &plain.path]).status, 0);
        for (from, to) in [(name, plain.path.as_str()), (&plain.path, name)] {
            let sentences = json(&["generate", from, "--cover"]);
            let inputs: Vec<&str> =
                strings(&sentences["sentences"]).into_iter().flat_map(|sentence| ["-e", sentence]).collect();
            let ran = grammar(&[&["coverage", to], &inputs[..]].concat());
            assert_eq!((ran.status, ran.err.as_str()), (0, ""), "{from} to {to}");
        }
    }
}

#[test]
fn a_compiled_recogniser_agrees_with_the_parser() {
    let triangle = scratch(
        "triangle.bnf",
        grammar(&["transform", "@mini-triangle", "--remove-left-recursion", "--left-factor"]).out,
    );
    let repeats = scratch(
        "repeats.ebnf",
        "%token é /\\p{Greek}+/\nself -> (Self | é)+ [ ; ]\nSelf -> \"(\" self (, self)* \")\"",
    );
    let mut random = fastrand::Rng::with_seed(1);
    for name in [triangle.path.as_str(), &repeats.path, "@relaxed-json"] {
        let program = compile(&grammar(&["descent", name]).out);
        let (generated, mut refused) = (json(&["generate", name, "--count", "25"]), 0);
        for sentence in strings(&generated["sentences"]) {
            for input in [sentence.to_owned(), damage(sentence, &[",", "(", ";", "]", "x", "?"], &mut random)]
            {
                let is_accepted = finish(&mut Command::new(&program.path), input.as_bytes()).status == 0;
                assert_eq!(is_accepted, accepts(name, &input), "{name}: {input}");
                refused += usize::from(!is_accepted);
            }
        }
        assert!((5..=25).contains(&refused), "{name}: {refused}");
    }
    assert!(grammar(&["descent", &repeats.path]).out.contains("loop {"));
}

#[test]
fn descent_refuses_a_grammar_that_is_not_ll1() {
    let ran = grammar(&["descent", "@expr"]);
    assert!(ran.status == 1 && ran.out.is_empty() && ran.err.contains("left-recursive"));
    assert!(ran.err.contains("calc-lr grammar transform @expr --remove-left-recursion --left-factor"));
}
