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
    let (mut states, mut rows) = (IndexSet::from([start]), Vec::new());
    while let Some(&state) = states.get_index(rows.len()) {
        let mut moves: Vec<(u8, u8, usize)> = Vec::new();
        for byte in 0..=u8::MAX {
            let next = dfa.next_state(&mut cache, state, byte).map_err(|_| too_large())?;
            match (moves.last_mut(), (!next.is_dead()).then(|| states.insert_full(next).0)) {
                (Some((_, high, target)), Some(next)) if *target == next && *high + 1 == byte => *high = byte,
                (_, next) => moves.extend(next.map(|next| (byte, byte, next))),
            }
        }
        rows.push((dfa.next_eoi_state(&mut cache, state).map_err(|_| too_large())?.is_match(), moves));
        Limit::PatternStates.check(states.len(), span)?;
        if cache.clear_count() > 0 {
            return Err(too_large());
        }
    }
    // The engine reports a match one byte late, through states that lead nowhere.
    let is_useful: Vec<bool> = rows.iter().map(|(accepts, moves)| *accepts || !moves.is_empty()).collect();
    rows.iter_mut().for_each(|(_, moves)| moves.retain(|&(.., target)| is_useful[target]));
    Ok(rows.iter().map(|(accepts, moves)| format!("        ({accepts}, &{moves:?}),\n")).collect())
}
