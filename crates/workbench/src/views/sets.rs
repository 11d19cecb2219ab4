//! Nullable, FIRST and FOLLOW.

use serde_json::{Map, Value, json};

use super::names;
use crate::analysis::Augmented;
use crate::model::grammar::{NontermId, Symbol};
use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::render::Grid;
use calc_lr_base::text::{join_words, quote};

const MAX_NAMED_RULES: usize = 10;

/// Every nonterminal but the added start symbol, with its name.
fn heads(grammar: &Augmented) -> impl Iterator<Item = (NontermId, &str)> {
    let heads = grammar.nonterminals.iter_enumerated().filter(|&(head, _)| head != grammar.root());
    heads.map(|(head, nonterminal)| (head, nonterminal.name.as_str()))
}

pub fn grid(grammar: &Augmented) -> Grid {
    let braced = |set| [&["{"], &names(grammar, set)[..], &["}"]].concat().join(" ");
    let row = |(head, name): (NontermId, &str)| {
        let nullable = if grammar.shortest.is_nullable(Symbol::Nonterm(head)) { "yes" } else { "no" };
        vec![name.into(), nullable.into(), braced(&grammar.first[head]), braced(&grammar.follow[head])]
    };
    Grid::new(["nonterminal", "nullable", "FIRST", "FOLLOW"], heads(grammar).map(row))
}

pub fn json(grammar: &Augmented) -> Value {
    let mut nullable = Vec::new();
    let mut first = Map::new();
    let mut follow = Map::new();
    for (head, name) in heads(grammar) {
        if grammar.shortest.is_nullable(Symbol::Nonterm(head)) {
            nullable.push(name);
        }
        first.insert(name.into(), names(grammar, &grammar.first[head]).into());
        follow.insert(name.into(), names(grammar, &grammar.follow[head]).into());
    }
    json!({ "nullable": nullable, "first": first, "follow": follow })
}

/// Textbooks let every rule add to FOLLOW, so their answers differ if some rule cannot be reached.
pub fn unreachable_note(grammar: &Augmented) -> Option<Diagnostic> {
    let unreachable: Vec<_> = grammar
        .nonterminals
        .iter_enumerated()
        .filter(|&(head, nonterminal)| !grammar.is_reachable[head] && nonterminal.rule.is_some())
        .map(|(_, nonterminal)| nonterminal)
        .collect();
    let span = unreachable.first()?.span;
    let mut names: Vec<String> =
        unreachable.iter().take(MAX_NAMED_RULES).map(|each| quote(&each.name)).collect();
    if unreachable.len() > MAX_NAMED_RULES {
        names.push("others".into());
    }
    let message = format!(
        "FOLLOW leaves out the rules of {}, which cannot be reached from {}; a textbook's answer may count them",
        join_words(&names, "and"),
        quote(&grammar.nonterminals[grammar.start].name)
    );
    Some(Diagnostic::note(Code::Unreachable, span, message))
}
