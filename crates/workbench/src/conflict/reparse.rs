//! Looks for an ambiguity by parsing: it varies a conflict's examples, and asks the general parser for their trees.
//! That finds what the search from the items misses when many tiers lie between them.

use super::example::{Example, common_prefix};
use super::tree::Tree;
use crate::analysis::{Augmented, Move, Table};
use crate::model::grammar::TermId;
use crate::parse::general::GeneralParser;

const MAX_VARIANTS: usize = 400;
/// How many alternatives are tried in the place of one phrase, and how much longer each may be.
const MAX_ALTERNATIVES: usize = 16;
const MAX_GROWTH: u64 = 12;
const MAX_TREES: usize = 6;
const MAX_STEPS: usize = 20_000;

/// Two trees of one sentence, that `is_wanted` takes. Their point is where a parser first treats them differently.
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
        let mut steps = MAX_STEPS.min(*budget);
        *budget -= steps;
        let outcome = GeneralParser::new(table, &mut steps).trees(&sentence);
        *budget += steps;
        let Ok(Some((packed, root))) = outcome else { return None };
        let trees: Vec<Vec<Move>> =
            packed.trees(root, MAX_TREES).take_while(|moves| moves.len() < MAX_STEPS).collect();
        let mut pairs = trees.iter().flat_map(|one| trees.iter().map(move |other| [one, other]));
        pairs.find_map(|[one, other]| {
            if one == other {
                return None;
            }
            let decision = common_prefix(one, other);
            let examples =
                [Example::of_moves(grammar, one, decision)?, Example::of_moves(grammar, other, decision)?];
            is_wanted(&examples).then_some(examples)
        })
    })
}

/// The sentence itself, and copies in which one phrase, from the conflicting item on, takes another alternative.
fn variants(grammar: &Augmented, example: &Example) -> Vec<Vec<TermId>> {
    let tree = Tree::new(example);
    let sentence = example.sentence();
    let item_start = tree.range(tree.item_node()).start;
    let mut variants = vec![sentence.clone()];
    for node in tree.nodes().filter(|&node| tree.range(node).start >= item_start) {
        let Some(head) = tree.head(node) else { continue };
        let range = tree.range(node);
        let bodies = grammar.productions_of(head).map(|production| grammar.body(production));
        let short = bodies.filter(|body| grammar.shortest.length(body) <= range.len() as u64 + MAX_GROWTH);
        for body in short.take(MAX_ALTERNATIVES) {
            let phrase = grammar.shortest_for_examples().sentence(grammar, body);
            variants.push([&sentence[..range.start], &phrase, &sentence[range.end..]].concat());
            if variants.len() == MAX_VARIANTS {
                return variants;
            }
        }
    }
    variants
}
