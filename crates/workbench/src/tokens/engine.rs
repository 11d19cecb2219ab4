//! Token rules compiled to the lazy DFA of the `regex` engine, as LALRPOP's own lexer has them.

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

use crate::model::error::GrammarError;
use crate::model::grammar::Grammar;
use crate::model::lexicon::Matcher;

const MAX_AUTOMATON_BYTES: usize = 64 << 20;

/// One automaton for some of the lexicon's rules.
pub(crate) struct Engine {
    pub(crate) dfa: DFA,
    pub(crate) cache: Cache,
    pub(super) rules: Vec<usize>,
}

impl Engine {
    /// Every pattern matches as much as it can, as in LALRPOP, unless it is lazy.
    pub(crate) fn new(grammar: &Grammar, rules: Vec<usize>) -> Result<Self, GrammarError> {
        let patterns: Vec<Hir> =
            rules.iter().map(|&rule| grammar.lexicon.rules[rule].matcher.hir()).collect();
        Self::of_patterns(grammar, rules, &patterns)
    }

    /// With one of `patterns` in the place of the pattern of each of `rules`.
    pub(super) fn of_patterns(
        grammar: &Grammar,
        rules: Vec<usize>,
        patterns: &[Hir],
    ) -> Result<Self, GrammarError> {
        let stops_early = rules.iter().any(|&rule| is_lazy(grammar, rule));
        let config = DFA::config()
            .match_kind(if stops_early { MatchKind::LeftmostFirst } else { MatchKind::All })
            .unicode_word_boundary(true)
            .cache_capacity(MAX_AUTOMATON_BYTES)
            .skip_cache_capacity_check(true);
        let limited = thompson::Config::new()
            .nfa_size_limit(Some(MAX_AUTOMATON_BYTES))
            .which_captures(WhichCaptures::None);
        let nfa = thompson::Compiler::new().configure(limited).build_many_from_hir(patterns).ok();
        let Some(dfa) = nfa.and_then(|nfa| DFA::builder().configure(config).build_from_nfa(nfa).ok()) else {
            let mut own = rules.iter().map(|&rule| &grammar.lexicon.rules[rule]);
            let first = own.find(|rule| matches!(rule.matcher, Matcher::Pattern(_)));
            return Err(GrammarError::PatternsTooLarge(first.map(|rule| rule.span).unwrap_or_default()));
        };
        Ok(Self { cache: dfa.create_cache(), dfa, rules })
    }

    pub(crate) fn matches_start_of(&mut self, text: &str) -> bool {
        let mut is_found = false;
        self.matches(text, 0, |_, _| is_found = true);
        is_found
    }

    /// Calls `found` with the end and the rule of each match at `start`, shortest first. Returns how far
    /// the search read.
    pub(crate) fn matches(&mut self, text: &str, start: usize, mut found: impl FnMut(usize, usize)) -> usize {
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        let mut at = start;
        let mut state = self.dfa.start_state_forward(&mut self.cache, &input).ok();
        while let Some(current) = state
            && !current.is_dead()
            && !current.is_quit()
            && at <= text.len()
        {
            state = match text.as_bytes().get(at) {
                Some(&byte) => self.dfa.next_state(&mut self.cache, current, byte).ok(),
                None => self.dfa.next_eoi_state(&mut self.cache, current).ok(),
            };
            // A match is reported one byte late.
            if let Some(matched) = state
                && matched.is_match()
                && at > start
            {
                for index in 0..self.dfa.match_len(&self.cache, matched) {
                    found(at, self.rules[self.dfa.match_pattern(&self.cache, matched, index)]);
                }
            }
            at += 1;
        }
        at
    }
}

/// Whether a pattern has a lazy repetition, as in `/\*.*?\*/`, and so must stop early.
pub(super) fn is_lazy(grammar: &Grammar, rule: usize) -> bool {
    fn has_lazy_part(pattern: &Hir) -> bool {
        matches!(pattern.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
            || pattern.kind().subs().iter().any(has_lazy_part)
    }
    let Matcher::Pattern(pattern) = &grammar.lexicon.rules[rule].matcher else { return false };
    regex_syntax::parse(pattern).is_ok_and(|pattern| has_lazy_part(&pattern))
}
