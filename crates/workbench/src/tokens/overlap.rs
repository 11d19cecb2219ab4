//! Finds text for which two tokens of one priority tie, which LALRPOP refuses.

use std::collections::BTreeSet;

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::text::{clip, visible};

use super::automaton::Automaton;
use crate::model::grammar::{Grammar, Notation};
use crate::model::lexicon::{Matcher, TokenRule};
use crate::model::mistakes::Mistake;

/// One error for each pair of rules that tie. In the other notations the earlier pattern wins.
pub(crate) fn overlaps(grammar: &Grammar) -> Result<Vec<Diagnostic>, Mistake> {
    let rules = &grammar.lexicon.rules;
    if grammar.notation != Notation::Lalrpop || !can_tie(rules) {
        return Ok(Vec::new());
    }
    let automaton = Automaton::new(grammar)?;
    let (mut reported, mut errors) = (BTreeSet::new(), Vec::new());
    for (id, state) in automaton.states.iter_enumerated() {
        // A tie does no harm where a rule of a higher priority matches too.
        if let [best, next, ..] = state.matches[..]
            && rules[best].rank == rules[next].rank
            && reported.insert((best, next))
        {
            errors.push(overlap([&rules[best], &rules[next]], &automaton.example(id)));
        }
    }
    errors.sort_by_key(Diagnostic::span);
    Ok(errors)
}

/// Spellings tie only if they are equal, so most grammars need no automaton.
fn can_tie(rules: &[TokenRule]) -> bool {
    let mut seen = foldhash::HashSet::default();
    let are_rivals =
        |pair: &[TokenRule]| pair[0].rank == pair[1].rank && matches!(pair[0].matcher, Matcher::Pattern(_));
    rules.windows(2).any(are_rivals) || rules.iter().any(|rule| !seen.insert(&rule.matcher))
}

fn overlap(rules: [&TokenRule; 2], example: &str) -> Diagnostic {
    let example = match example {
        "" => "the empty text".to_owned(),
        text => format!("`{}`", visible(&clip(text, 60))),
    };
    let (first, second) = (rules[0].span.min(rules[1].span), rules[0].span.max(rules[1].span));
    Diagnostic::error(Code::TokenOverlap, second, format!("two tokens of one priority both match {example}"))
        .with_label(first, "this matches it")
        .here("and so does this")
        .with_help("narrow one of them, or say which wins by putting it in an earlier block of `match { … } else { … }`")
}
