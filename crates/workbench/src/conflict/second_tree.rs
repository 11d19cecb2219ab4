//! Looks for an ambiguity by parsing: it varies a conflict's examples, and asks the general parser for their trees.
//! That finds what the search from the items misses when many tiers lie between them.

use super::example::Example;
use super::outline::Outline;
use crate::analysis::{Augmented, Move, Table};
use crate::model::grammar::TermId;
use crate::parse::general::{GeneralParser, Outcome};

const MOST_VARIANTS: usize = 400;
/// How many alternatives are tried in the place of one phrase, and how much longer each may be.
const MOST_ALTERNATIVES: usize = 16;
const MOST_GROWTH: u64 = 12;
const MOST_TREES: usize = 6;
const MOST_STEPS: usize = 20_000;

/// Two trees of one sentence, marked where a parser first treats them differently, that `is_wanted` takes.
pub(super) fn search(
    table: &Table,
    examples: &[Example; 2],
    is_wanted: impl Fn(&[Example; 2]) -> bool,
    budget: &mut usize,
) -> Option<[Example; 2]> {
    let grammar = &table.analysis.grammar;
    let mut sentences: Vec<Vec<TermId>> =
        examples.iter().flat_map(|example| variants(grammar, example)).collect();
    sentences.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    sentences.dedup();
    sentences.into_iter().find_map(|sentence| {
        let mut steps = MOST_STEPS.min(*budget);
        *budget -= steps;
        let outcome = GeneralParser::new(table, &mut steps).parse(sentence.into_iter().map(Some), false);
        *budget += steps;
        let Ok(Outcome::Accepted(packed, root)) = outcome else { return None };
        let trees: Vec<Vec<Move>> =
            packed.trees(root, MOST_TREES).take_while(|moves| moves.len() < MOST_STEPS).collect();
        let mut pairs = trees.iter().flat_map(|one| trees.iter().map(move |other| [one, other]));
        pairs.find_map(|[one, other]| {
            let parting = one.iter().zip(other).take_while(|(left, right)| left == right).count();
            let pair = (one != other).then(|| {
                Some([Example::of_moves(grammar, one, parting)?, Example::of_moves(grammar, other, parting)?])
            });
            pair.flatten().filter(&is_wanted)
        })
    })
}

/// The sentence itself, and with each phrase at or after the point replaced by another of its rule.
fn variants(grammar: &Augmented, example: &Example) -> Vec<Vec<TermId>> {
    let (outline, sentence) = (Outline::new(example), example.sentence());
    let own_start = outline.range(outline.mark()).start;
    let phrases =
        example.forest.preorder(example.root).filter(|&node| outline.range(node).start >= own_start);
    let replacements = phrases.filter_map(|node| Some((outline.range(node), outline.head(node)?))).flat_map(
        |(range, head)| {
            let most = range.len() as u64 + MOST_GROWTH;
            let bodies = grammar.productions_of(head).map(|production| grammar.body(production));
            bodies
                .filter(move |body| grammar.shortest.length(body) <= most)
                .take(MOST_ALTERNATIVES)
                .map(move |body| (range.clone(), body))
        },
    );
    let varied = replacements.map(|(range, body)| {
        [
            &sentence[..range.start],
            &grammar.shortest_for_examples().sentence(grammar, body),
            &sentence[range.end..],
        ]
        .concat()
    });
    [sentence.clone()].into_iter().chain(varied).take(MOST_VARIANTS).collect()
}
