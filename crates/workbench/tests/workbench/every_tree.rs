//! `grammar parse --all`.

use std::collections::BTreeSet;

use serde_json::Value;
use test_support::json::list;

use crate::grammar_file::{file, gallery};
use crate::random::Rules;

#[test]
fn a_sum_of_four_has_five_trees() {
    let ran = gallery("ambiguous-expr").run_on("parse --all --format sexp", "id + id + id + id");
    let trees: BTreeSet<String> = ran
        .out
        .lines()
        .map(|tree| tree.replace("(E id)", "n").replace("E ", "").replace(" + ", ""))
        .collect();
    assert_eq!(Vec::from_iter(trees), ["(((nn)n)n)", "((n(nn))n)", "((nn)(nn))", "(n((nn)n))", "(n(n(nn)))"]);
}

#[test]
fn random_sentences_have_as_many_trees_as_a_plain_count_finds() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut ambiguous = 0;
    for _ in 0..150 {
        let rules = Rules::random(&mut random);
        let Some(sentence) = random.choice(rules.sentences(4)) else { continue };
        let grammar = file("bnf", rules.text());
        let input = sentence.chars().flat_map(|letter| [letter, ' ']).collect::<String>();
        let found = grammar.json_on("parse --all --max-trees 9", &input);
        let trees: BTreeSet<String> = list(&found["trees"]).iter().map(Value::to_string).collect();
        let count = rules.count_trees(&sentence, 10);
        assert_eq!(
            (trees.len(), found["more"] == true),
            (count.min(9), count > 9),
            "{}{sentence}",
            rules.text()
        );
        ambiguous += usize::from(count > 1);
    }
    assert!(ambiguous > 30, "{ambiguous}");
}
