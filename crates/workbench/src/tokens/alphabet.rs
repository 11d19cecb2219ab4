//! Sorts all characters into the few classes that a lexicon can tell apart, by partition refinement.

use calc_lr_base::id;
use calc_lr_base::text::is_hidden;
use foldhash::HashMap;
use index_vec::IndexVec;
use indexmap::{IndexMap, IndexSet};
use regex_syntax::hir::{Class, Hir, HirKind};

id!(ClassId);

/// Ranges of code points, each from its first to just past its last.
type Set = Vec<(u32, u32)>;

pub struct Alphabet {
    /// The first character of each run that is in one class, in order from U+0000.
    pub runs: Vec<(char, ClassId)>,
    /// Each class's most readable member. A class with a more readable one comes earlier.
    pub samples: IndexVec<ClassId, char>,
}

impl Alphabet {
    pub(super) fn new(patterns: &[Hir]) -> Self {
        let mut sets = IndexSet::new();
        patterns.iter().for_each(|pattern| collect_sets(pattern, &mut sets));
        // A piece is a range that no set divides, named by its first character.
        // Each ASCII character starts a piece, so that any can be a sample; so does the end of the surrogates.
        let edges =
            sets.iter().flatten().flat_map(|&(first, past)| [first, past]).chain(0..=0xA1).chain([0xE000]);
        let mut pieces: Vec<char> = edges.filter_map(char::from_u32).collect();
        pieces.sort_unstable();
        pieces.dedup();

        // Each set splits every group into the pieces that it holds and the others.
        let mut groups = vec![0usize; pieces.len()];
        let mut last_group = 0;
        for set in &sets {
            let mut split_off = HashMap::default();
            let index = |code: u32| pieces.partition_point(|&piece| u32::from(piece) < code);
            for piece in set.iter().flat_map(|&(first, past)| index(first)..index(past)) {
                groups[piece] = *split_off.entry(groups[piece]).or_insert_with(|| {
                    last_group += 1;
                    last_group
                });
            }
        }

        let mut by_ease: Vec<(char, usize)> = pieces.iter().copied().zip(groups.iter().copied()).collect();
        by_ease.sort_by_key(|&(piece, _)| awkwardness(piece));
        let mut samples = IndexMap::new();
        for (piece, group) in by_ease {
            samples.entry(group).or_insert(piece);
        }
        let classes = groups.iter().filter_map(|group| samples.get_index_of(group)).map(ClassId::new);
        let mut runs: Vec<(char, ClassId)> = pieces.into_iter().zip(classes).collect();
        runs.dedup_by_key(|run| run.1);
        Self { runs, samples: samples.into_values().collect() }
    }

    pub fn class_of(&self, character: char) -> ClassId {
        self.runs[self.runs.partition_point(|run| run.0 <= character) - 1].1
    }
}

fn awkwardness(character: char) -> u8 {
    match character {
        'a'..='z' | '0'..='9' => 0,
        '!'..='~' => 1,
        ' ' => 2,
        _ if !is_hidden(character) => 3,
        _ => 4,
    }
}

fn collect_sets(pattern: &Hir, sets: &mut IndexSet<Set>) {
    let range = |first: char, last: char| (u32::from(first), u32::from(last) + 1);
    match pattern.kind() {
        HirKind::Literal(literal) => {
            sets.extend(String::from_utf8_lossy(&literal.0).chars().map(|only| vec![range(only, only)]));
        }
        HirKind::Class(Class::Unicode(class)) => {
            sets.insert(class.iter().map(|part| range(part.start(), part.end())).collect());
        }
        HirKind::Class(Class::Bytes(class)) => {
            sets.insert(class.iter().map(|part| range(part.start().into(), part.end().into())).collect());
        }
        kind => kind.subs().iter().for_each(|inner| collect_sets(inner, sets)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_share_a_class_unless_a_pattern_tells_them_apart() {
        let alphabet =
            Alphabet::new(&["[a-z]+", "[0-9a-f]", "x"].map(|pattern| regex_syntax::parse(pattern).unwrap()));
        assert_eq!(String::from_iter(&alphabet.samples), "0agx!");
        let samples = "9fwyxé".chars().map(|character| alphabet.samples[alphabet.class_of(character)]);
        assert_eq!(String::from_iter(samples), "0aggx!");
    }
}
