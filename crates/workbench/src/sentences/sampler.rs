//! Sentences as text: drawn by the generator, taken by the parser, and spelt so that the lexer reads them back.

use std::collections::VecDeque;

use fastrand::Rng;
use foldhash::HashSet;

use super::generate::Generator;
use crate::analysis::Augmented;
use crate::limits::TooLarge;
use crate::model::error::GrammarError;
use crate::model::grammar::TermId;
use crate::parse::Parser;
use crate::tokens::scanner::Scanner;
use crate::tokens::spelling::{Speller, Spelt};

/// How often a sentence is drawn while it cannot be spelt, or was already given.
const MAX_DRAWS: usize = 8;
/// How often a sentence is drawn while the parser refuses it.
const MAX_REFUSED_DRAWS: usize = 500;
/// Past this many sentences, repeats are allowed, so that memory stays bounded.
const MAX_REMEMBERED: usize = 10_000;

pub struct Sampler<'a> {
    grammar: &'a Augmented,
    generator: Generator<'a>,
    speller: Speller<'a>,
    parser: Option<Parser<'a>>,
    random: Rng,
    /// These are given before any random sentence.
    planned: VecDeque<Vec<TermId>>,
    given: HashSet<Vec<TermId>>,
}

impl<'a> Sampler<'a> {
    pub fn new(grammar: &'a Augmented, seed: u64) -> Result<Self, GrammarError> {
        let mut speller = Speller::new(Scanner::new(grammar)?);
        let generator =
            Generator::new(grammar, speller.awkward()).ok_or(GrammarError::NoSentence(grammar.span()))?;
        Ok(Self {
            grammar,
            generator,
            speller,
            parser: None,
            random: Rng::with_seed(seed),
            planned: VecDeque::new(),
            given: HashSet::default(),
        })
    }

    /// Starts with a few sentences that together use every alternative.
    pub fn plan_cover(&mut self) -> Result<(), TooLarge> {
        self.planned = self.generator.cover()?.into();
        Ok(())
    }

    pub fn planned(&self) -> usize {
        self.planned.len()
    }

    /// Precedence can make a parser refuse a sentence of the bare grammar. Returns how many planned sentences
    /// are dropped for that.
    pub fn restrict_to(&mut self, mut parser: Parser<'a>) -> usize {
        let before = self.planned.len();
        self.planned.retain(|terms| parser.accepts(terms));
        self.parser = Some(parser);
        before - self.planned.len()
    }

    /// The next sentence. It repeats an earlier one only if several draws find no new one.
    pub fn sentence(&mut self) -> Result<Spelt, GrammarError> {
        let planned = self.planned.pop_front();
        let mut repeat = None;
        let mut unspellable = self.grammar.end();
        for _ in 0..MAX_DRAWS {
            let terms = match &planned {
                Some(terms) => terms.clone(),
                None => self.draw()?,
            };
            match self.speller.spell(&terms, &mut self.random) {
                Ok(spelt) => {
                    if self.given.len() > MAX_REMEMBERED || self.given.insert(terms) {
                        return Ok(spelt);
                    }
                    repeat = Some(spelt);
                }
                Err(term) => unspellable = term,
            }
        }
        repeat.ok_or_else(|| {
            let rule = self.grammar.lexicon.rules.iter().find(|rule| rule.terminal == Some(unspellable));
            GrammarError::Unspellable(rule.map_or(self.grammar.span(), |rule| rule.span))
        })
    }

    fn draw(&mut self) -> Result<Vec<TermId>, GrammarError> {
        for _ in 0..MAX_REFUSED_DRAWS {
            let terms = self.generator.random(&mut self.random)?;
            if self.parser.as_mut().is_none_or(|parser| parser.accepts(&terms)) {
                return Ok(terms);
            }
        }
        Err(GrammarError::AllRefused(self.grammar.span()))
    }
}
