use index_vec::index_vec;

use super::*;
use crate::analysis::testing::{EXPRESSIONS, LL_EXPRESSIONS, analyse};
use crate::model::method::Method;
use crate::read::testing::{grammar, terms};

const EFFORT: Effort = Effort { short_terminals: 20_000, steps: 1_000_000, tries_unchanged: true };

fn comparison(texts: [&str; 2], effort: Effort) -> (Comparison, String) {
    let analyses = texts.map(analyse);
    let tables = analyses.each_ref().map(|analysis| Table::complete(analysis, Method::Lalr1).unwrap());
    let comparison = compare(tables.each_ref(), effort);
    let text = comparison.text(analyses.each_ref().map(|analysis| &*analysis.grammar), ["one", "other"]);
    (comparison, text)
}

fn report(one: &str, other: &str) -> String {
    comparison([one, other], EFFORT).1
}

fn show(grammar: &Grammar, sentence: &[TermId]) -> String {
    sentence.iter().map(|&term| grammar.terminals[term].as_str()).collect::<Vec<_>>().join(" ")
}

/// The sorted sentences of each length up to `longest`.
fn short_sentences(text: &str, longest: usize) -> Vec<Vec<String>> {
    let grammar = &analyse(text).grammar;
    let contexts = routes::contexts(grammar);
    let mut source = ShortSentences::new(grammar, &contexts, 10_000);
    let next = |_| {
        let mut sentences: Vec<_> =
            source.next_length().unwrap().iter().map(|each| show(grammar, each)).collect();
        sentences.sort();
        sentences
    };
    (0..=longest).map(next).collect()
}

fn placements_of(name: &str, text: &str) -> Vec<String> {
    let grammar = &analyse(text).grammar;
    let contexts = routes::contexts(grammar);
    let mut placements = Placements::new(grammar, &contexts);
    let all = placements.of(grammar.find(name).unwrap(), &index_vec![false; grammar.productions.len()]);
    all.map(|placement| show(grammar, &placements.sentence(placement).unwrap())).collect()
}

#[test]
fn balanced_brackets_come_in_catalan_numbers() {
    let by_length = short_sentences("S -> ( ) | ( S ) | S S", 8);
    assert_eq!(by_length.iter().map(Vec::len).collect::<Vec<_>>(), [0, 0, 1, 0, 2, 0, 5, 0, 14]);
    assert_eq!(by_length[4], ["( ( ) )", "( ) ( )"]);
}

#[test]
fn cycles_and_ambiguity_repeat_no_short_sentence() {
    let by_length = short_sentences("S -> A | S S | a\nA -> S | b", 2);
    assert_eq!(by_length, [vec![], vec!["a", "b"], vec!["a a", "a b", "b a", "b b"]]);
}

#[test]
fn an_empty_alternative_gives_a_sentence_of_one_length_only() {
    assert_eq!(short_sentences("S -> a S | ε", 2), [[""], ["a"], ["a a"]]);
    let by_length = short_sentences("S -> ( S ) S | ε", 6);
    assert_eq!(by_length.iter().map(Vec::len).collect::<Vec<_>>(), [1, 0, 1, 0, 2, 0, 5]);
}

#[test]
fn each_production_is_placed_at_each_use() {
    let text = "S -> a X b | c X\nX -> x | y Y\nY -> z | z z";
    assert_eq!(placements_of("X", text), ["a x b", "a y z b", "c x", "c y z"]);
    assert_eq!(placements_of("Y", text), ["c y z", "c y z z"]);
}

#[test]
fn placements_go_through_unit_productions() {
    let text = "S -> a X\nX -> Y | x x\nY -> y | w w w";
    assert_eq!(placements_of("X", text), ["a y", "a x x", "a y", "a w w w"]);
}

#[test]
fn terminals_pair_by_pattern_then_name_then_example() {
    let one = grammar("%token num /[0-9]+/\n%token id /[a-z]+/\n%token hash /#+/\nS -> num id hash +");
    let other = grammar("%token marks /#+!?/\n%token id /[a-z_]+/\n%token int /[0-9]+/\nS -> marks id int");
    let alphabets = Alphabets::new([&one, &other]);
    assert_eq!(alphabets.translate(0, &terms(&one, "num id hash")), Some(terms(&other, "int id marks")));
    assert_eq!(alphabets.translate(1, &terms(&other, "int")), Some(terms(&one, "num")));
    assert_eq!(alphabets.translate(0, &terms(&one, "num +")), None);
    assert_eq!(alphabets.unlike([&one, &other]), terms(&one, "id hash"));
}

#[test]
fn a_production_is_changed_by_its_symbols_or_their_associativity() {
    let one = grammar("%left +\n%left *\nE -> E + E | E * E | n | ( E )");
    let other = grammar("%left +\n%right *\nE -> n | E * E | E + E");
    assert_eq!(changed(&one, &other).raw, [false, true, false, true]);
}

#[test]
fn equal_languages_say_what_was_tried() {
    // Uses times productions: 2 × 2 for the first `S`, 2 × 1 for the second, and 1 × 2 for `T`.
    assert_eq!(
        report("S -> a S b | a b", "S -> a T\nT -> S b | b"),
        "no difference was found, which is no proof that there is none. Tried:
  - all sentences of up to 40 tokens (20 sentences)
  - each alternative in each place where it can stand (8 placements)\n"
    );
    assert!(comparison([EXPRESSIONS, LL_EXPRESSIONS], EFFORT).0.is_convincing());
}

#[test]
fn the_shortest_difference_is_found_on_either_side() {
    let all = "S -> a S | a";
    let odd = "S -> a a S | a";
    assert_eq!(report(all, odd), "one accepts this, and other does not:\n    a a\n");
    assert_eq!(report(odd, all), "other accepts this, and one does not:\n    a a\n");
    assert_eq!(report(all, "S -> a S | ε"), "other accepts the empty sentence, and one does not\n");
}

#[test]
fn a_token_that_one_side_lacks_is_named() {
    let expected = "one accepts this, and other does not:\n    a b\nother has no token for `b`\n";
    assert_eq!(report("S -> a | a b", "S -> a"), expected);
}

#[test]
fn precedence_can_take_a_sentence_away() {
    let bare = "E -> E < E | n";
    let expected = "other accepts this, and one does not:\n    n < n < n\n";
    assert_eq!(report(&format!("%nonassoc <\n{bare}"), bare), expected);
}

#[test]
fn placements_find_a_difference_past_the_short_sentences() {
    let long = ["b"; 45].join(" ");
    assert_eq!(
        report(&format!("S -> a | {long}"), &format!("S -> a | {long} b")),
        format!(
            "one accepts this, and other does not:\n    {long}
it is the shortest that was found; the two agree on all sentences of up to 40 tokens (1 sentence)\n"
        )
    );
}

#[test]
fn running_out_of_steps_convinces_of_nothing() {
    let (comparison, _) = comparison([EXPRESSIONS, LL_EXPRESSIONS], Effort { steps: 10, ..EFFORT });
    assert!(!comparison.found_difference());
    assert!(!comparison.is_convincing());
}
