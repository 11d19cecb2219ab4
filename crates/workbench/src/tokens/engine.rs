//! Token rules compiled to the lazy DFA of the `regex` engine, as LALRPOP's own lexer has them.

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind};

use crate::model::grammar::{Grammar, Notation};
use crate::model::lexicon::Matcher;
use crate::model::mistakes::Mistake;

/// Bytes of compiled patterns.
const LARGEST_AUTOMATON: usize = 64 << 20;

/// One automaton for some of the lexicon's rules.
pub(crate) struct Engine {
    pub(crate) dfa: DFA,
    pub(crate) cache: Cache,
    rules: Vec<usize>,
}

impl Engine {
    /// Every pattern matches as much as it can, as in LALRPOP, unless it `has_own_order`.
    pub(crate) fn new(grammar: &Grammar, rules: Vec<usize>) -> Result<Self, Mistake> {
        let all = &grammar.lexicon.rules;
        let patterns: Vec<String> = rules.iter().map(|&rule| all[rule].matcher.regex()).collect();
        let is_ordered = rules.iter().any(|&rule| has_own_order(grammar, rule));
        let config = DFA::config()
            .match_kind(if is_ordered { MatchKind::LeftmostFirst } else { MatchKind::All })
            .unicode_word_boundary(true)
            .cache_capacity(LARGEST_AUTOMATON)
            .skip_cache_capacity_check(true);
        let limited = thompson::Config::new().nfa_size_limit(Some(LARGEST_AUTOMATON));
        let dfa = DFA::builder().configure(config).thompson(limited).build_many(&patterns).map_err(|_| {
            let patterns = rules
                .iter()
                .map(|&rule| &all[rule])
                .filter(|rule| matches!(rule.matcher, Matcher::Pattern(_)));
            Mistake::PatternsTooLarge(patterns.map(|rule| rule.span).next().unwrap_or_default())
        })?;
        Ok(Self { cache: dfa.create_cache(), dfa, rules })
    }

    /// The end and the rule of the best match at `start`, and how far the search read.
    pub(crate) fn longest(&mut self, text: &str, start: usize) -> (Option<(usize, usize)>, usize) {
        let input = Input::new(text).range(start..).anchored(Anchored::Yes);
        let (mut best, mut at) = (None, start);
        let mut state = self.dfa.start_state_forward(&mut self.cache, &input).ok();
        while let Some(current) =
            state.filter(|state| !state.is_dead() && !state.is_quit() && at <= text.len())
        {
            state = match text.as_bytes().get(at) {
                Some(&byte) => self.dfa.next_state(&mut self.cache, current, byte).ok(),
                None => self.dfa.next_eoi_state(&mut self.cache, current).ok(),
            };
            // A match is reported one byte late.
            if let Some(matched) = state.filter(|state| state.is_match() && at > start) {
                let patterns = (0..self.dfa.match_len(&self.cache, matched))
                    .map(|index| self.dfa.match_pattern(&self.cache, matched, index));
                best = patterns.min().map(|pattern| (at, self.rules[pattern]));
            }
            at += 1;
        }
        (best, at)
    }
}

/// Whether a `.bnf` pattern has a lazy repetition, as in `/\*.*?\*/`, and so must stop early.
pub(super) fn has_own_order(grammar: &Grammar, rule: usize) -> bool {
    fn is_lazy(pattern: &Hir) -> bool {
        matches!(pattern.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
            || pattern.kind().subs().iter().any(is_lazy)
    }
    let Matcher::Pattern(pattern) = &grammar.lexicon.rules[rule].matcher else { return false };
    grammar.notation != Notation::Lalrpop
        && regex_syntax::parse(pattern).is_ok_and(|pattern| is_lazy(&pattern))
}
