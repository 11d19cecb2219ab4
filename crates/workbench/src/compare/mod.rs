//! Looks for a sentence that only one of two grammars accepts. No method can prove that there is none, so a
//! comparison that finds none says what it tried.
//!
//! It tries all short sentences, and then each production in each place where it can stand. A side is 0 for the
//! first grammar, and 1 for the second.

mod alphabets;
mod placements;
mod report;
mod short;
#[cfg(test)]
mod tests;

use std::hash::BuildHasher;

use foldhash::HashSet;
use index_vec::IndexVec;

use crate::analysis::routes::{self, Routes};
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
const MAX_SHORT_LENGTH: usize = 40;

/// How much a comparison may do.
#[derive(Clone, Copy)]
pub struct Effort {
    /// How many terminals each grammar may write for its short sentences.
    short_terminals: usize,
    /// Parser steps allowed for the short sentences, and as many again for the placements.
    steps: usize,
    /// If false, only the placements that involve a changed production are tried.
    tries_unchanged: bool,
}

impl Effort {
    pub const THOROUGH: Self = Self { short_terminals: 5_000_000, steps: 40_000_000, tries_unchanged: true };
    /// For an edit, whose grammar is mostly the same.
    pub const EDIT: Self = Self { short_terminals: 40_000, steps: 20_000_000, tries_unchanged: false };

    /// For one of `count` comparisons that together may do this much.
    pub fn shared_by(self, count: usize) -> Self {
        Self { short_terminals: self.short_terminals / count, steps: self.steps / count, ..self }
    }
}

/// Both tables must come from [`Table::complete`].
pub fn compare(tables: [&Table; 2], effort: Effort) -> Comparison {
    let grammars = tables.map(|table| &table.analysis.grammar);
    let plain = grammars.map(|grammar| &**grammar);
    let alphabets = Alphabets::new(plain);
    let found = Comparison { unlike_tokens: alphabets.unlike(plain), ..Comparison::default() };
    let recognisers = tables.map(Recogniser::new);
    let mut comparer = Comparer { grammars, alphabets, recognisers, steps: effort.steps, found };
    let contexts = grammars.map(routes::contexts);
    // Either search may run out of steps. What it finished is recorded.
    let has_shortest = comparer.try_short(&contexts, effort).is_ok() && comparer.found.difference.is_some();
    if !has_shortest {
        comparer.steps = effort.steps;
        comparer.found.has_all_placements = comparer.try_placements(&contexts, effort).unwrap_or(false);
    }
    comparer.found
}

struct Comparer<'a> {
    grammars: [&'a Augmented; 2],
    alphabets: Alphabets,
    recognisers: [Recogniser<'a>; 2],
    /// How many parser steps are left.
    steps: usize,
    found: Comparison,
}

impl Comparer<'_> {
    fn try_short(&mut self, contexts: &[Routes; 2], effort: Effort) -> Result<(), OutOfSteps> {
        let mut sources = [0, 1]
            .map(|side| ShortSentences::new(self.grammars[side], &contexts[side], effort.short_terminals));
        for length in 0..=MAX_SHORT_LENGTH {
            let [Some(firsts), Some(seconds)] = sources.each_mut().map(ShortSentences::next_length) else {
                break;
            };
            let mut count = firsts.len();
            for sentence in firsts {
                self.try_sentence(0, sentence)?;
            }
            for sentence in seconds {
                let is_tried =
                    self.alphabets.translate(1, sentence).is_some_and(|same| firsts.contains(&same));
                if !is_tried {
                    self.try_sentence(1, sentence)?;
                    count += 1;
                }
            }
            if self.found.difference.is_some() {
                break;
            }
            self.found.agreed_length = Some(length);
            self.found.short_sentences += count;
        }
        Ok(())
    }

    /// Returns false if the sentence of some placement was too long to try.
    fn try_placements(&mut self, contexts: &[Routes; 2], effort: Effort) -> Result<bool, OutOfSteps> {
        let mut placements = [0, 1].map(|side| Placements::new(self.grammars[side], &contexts[side]));
        let is_changed = [0, 1].map(|side| changed(self.grammars[side], self.grammars[1 - side]));
        let mut tried = HashSet::default();
        let mut is_complete = true;
        // A difference most likely involves a changed production, so those placements come first.
        let mut rounds = vec![(0, true), (1, true)];
        if effort.tries_unchanged {
            rounds.extend([(0, false), (1, false)]);
        }
        for (side, wants_changed) in rounds {
            for nonterminal in self.grammars[side].nonterminals.indices() {
                for placement in placements[side].of(nonterminal, &is_changed[side]) {
                    self.steps = self.steps.checked_sub(1).ok_or(OutOfSteps)?;
                    if placement.is_changed != wants_changed {
                        continue;
                    }
                    let Some(sentence) = placements[side].sentence(placement) else {
                        is_complete = false;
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
        Ok(is_complete)
    }

    /// `sentence` is derived from one side's grammar. Precedence may still make that side refuse it.
    fn try_sentence(&mut self, side: usize, sentence: &[TermId]) -> Result<(), OutOfSteps> {
        let grammar = self.grammars[side];
        // A Yacc rule can name the end of input, and nothing is read after that.
        let sentence = sentence.split(|&term| term == grammar.end()).next().unwrap_or_default();
        if self.found.difference.as_ref().is_some_and(|known| known.sentence.len() <= sentence.len()) {
            return Ok(());
        }
        let accepted_here =
            !grammar.has_precedence() || self.recognisers[side].accepts(sentence, &mut self.steps)?;
        if let Some(translated) = self.alphabets.translate(side, sentence)
            && self.recognisers[1 - side].accepts(&translated, &mut self.steps)?
        {
            if !accepted_here {
                self.found.difference =
                    Some(Difference { side: 1 - side, sentence: translated, foreign: None });
            }
        } else if accepted_here {
            let foreign = sentence.iter().copied().find(|&term| self.alphabets.partner(side, term).is_none());
            self.found.difference = Some(Difference { side, sentence: sentence.to_vec(), foreign });
        }
        Ok(())
    }
}

/// For each production of `own`, whether `other` has none like it.
fn changed(own: &Grammar, other: &Grammar) -> IndexVec<ProdId, bool> {
    let theirs: HashSet<_> = other.productions.indices().map(|id| Signature::new(other, id)).collect();
    own.productions.indices().map(|id| !theirs.contains(&Signature::new(own, id))).collect()
}

/// A production in a form that can be compared across grammars.
#[derive(PartialEq, Eq, Hash)]
struct Signature<'a> {
    /// The head, and then the body.
    symbols: Vec<NamedSymbol<'a>>,
    /// The token after `%prec`.
    prec: Option<NamedSymbol<'a>>,
}

/// A symbol's name, and its associativity if it has one.
type NamedSymbol<'a> = (&'a str, Option<u8>);

impl<'a> Signature<'a> {
    fn new(grammar: &'a Grammar, production: ProdId) -> Self {
        let named = |symbol: Symbol| {
            let level = symbol.term().and_then(|term| grammar.precedence.level_of(term));
            (grammar.name(symbol), level.map(|level| grammar.precedence.levels[level].associativity as u8))
        };
        let head = Symbol::Nonterm(grammar.head(production));
        Self {
            symbols: [&head].into_iter().chain(grammar.body(production)).copied().map(named).collect(),
            prec: grammar.productions[production].prec.map(Symbol::Term).map(named),
        }
    }
}
