//! Looks for a sentence that only one of two grammars accepts. No method can prove that there is none, so a
//! comparison that finds none says what it tried.

mod alphabets;
mod placements;
mod report;
mod short;

use std::hash::BuildHasher;

use foldhash::HashSet;
use index_vec::IndexVec;

use crate::analysis::routes;
use crate::analysis::{Augmented, Table};
use crate::model::grammar::{Grammar, ProdId, Symbol, TermId};
use crate::parse::general::OutOfSteps;
use crate::parse::recogniser::Recogniser;
use alphabets::Alphabets;
use placements::Placements;
pub use report::Comparison;
use report::Difference;
use short::ShortSentences;

/// Past this length, short sentences add little to the placements.
const LONGEST_SHORT: usize = 40;

/// How much a comparison may do.
#[derive(Clone, Copy)]
pub struct Effort {
    /// In terminals written for short sentences, for each grammar.
    short_text: usize,
    /// Parser steps allowed for the short sentences, and as many again for the placements.
    steps: usize,
    /// If false, only the placements that involve a changed production are tried.
    tries_unchanged: bool,
}

impl Effort {
    pub const THOROUGH: Self = Self { short_text: 5_000_000, steps: 40_000_000, tries_unchanged: true };
    /// For an edit, whose grammar is mostly the same.
    pub(crate) const EDIT: Self = Self { short_text: 40_000, steps: 20_000_000, tries_unchanged: false };

    /// For one of `count` comparisons that together may do this much.
    pub fn shared_by(self, count: usize) -> Self {
        Self { short_text: self.short_text / count, steps: self.steps / count, ..self }
    }
}

/// Both tables must come from [`Table::complete`].
pub fn compare(tables: [&Table; 2], effort: Effort) -> Comparison {
    let grammars = tables.map(|table| &table.analysis.grammar);
    let alphabets = Alphabets::new(grammars.map(|grammar| &**grammar));
    let found = Comparison {
        unlike_tokens: alphabets.unlike(grammars.map(|grammar| &**grammar)),
        ..Comparison::default()
    };
    let mut comparer = Comparer {
        grammars,
        alphabets,
        recognisers: tables.map(Recogniser::new),
        steps: effort.steps,
        found,
    };
    let contexts = grammars.map(routes::contexts);
    // Either search may run out of steps. What it finished is recorded.
    if comparer.try_short(&contexts, effort).is_err() || comparer.found.difference.is_none() {
        comparer.steps = effort.steps;
        comparer.found.has_all_placements =
            comparer.try_placements(&contexts, effort).is_ok_and(|left_out| left_out == 0);
    }
    comparer.found
}

struct Comparer<'a> {
    grammars: [&'a Augmented; 2],
    alphabets: Alphabets,
    recognisers: [Recogniser<'a>; 2],
    steps: usize,
    found: Comparison,
}

impl Comparer<'_> {
    fn try_short(&mut self, contexts: &[routes::Routes; 2], effort: Effort) -> Result<(), OutOfSteps> {
        let mut sources =
            [0, 1].map(|side| ShortSentences::new(self.grammars[side], &contexts[side], effort.short_text));
        for length in 0..=LONGEST_SHORT {
            let [Some(one), Some(other)] = sources.each_mut().map(ShortSentences::next_length) else { break };
            let mut count = one.len();
            for sentence in one {
                self.try_sentence(0, sentence)?;
            }
            for sentence in other {
                if self.translated(1, sentence).is_none_or(|same| !one.contains(&same)) {
                    self.try_sentence(1, sentence)?;
                    count += 1;
                }
            }
            if self.found.difference.is_some() {
                break;
            }
            (self.found.longest_short, self.found.short_sentences) =
                (Some(length), self.found.short_sentences + count);
        }
        Ok(())
    }

    /// Returns how many had a sentence that was too long.
    fn try_placements(
        &mut self,
        contexts: &[routes::Routes; 2],
        effort: Effort,
    ) -> Result<usize, OutOfSteps> {
        let mut placements = [0, 1].map(|side| Placements::new(self.grammars[side], &contexts[side]));
        let is_changed = [0, 1].map(|side| changed(self.grammars[side], self.grammars[1 - side]));
        let (mut tried, mut left_out) = (HashSet::default(), 0);
        let rounds = [(true, 0), (true, 1), (false, 0), (false, 1)];
        for (is_wanted, side) in rounds.into_iter().filter(|round| round.0 || effort.tries_unchanged) {
            for place in self.grammars[side].nonterminals.indices() {
                for (placement, is_affected) in placements[side].of(place, &is_changed[side]) {
                    self.steps = self.steps.checked_sub(1).ok_or(OutOfSteps)?;
                    if is_affected != is_wanted {
                        continue;
                    }
                    let Some(sentence) = placements[side].sentence(placement) else {
                        left_out += 1;
                        continue;
                    };
                    self.steps = self.steps.saturating_sub(sentence.len());
                    if tried.insert(tried.hasher().hash_one((side, &sentence))) {
                        self.try_sentence(side, &sentence)?;
                    }
                    self.found.placements += 1;
                }
            }
        }
        Ok(left_out)
    }

    fn translated(&self, side: usize, sentence: &[TermId]) -> Option<Vec<TermId>> {
        sentence.iter().map(|&term| self.alphabets.0[side][term]).collect()
    }

    /// `sentence` is derived from one side's grammar. Precedence may still make that side refuse it.
    fn try_sentence(&mut self, side: usize, sentence: &[TermId]) -> Result<(), OutOfSteps> {
        let sentence = sentence.split(|&term| term == self.grammars[side].end()).next().unwrap_or_default();
        if self.found.difference.as_ref().is_some_and(|known| known.sentence.len() <= sentence.len()) {
            return Ok(());
        }
        let is_own = !self.grammars[side].has_precedence()
            || self.recognisers[side].accepts(sentence, &mut self.steps)?;
        let translated = self.translated(side, sentence);
        let is_theirs = translated
            .as_ref()
            .map_or(Ok(false), |same| self.recognisers[1 - side].accepts(same, &mut self.steps))?;
        self.found.difference = match translated {
            _ if is_own == is_theirs => return Ok(()),
            Some(sentence) if is_theirs => Some(Difference { side: 1 - side, sentence, foreign: None }),
            _ => {
                let foreign = sentence.iter().copied().find(|&term| self.alphabets.0[side][term].is_none());
                Some(Difference { side, sentence: sentence.to_vec(), foreign })
            }
        };
        Ok(())
    }
}

/// For each production of `own`, whether `other` has none like it.
fn changed(own: &Grammar, other: &Grammar) -> IndexVec<ProdId, bool> {
    fn likeness(grammar: &Grammar, production: ProdId) -> (Vec<(&str, Option<u8>)>, bool) {
        let ruler = grammar.productions[production].prec.map(Symbol::Term);
        let symbols = [Symbol::Nonterm(grammar.head(production))]
            .into_iter()
            .chain(grammar.body(production).iter().copied());
        let side = |symbol: Symbol| {
            Some(grammar.precedence.levels[grammar.precedence.level_of(symbol.term()?)?].associativity as u8)
        };
        (
            symbols.chain(ruler).map(|symbol| (grammar.name(symbol), side(symbol))).collect::<Vec<_>>(),
            ruler.is_some(),
        )
    }
    let theirs: HashSet<_> =
        other.productions.indices().map(|production| likeness(other, production)).collect();
    own.productions.indices().map(|production| !theirs.contains(&likeness(own, production))).collect()
}
