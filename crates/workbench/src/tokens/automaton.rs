//! The lexer's automaton, written out whole.
//!
//! The engine makes its states lazily, a byte at a time. Stepping it with one sample of each class of
//! characters finds them all, breadth first, and keeps patterns such as `\w+` down to a few states.

use calc_lr_base::id;
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::Hir;

use super::alphabet::{Alphabet, ClassId};
use super::engine::Engine;
use crate::limits::Limit;
use crate::model::error::GrammarError;
use crate::model::grammar::Grammar;

id!(LexerState);

pub struct State {
    /// `None` where no token can go on.
    pub next: IndexVec<ClassId, Option<LexerState>>,
    /// The rules that match the text so far, as indices into the lexicon. The first wins.
    pub matches: Vec<usize>,
}

/// It starts in state 0, and a state that shorter text reaches comes earlier.
pub struct Automaton {
    pub alphabet: Alphabet,
    pub states: IndexVec<LexerState, State>,
    /// The last step of a shortest way to each state but the first.
    reached_from: IndexVec<LexerState, Option<(LexerState, ClassId)>>,
}

impl Automaton {
    /// For a `.lalrpop` grammar, whose patterns have no anchors and no lazy repetitions.
    pub fn new(grammar: &Grammar) -> Result<Self, GrammarError> {
        let rules = &grammar.lexicon.rules;
        Self::of_patterns(
            grammar,
            (0..rules.len()).collect(),
            &Vec::from_iter(rules.iter().map(|rule| rule.matcher.hir())),
        )
    }

    /// For some of the rules, in order, with one of `patterns` in the place of the pattern of each.
    pub(super) fn of_patterns(
        grammar: &Grammar,
        rules: Vec<usize>,
        patterns: &[Hir],
    ) -> Result<Self, GrammarError> {
        let alphabet = Alphabet::new(patterns);
        let span = grammar.lexicon.rules.iter().map(|rule| rule.span).max().unwrap_or_default();
        let too_large = || GrammarError::PatternsTooLarge(span);
        let Engine { dfa, mut cache, rules } = Engine::of_patterns(grammar, rules, patterns)?;
        let start = dfa.start_state_forward(&mut cache, &Input::new("").anchored(Anchored::Yes));
        let mut found = IndexSet::from([start.map_err(|_| too_large())?]);
        let mut automaton = Self { alphabet, states: IndexVec::new(), reached_from: index_vec![None] };
        while let Some(&current) = found.get_index(automaton.states.len()) {
            let mut next = IndexVec::new();
            for (class, sample) in automaton.alphabet.samples.iter_enumerated() {
                let mut target = current;
                for byte in sample.encode_utf8(&mut [0; 4]).bytes() {
                    target = dfa.next_state(&mut cache, target, byte).map_err(|_| too_large())?;
                }
                // A full cache starts afresh, and the states found so far mean nothing to it.
                if cache.clear_count() > 0 {
                    return Err(too_large());
                }
                next.push((!target.is_dead()).then(|| LexerState::new(found.insert_full(target).0)));
                // If the target is new, this is the way to it.
                automaton.reached_from.resize(found.len(), Some((automaton.states.next_idx(), class)));
            }
            // The engine reports a match one step late, so ask what the end of input would find.
            let end = dfa.next_eoi_state(&mut cache, current).map_err(|_| too_large())?;
            let count = if end.is_match() { dfa.match_len(&cache, end) } else { 0 };
            let mut matches: Vec<usize> =
                (0..count).map(|index| rules[dfa.match_pattern(&cache, end, index)]).collect();
            matches.sort_unstable();
            automaton.states.push(State { next, matches });
            Limit::LexerStates.check(found.len(), span)?;
        }
        Ok(automaton)
    }

    /// A shortest text that leads to `state`.
    pub(super) fn example(&self, state: LexerState) -> String {
        let steps = std::iter::successors(self.reached_from[state], |&(before, _)| self.reached_from[before]);
        let backwards: Vec<char> = steps.map(|(_, class)| self.alphabet.samples[class]).collect();
        backwards.into_iter().rev().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::testing::grammar;

    #[test]
    fn each_state_has_a_shortest_text_and_its_rules_in_order_of_priority() {
        let grammar = grammar("%token id /[a-z]+/\nS -> if | id");
        let automaton = Automaton::new(&grammar).unwrap();
        let state_after = |text: &str| {
            text.chars().try_fold(LexerState::new(0), |state, next| {
                automaton.states[state].next[automaton.alphabet.class_of(next)]
            })
        };
        let matches = |text| {
            let rules = automaton.states[state_after(text).unwrap()].matches.iter();
            Vec::from_iter(
                rules.map(|&rule| grammar.terminals[grammar.lexicon.rules[rule].terminal.unwrap()].as_str()),
            )
        };
        assert_eq!(["", "i", "if", "iffy"].map(matches), [&[][..], &["id"], &["if", "id"], &["id"]]);
        assert_eq!(automaton.example(state_after("if").unwrap()), "if");
        assert_eq!(state_after("!"), None);
    }
}
