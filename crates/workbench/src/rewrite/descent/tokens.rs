//! The token table. A pattern becomes a DFA, since the program may use no crate.

use indexmap::IndexSet;
use regex_automata::{Anchored, Input};

use crate::limits::Limit;
use crate::model::error::GrammarError;
use crate::model::grammar::Grammar;
use crate::model::lexicon::{Matcher, WHITE_SPACE};
use crate::tokens::engine::Engine;

/// `variants` has each terminal's identifier.
pub(super) fn table(grammar: &Grammar, variants: &[String]) -> Result<String, GrammarError> {
    let mut rows = String::new();
    for (index, rule) in grammar.lexicon.rules.iter().enumerate() {
        let token =
            rule.terminal.map_or("None".into(), |term| format!("Some(Token::{})", variants[term.index()]));
        rows += &match &rule.matcher {
            Matcher::Spelling(text) => format!("    (Matcher::Spelling({text:?}), {token}),\n"),
            Matcher::Pattern(pattern) if pattern == WHITE_SPACE => {
                format!("    (Matcher::WhiteSpace, {token}),\n")
            }
            Matcher::Pattern(pattern) => format!(
                "    // {pattern:?}\n    (Matcher::Pattern(&[\n{}    ]), {token}),\n",
                automaton(grammar, index)?
            ),
        };
    }
    if grammar.lexicon.is_external {
        let names = grammar
            .terminals
            .iter_enumerated()
            .filter(|&(term, _)| term != grammar.end() && Some(term) != grammar.recovery);
        rows.extend(names.map(|(term, name)| {
            format!("    (Matcher::Spelling({name:?}), Some(Token::{})),\n", variants[term.index()])
        }));
        rows += "    (Matcher::WhiteSpace, None),\n";
    }
    Ok(format!(
        "/// What each token matches. `None` is skipped.\nstatic TOKENS: &[(Matcher, Option<Token>)] = &[\n{rows}];\n"
    ))
}

struct State {
    accepts: bool,
    moves: Vec<Move>,
}

/// A transition on a range of bytes.
struct Move {
    low: u8,
    high: u8,
    target: usize,
}

/// The rows of the DFA of one rule of the lexicon.
fn automaton(grammar: &Grammar, rule: usize) -> Result<String, GrammarError> {
    let span = grammar.lexicon.rules[rule].span;
    let Engine { dfa, mut cache, .. } = Engine::new(grammar, vec![rule])?;
    if !dfa.get_nfa().look_set_any().is_empty() {
        return Err(GrammarError::BadPattern(
            span,
            "a recogniser cannot have `^`, `$` or `\\b` in a token".into(),
        ));
    }
    let too_large = || GrammarError::PatternsTooLarge(span);
    let start = dfa
        .start_state_forward(&mut cache, &Input::new("").anchored(Anchored::Yes))
        .map_err(|_| too_large())?;
    let mut ids = IndexSet::from([start]);
    let mut states = Vec::new();
    while let Some(&id) = ids.get_index(states.len()) {
        let mut moves: Vec<Move> = Vec::new();
        for byte in 0..=u8::MAX {
            let next = dfa.next_state(&mut cache, id, byte).map_err(|_| too_large())?;
            if next.is_dead() {
                continue;
            }
            let (target, _) = ids.insert_full(next);
            match moves.last_mut() {
                Some(last) if last.target == target && last.high + 1 == byte => last.high = byte,
                _ => moves.push(Move { low: byte, high: byte, target }),
            }
        }
        let accepts = dfa.next_eoi_state(&mut cache, id).map_err(|_| too_large())?.is_match();
        states.push(State { accepts, moves });
        Limit::PatternStates.check(ids.len(), span)?;
        // Clearing the cache makes the ids so far meaningless.
        if cache.clear_count() > 0 {
            return Err(too_large());
        }
    }
    Ok(rows(&states))
}

fn rows(states: &[State]) -> String {
    // The engine reports a match one byte late, through states that lead nowhere.
    let is_useful = |each: &&Move| states[each.target].accepts || !states[each.target].moves.is_empty();
    let row = |State { accepts, moves }: &State| {
        let moves: Vec<_> =
            moves.iter().filter(is_useful).map(|each| (each.low, each.high, each.target)).collect();
        format!("        ({accepts}, &{moves:?}),\n")
    };
    states.iter().map(row).collect()
}
