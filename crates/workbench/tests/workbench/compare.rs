//! `grammar compare`.

use calc_lr_workbench::Source;
use calc_lr_workbench::service::OutputFormat;
use test_support::json::strings;

use crate::grammar_file::{GrammarFile, file, gallery};
use crate::random::Rules;

fn named(name: &str, text: &str) -> GrammarFile {
    GrammarFile(Source::new(name, text).unwrap())
}

#[test]
fn the_sentence_is_a_shortest_that_only_one_accepts() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut different = 0;
    while different < 60 {
        let one = Rules::random(&mut random);
        let mut other = Rules(one.0.clone());
        other.0[random.usize(..one.0.len())].body.push(random.choice(["a", "b", "S"]).unwrap().into());
        let languages = [&one, &other].map(|rules| rules.sentences(5));
        let shortest = languages[0].symmetric_difference(&languages[1]).map(String::len).min();
        let Some(shortest) = shortest else { continue };
        if languages.iter().any(|language| language.is_empty()) {
            continue;
        }
        let difference =
            &named("one.bnf", &one.text()).comparison(&named("other.bnf", &other.text()))["difference"];
        let sentence = strings(&difference["sentence"]).concat();
        assert_eq!(sentence.len(), shortest, "{}\n{}", one.text(), other.text());
        assert_eq!(
            languages.map(|language| language.contains(&sentence)),
            ["one.bnf", "other.bnf"].map(|name| difference["accepted_by"] == name)
        );
        different += 1;
    }
}

#[test]
fn one_language_in_two_notations_has_no_difference() {
    let bnf = file("bnf", "S -> a | S , a");
    let lalrpop = file("lalrpop", r#"grammar; pub S = ("a" ",")* "a";"#);
    let comparison = bnf.comparison(&lalrpop);
    // One sentence of each odd length.
    assert_eq!((&comparison["tried"]["length"], &comparison["tried"]["sentences"]), (&40.into(), &20.into()));
    assert_eq!(bnf.compare(&lalrpop, OutputFormat::Text).status, 0);
}

#[test]
fn a_sentence_lost_deep_in_a_real_grammar_is_found() {
    let calc = gallery("calc");
    let narrowed = file("lalrpop", calc.0.text().replace("<Direction> <Expr>", "<Direction> <Conjunction>"));
    let difference = &calc.comparison(&narrowed)["difference"];
    let sentence = strings(&difference["sentence"]);
    assert!(
        difference["refused_by"] == narrowed.0.name()
            && ["for", "or"].iter().all(|word| sentence.contains(word)),
        "{difference}"
    );
}

#[test]
fn start_symbols_are_paired_by_name() {
    let one = named("one.lalrpop", r#"grammar; pub S = "a"; pub T = "b"; pub U = "a";"#);
    let other = file("lalrpop", r#"grammar; pub T = { "b", "b" "a" }; pub S = "a";"#);
    let comparison = one.comparison(&other);
    assert_eq!(strings(&comparison["starts"]), ["T", "T"]);
    assert_eq!(strings(&comparison["difference"]["sentence"]), ["b", "a"]);
    assert_eq!(
        one.compare(&other, OutputFormat::Text).err,
        "note: one.lalrpop is not compared from `U`; `--start` chooses one\n"
    );
}
