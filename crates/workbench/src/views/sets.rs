//! Nullable, FIRST and FOLLOW.

use serde_json::{Map, Value, json};

use super::names;
use crate::analysis::{Augmented, TermSet};
use crate::model::grammar::{NontermId, Symbol};
use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::render::Grid;
use calc_lr_base::text::{join_words, quote};

fn heads(grammar: &Augmented) -> impl Iterator<Item = (NontermId, &str)> {
    grammar
        .nonterminals
        .iter_enumerated()
        .filter(|(id, _)| *id != grammar.root())
        .map(|(id, head)| (id, head.name.as_str()))
}

pub fn grid(grammar: &Augmented) -> Grid {
    let braced = |set| format!("{{ {} }}", names(grammar, set).join(" ")).replace("{  }", "{ }");
    let row = |(head, name): (NontermId, &str)| {
        let nullable = if grammar.shortest.is_nullable(Symbol::Nonterm(head)) { "yes" } else { "no" };
        vec![name.into(), nullable.into(), braced(&grammar.first[head]), braced(&grammar.follow[head])]
    };
    Grid::new(["nonterminal", "nullable", "FIRST", "FOLLOW"], heads(grammar).map(row))
}

pub fn json(grammar: &Augmented) -> Value {
    let nullable: Vec<&str> = heads(grammar)
        .filter(|head| grammar.shortest.is_nullable(Symbol::Nonterm(head.0)))
        .map(|head| head.1)
        .collect();
    let by_name = |sets: &[TermSet]| -> Map<_, _> {
        heads(grammar).map(|(head, name)| (name.into(), json!(names(grammar, &sets[head.index()])))).collect()
    };
    json!({ "nullable": nullable, "first": by_name(&grammar.first.raw), "follow": by_name(&grammar.follow.raw) })
}

/// Textbooks let every rule add to FOLLOW, so their answers differ if some cannot be reached.
pub fn left_out(grammar: &Augmented) -> Option<Diagnostic> {
    const MOST_NAMED: usize = 10;
    let unreachable = || {
        grammar
            .nonterminals
            .iter_enumerated()
            .filter(|(id, own)| !grammar.is_reachable[*id] && own.rule.is_some())
    };
    let mut names: Vec<String> = unreachable().take(MOST_NAMED).map(|(_, own)| quote(&own.name)).collect();
    names.extend(unreachable().nth(MOST_NAMED).map(|_| "others".to_owned()));
    let (start, names) = (quote(&grammar.nonterminals[grammar.start].name), join_words(&names, "and"));
    let message = format!(
        "FOLLOW leaves out the rules of {names}, which cannot be reached from {start}; a textbook's answer may count them"
    );
    Some(Diagnostic::note(Code::Unreachable, unreachable().next()?.1.span, message))
}
