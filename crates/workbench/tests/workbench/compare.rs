//! `grammar compare`.

use test_support::files::scratch;

use super::random::Rules;
use super::{grammar, json, strings};

#[test]
fn the_sentence_is_a_shortest_that_only_one_accepts() {
    let (mut random, mut different) = (fastrand::Rng::with_seed(1), 0);
    while different < 60 {
        let one = Rules::random(&mut random);
        let mut other = Rules(one.0.clone());
        other.0[random.usize(..one.0.len())].push(random.choice(["a", "b", "S"]).unwrap().into());
        let languages = [&one, &other].map(|rules| rules.sentences(5));
        let shortest = languages[0].symmetric_difference(&languages[1]).map(String::len).min();
        let Some(shortest) = shortest.filter(|_| languages.iter().all(|language| !language.is_empty()))
        else {
            continue;
        };
        let files = [&one, &other].map(|rules| scratch("g.bnf", rules.text()));
        let difference = &json(&["compare", &files[0].path, &files[1].path])["difference"];
        let sentence = strings(&difference["sentence"]).concat();
        assert_eq!(sentence.len(), shortest, "{}\n{}", one.text(), other.text());
        assert_eq!(
            languages.map(|language| language.contains(&sentence)),
            files.map(|file| difference["accepted_by"] == file.path)
        );
        different += 1;
    }
}

#[test]
fn one_language_in_two_notations_has_no_difference() {
    let (bnf, lalrpop) =
        (scratch("g.bnf", "S -> a | S , a"), scratch("g.lalrpop", r#"grammar; pub S = ("a" ",")* "a";"#));
    let comparison = json(&["compare", &bnf.path, &lalrpop.path]);
    // One sentence of each odd length.
    assert_eq!((&comparison["tried"]["length"], &comparison["tried"]["sentences"]), (&40.into(), &20.into()));
    assert_eq!(grammar(&["compare", &bnf.path, &lalrpop.path]).status, 0);
}

#[test]
fn a_sentence_lost_deep_in_a_real_grammar_is_found() {
    let text = std::fs::read_to_string("grammar/calc.lalrpop").unwrap();
    let narrowed = scratch("g.lalrpop", text.replace("<Direction> <Expr>", "<Direction> <Conjunction>"));
    let difference = &json(&["compare", "@calc", &narrowed.path])["difference"];
    let sentence = strings(&difference["sentence"]);
    assert!(
        difference["refused_by"] == narrowed.path && ["for", "or"].iter().all(|word| sentence.contains(word)),
        "{difference}"
    );
}

#[test]
fn start_symbols_are_paired_by_name() {
    let one = scratch("g.lalrpop", r#"grammar; pub S = "a"; pub T = "b"; pub U = "a";"#);
    let other = scratch("g.lalrpop", r#"grammar; pub T = { "b", "b" "a" }; pub S = "a";"#);
    let comparison = json(&["compare", &one.path, &other.path]);
    assert_eq!(strings(&comparison["starts"]), ["T", "T"]);
    assert_eq!(strings(&comparison["difference"]["sentence"]), ["b", "a"]);
    assert_eq!(
        grammar(&["compare", &one.path, &other.path]).err,
        format!("note: {} is not compared from `U`; `--start` chooses one\n", one.path)
    );
}
