//! Minimises the workbench's automaton for the tokens, and writes it out as Rust tables.

use std::collections::HashMap;

use calc_lr_workbench::build_script::{Automaton, Lexicon, TermId};

use crate::tokens;

const DEAD: usize = 0;
const START: usize = 1;

/// What the text read so far is, if it ends in this state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Outcome {
    Unfinished,
    Skip,
    Token(TermId),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// The state to go to, for each class of characters.
    next: Vec<usize>,
    outcome: Outcome,
}

pub fn generate(automaton: &Automaton, lexicon: &Lexicon) -> String {
    let alphabet = &automaton.alphabet;
    let states = minimise(&with_dead_state(automaton, lexicon));
    let rows: Vec<_> = states.iter().map(|state| &state.next).collect();
    let outcomes: String = (states.iter())
        .map(|state| match state.outcome {
            Outcome::Unfinished => "Outcome::Unfinished, ".to_owned(),
            Outcome::Skip => "Outcome::Skip, ".to_owned(),
            Outcome::Token(term) => format!("Outcome::Token(Kind::{}), ", tokens::variant(term)),
        })
        .collect();
    let runs: Vec<_> = alphabet.runs.iter().map(|&(first, class)| (first, class.index())).collect();
    let ascii: Vec<_> = ('\0'..='\x7F').map(|character| alphabet.class_of(character).index()).collect();
    let lone_space = can_skip_lone_space(&states, alphabet.class_of(' ').index());
    let size = states.len();
    let classes = alphabet.samples.len();
    // Smaller tables stay in the processor's nearest cache.
    let state_type = if size <= 256 { "u8" } else { "u16" };
    format!(
        "const STATES: usize = {size};\n\
         type State = {state_type};\n\
         static CLASS_RUNS: &[(char, u16)] = &{runs:?};\n\
         static ASCII_CLASSES: [u16; 128] = {ascii:?};\n\
         static NEXT_BY_CLASS: [[State; {classes}]; STATES] = {rows:?};\n\
         static OUTCOME: [Outcome; STATES] = [{outcomes}];\n\
         const CAN_SKIP_LONE_SPACE: bool = {lone_space};\n"
    )
}

fn with_dead_state(automaton: &Automaton, lexicon: &Lexicon) -> Vec<State> {
    let dead = State { next: vec![DEAD; automaton.alphabet.samples.len()], outcome: Outcome::Unfinished };
    let mut states = vec![dead];
    for state in &automaton.states {
        let next = state.next.iter().map(|target| target.map_or(DEAD, |target| START + target.index()));
        let outcome = match state.matches.first().map(|&rule| lexicon.rules[rule].terminal) {
            None => Outcome::Unfinished,
            Some(None) => Outcome::Skip,
            Some(Some(term)) => Outcome::Token(term),
        };
        states.push(State { next: next.collect(), outcome });
    }
    states
}

/// Moore's partition refinement. Groups are numbered by first member, so `DEAD` and `START` keep their numbers.
fn minimise(states: &[State]) -> Vec<State> {
    let mut group = vec![0; states.len()];
    loop {
        let mut merged = Vec::new();
        let mut numbers = HashMap::new();
        let mut refined = Vec::new();
        for state in states {
            let next = state.next.iter().map(|&target| group[target]).collect();
            let number = numbers.entry(State { next, ..*state }).or_insert_with_key(|state| {
                merged.push(state.clone());
                merged.len() - 1
            });
            refined.push(*number);
        }
        if refined == group {
            return merged;
        }
        group = refined;
    }
}

/// Whether dropping a space before a token changes nothing: the space is skipped, and whatever its
/// match could go on with leads to the same state from the start.
fn can_skip_lone_space(states: &[State], space: usize) -> bool {
    let after_space = &states[states[START].next[space]];
    let is_same = |(&continued, &restarted): (&usize, &usize)| {
        continued == DEAD || (continued == restarted && states[continued].outcome != Outcome::Unfinished)
    };
    after_space.outcome == Outcome::Skip && after_space.next.iter().zip(&states[START].next).all(is_same)
}
