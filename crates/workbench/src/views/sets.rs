//! Nullable, FIRST and FOLLOW.

use serde_json::{Map, Value, json};

use super::names;
use crate::analysis::sets::{Rooted, TermSet};
use crate::model::grammar::{NontermId, Symbol};
use calc_lr_base::render::Grid;

fn heads(grammar: &Rooted) -> impl Iterator<Item = (NontermId, &str)> {
    grammar
        .nonterminals
        .iter_enumerated()
        .filter(|(id, _)| *id != grammar.root())
        .map(|(id, head)| (id, head.name.as_str()))
}

pub fn grid(grammar: &Rooted) -> Grid {
    let braced = |set| format!("{{ {} }}", names(grammar, set).join(" ")).replace("{  }", "{ }");
    let row = |(head, name): (NontermId, &str)| {
        let nullable = if grammar.shortest.is_nullable(Symbol::Nonterm(head)) { "yes" } else { "no" };
        vec![name.into(), nullable.into(), braced(&grammar.first[head]), braced(&grammar.follow[head])]
    };
    Grid::new(["nonterminal", "nullable", "FIRST", "FOLLOW"], heads(grammar).map(row))
}

pub fn json(grammar: &Rooted) -> Value {
    let nullable: Vec<&str> = heads(grammar)
        .filter(|head| grammar.shortest.is_nullable(Symbol::Nonterm(head.0)))
        .map(|head| head.1)
        .collect();
    let by_name = |sets: &[TermSet]| -> Map<_, _> {
        heads(grammar).map(|(head, name)| (name.into(), json!(names(grammar, &sets[head.index()])))).collect()
    };
    json!({ "nullable": nullable, "first": by_name(&grammar.first.raw), "follow": by_name(&grammar.follow.raw) })
}
