//! Compiles the token patterns to one minimal DFA, written out as Rust tables.

use std::collections::HashMap;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

use crate::Fallible;
use crate::match_block::Tokens;

#[derive(Clone)]
struct State {
    next: Vec<usize>,
    /// The pattern that wins if the token ends here.
    accepts: Option<usize>,
}

pub fn generate(tokens: &Tokens) -> Fallible<String> {
    let states = minimise(&determinise(tokens)?);
    let count = tokens.terminals.len();
    let variants: String = (0..count).map(|index| format!("T{index}, ")).collect();
    let kinds: String = (0..count).map(|index| format!("Kind::T{index}, ")).collect();
    let names: Vec<_> = tokens.terminals.iter().map(|name| name.trim_matches('"')).collect();
    let rows: Vec<_> = states.iter().map(|state| &state.next).collect();
    let outcomes: String = states
        .iter()
        .map(|state| match state.accepts.map(|pattern| tokens.patterns[pattern].terminal) {
            None => "Outcome::Unfinished, ".to_owned(),
            Some(None) => "Outcome::Skip, ".to_owned(),
            Some(Some(terminal)) => format!("Outcome::Token(Kind::T{terminal}), "),
        })
        .collect();
    let size = states.len();
    let lone_space = can_skip_lone_space(&states, tokens);
    Ok(format!(
        "#[derive(Clone, Copy, Debug, PartialEq, Eq)]\n\
         pub(crate) enum Kind {{ {variants} }}\n\
         const KINDS: [Kind; {count}] = [{kinds}];\n\
         const NAMES: [&str; {count}] = {names:?};\n\
         static NEXT: [[u16; 256]; {size}] = {rows:?};\n\
         const CAN_SKIP_LONE_SPACE: bool = {lone_space};\n\
         static OUTCOME: [Outcome; {size}] = [{outcomes}];\n"
    ))
}

/// Whether dropping a space before a token changes nothing: it is skipped, and so is all that
/// the same match could go on with.
fn can_skip_lone_space(states: &[State], tokens: &Tokens) -> bool {
    let after_space = states[1].next[usize::from(b' ')];
    let is_skipped =
        states[after_space].accepts.is_some_and(|pattern| tokens.patterns[pattern].terminal.is_none());
    is_skipped && (0..128).all(|byte| [0, states[1].next[byte]].contains(&states[after_space].next[byte]))
}

/// State 0 is dead and state 1 is the start.
fn determinise(tokens: &Tokens) -> Fallible<Vec<State>> {
    let patterns: Vec<_> = tokens.patterns.iter().map(|pattern| &pattern.regex).collect();
    let config = dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored);
    let dfa = dense::Builder::new().configure(config).build_many(&patterns)?;
    let first = dfa.start_state(&start::Config::new().anchored(Anchored::Yes))?;
    let mut found = vec![first];
    let mut numbers = HashMap::from([(first, 1)]);
    let mut states = vec![State { next: vec![0; 256], accepts: None }];
    while let Some(&state) = found.get(states.len() - 1) {
        let next = (0..=255).map(|byte| {
            let target = dfa.next_state(state, byte);
            *numbers.entry(target).or_insert_with(|| {
                found.push(target);
                found.len()
            })
        });
        let next = next.collect();
        // The library reports a match one step late, so ask what the end of input would find.
        let end = dfa.next_eoi_state(state);
        let matches = if dfa.is_match_state(end) { dfa.match_len(end) } else { 0 };
        let accepts = (0..matches)
            .map(|index| dfa.match_pattern(end, index).as_usize())
            .min_by_key(|&pattern| (tokens.patterns[pattern].rank, pattern));
        states.push(State { next, accepts });
    }
    Ok(states)
}

/// Moore's partition refinement. Groups are numbered by first member, so 0 and 1 keep their roles.
fn minimise(states: &[State]) -> Vec<State> {
    let mut group = vec![0; states.len()];
    loop {
        let mut numbers = HashMap::new();
        let mut merged = Vec::new();
        let refined: Vec<usize> = (states.iter())
            .map(|state| {
                let next: Vec<usize> = state.next.iter().map(|&target| group[target]).collect();
                *numbers.entry((state.accepts, next.clone())).or_insert_with(|| {
                    merged.push(State { next, accepts: state.accepts });
                    merged.len() - 1
                })
            })
            .collect();
        if refined == group {
            return merged;
        }
        group = refined;
    }
}
