//! Turns terminals into text that the grammar's own lexer reads back as those terminals.

use calc_lr_base::text::is_hidden;
use fastrand::Rng;
use index_vec::{IndexVec, index_vec};
use regex_syntax::hir::{Class, Hir, HirKind};

use super::scanner::Scanner;
use crate::model::grammar::TermId;
use crate::model::lexicon::{Matcher, TokenRule};

const MAX_SAMPLES: usize = 6;
const ATTEMPTS: usize = 200;
const MAX_SAMPLE_LENGTH: usize = 10_000;

pub struct Spelt {
    pub text: String,
    /// It reads the same with a line end after it.
    pub takes_line_end: bool,
}

pub struct Speller<'g> {
    scanner: Scanner<'g>,
    samples: IndexVec<TermId, Vec<String>>,
    /// For the samples, which are the same whatever seed the sentences have.
    random: Rng,
}

impl<'g> Speller<'g> {
    pub fn new(scanner: Scanner<'g>) -> Self {
        let grammar = scanner.grammar;
        let mut speller = Self::without_samples(scanner);
        speller.samples = if grammar.lexicon.is_external {
            grammar.terminals.indices().map(|term| vec![grammar.typed(term)]).collect()
        } else {
            index_vec![Vec::new(); grammar.terminals.len()]
        };
        for (rule, term) in grammar.lexicon.rules.iter().filter_map(|rule| Some((rule, rule.terminal?))) {
            let samples = speller.samples_of(rule);
            speller.samples[term].extend(samples);
            speller.samples[term].truncate(MAX_SAMPLES);
        }
        speller
    }

    pub(super) fn without_samples(scanner: Scanner<'g>) -> Self {
        Self { scanner, samples: IndexVec::new(), random: Rng::with_seed(0) }
    }

    /// A few texts that the rule matches, and that read back as its terminal.
    pub(super) fn samples_of(&mut self, rule: &TokenRule) -> Vec<String> {
        let Some(term) = rule.terminal else { return Vec::new() };
        let name = &self.scanner.grammar.terminals[term];
        let candidates: Vec<String> = match &rule.matcher {
            Matcher::Spelling(text) => vec![text.clone()],
            Matcher::Pattern(_) if self.reads_as(name, &[term]) && !name.contains(char::is_alphabetic) => {
                vec![name.clone()]
            }
            Matcher::Pattern(pattern) => regex_syntax::parse(pattern).map_or(Vec::new(), |pattern| {
                (0..ATTEMPTS)
                    .map(|attempt| sample(&pattern, attempt < ATTEMPTS / 2, &mut self.random))
                    .collect()
            }),
        };
        candidates
            .into_iter()
            .filter(|candidate| self.reads_as(candidate, &[term]))
            .take(MAX_SAMPLES)
            .collect()
    }

    /// The terminals that have no text, or that run on to the end of their line.
    pub fn awkward(&mut self) -> Vec<TermId> {
        let mut swallows =
            |text: String| self.scanner.scan(&text).is_ok_and(|tokens| tokens[0].span.end() == text.len());
        let is_awkward = |&term: &TermId| {
            self.samples[term].first().is_none_or(|sample| swallows(format!("{sample} ; ) ] }} , x")))
        };
        self.samples.indices().filter(is_awkward).collect()
    }

    /// The text, or the terminal at which no text reads back right.
    pub fn spell(&mut self, sentence: &[TermId], random: &mut Rng) -> Result<Spelt, TermId> {
        let mut text = String::new();
        let mut previous = None;
        // A Yacc rule may name the end of input, which has no text.
        let sentence = sentence.split(|&term| term == self.scanner.grammar.end()).next().unwrap_or_default();
        for &term in sentence {
            let word = random.choice(&self.samples[term]).ok_or(term)?.clone();
            if let Some((before, earlier)) = previous.replace((term, word.clone())) {
                let mut gaps = [" ", "", "\n", "\t"].into_iter();
                text += gaps
                    .find(|gap| self.reads_as(&format!("{earlier}{gap}{word}"), &[before, term]))
                    .ok_or(term)?;
            }
            text += &word;
        }
        if let Some(&last) = sentence.last()
            && !self.reads_as(&text, sentence)
        {
            return Err(last);
        }
        Ok(Spelt { takes_line_end: self.reads_as(&format!("{text}\n"), sentence), text })
    }

    pub(super) fn reads_as(&mut self, text: &str, terms: &[TermId]) -> bool {
        self.scanner.scan(text).is_ok_and(|tokens| {
            tokens.len() == terms.len() + 1
                && tokens[terms.len()].terminal.is_some()
                && tokens.iter().zip(terms).all(|(token, &term)| token.terminal == Some(term))
        })
    }
}

/// Some text that the pattern matches. If `is_plain`, lower-case letters and digits where possible.
fn sample(pattern: &Hir, is_plain: bool, random: &mut Rng) -> String {
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).into_owned(),
        HirKind::Class(class) => character(class, is_plain, random).into_iter().collect(),
        HirKind::Capture(group) => sample(&group.sub, is_plain, random),
        HirKind::Concat(parts) => parts.iter().map(|part| sample(part, is_plain, random)).collect(),
        HirKind::Alternation(branches) => {
            random.choice(branches).map(|branch| sample(branch, is_plain, random)).unwrap_or_default()
        }
        HirKind::Repetition(repetition) => {
            let mut text = String::new();
            let times =
                (repetition.min.saturating_add(random.u32(0..3))).min(repetition.max.unwrap_or(u32::MAX));
            for _ in 0..times.min(MAX_SAMPLE_LENGTH as u32) {
                if text.len() < MAX_SAMPLE_LENGTH {
                    text += &sample(&repetition.sub, is_plain, random);
                }
            }
            text
        }
    }
}

fn character(class: &Class, is_plain: bool, random: &mut Rng) -> Option<char> {
    let ranges: Vec<(char, char)> = match class {
        Class::Unicode(class) => {
            class.ranges().iter().take(8).map(|range| (range.start(), range.end())).collect()
        }
        Class::Bytes(class) => {
            class.ranges().iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
    };
    let all: Vec<char> = ranges.into_iter().flat_map(|(first, last)| (first..=last).take(128)).collect();
    let tiers: [fn(&char) -> bool; 4] = [
        |c| c.is_ascii_lowercase() || c.is_ascii_digit(),
        char::is_ascii_graphic,
        |&c| !is_hidden(c),
        |_| true,
    ];
    let mut tiers = tiers
        .into_iter()
        .skip(usize::from(!is_plain))
        .map(|is_liked| all.iter().copied().filter(is_liked).collect::<Vec<_>>());
    random.choice(tiers.find(|liked| !liked.is_empty())?)
}
