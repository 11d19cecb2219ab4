//! The item sets and their transitions.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::names;
use crate::analysis::lr::StateId;
use crate::analysis::table::Table;
use calc_lr_base::render::{Edge, Graph, Shape, Style};
use calc_lr_base::text::visible;

/// Each item as `A → a • B`, with its lookaheads if the method has any.
pub(super) fn item_lines(table: &Table, state: StateId) -> Vec<String> {
    let grammar = &table.analysis.grammar;
    let line = |item: crate::analysis::lr::Item| {
        let core = grammar.show(item.production, Some(item.dot()));
        table
            .lookaheads(state, item)
            .map_or(core.clone(), |set| format!("{core}   [{}]", names(grammar, set).join(" ")))
    };
    table.core(state).items(grammar).map(line).collect()
}

/// The terminals on which the state has more than one action.
pub(super) fn conflicts<'a>(table: &Table<'a>, state: StateId) -> Vec<&'a str> {
    let grammar = &table.analysis.grammar;
    let terms = grammar.terminals.indices().filter(|_| !table.core(state).complete.is_empty());
    terms
        .filter(|&term| table.actions(state, term).nth(1).is_some())
        .map(|term| grammar.terminals[term].as_str())
        .collect()
}

pub fn write_text(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    for state in table.states() {
        let conflicts = conflicts(table, state);
        let warning = if conflicts.is_empty() {
            String::new()
        } else {
            format!("   conflict on {}", conflicts.join(" "))
        };
        writeln!(out, "{}state {}{}", if state == 0 { "" } else { "\n" }, state.index(), visible(&warning))?;
        for (index, line) in item_lines(table, state).iter().enumerate() {
            writeln!(
                out,
                "  {} {}",
                if index < table.core(state).kernel.len() { ' ' } else { '+' },
                visible(line)
            )?;
        }
        for (symbol, target) in table.transitions(state) {
            writeln!(
                out,
                "    on {} go to {}",
                visible(table.analysis.grammar.name(symbol)),
                target.index()
            )?;
        }
    }
    Ok(())
}

pub fn json(table: &Table, state: StateId) -> Value {
    let grammar = &table.analysis.grammar;
    let items = table.core(state).items(grammar).enumerate().map(|(index, item)| {
        json!({
            "item": grammar.show(item.production, Some(item.dot())),
            "kernel": index < table.core(state).kernel.len(),
            "lookaheads": table.lookaheads(state, item).map(|set| names(grammar, set)),
        })
    });
    let transitions: Map<_, _> = table
        .transitions(state)
        .map(|(symbol, target)| (grammar.name(symbol).into(), target.index().into()))
        .collect();
    json!({ "state": state.index(), "items": items.collect::<Vec<_>>(), "transitions": transitions, "conflicts": conflicts(table, state) })
}

pub fn graph(table: &Table) -> Graph {
    let mut graph = Graph::default();
    for state in table.states() {
        let conflicts = conflicts(table, state);
        let (title, style) = match conflicts[..] {
            [] => (format!("state {}", state.index()), Style::Plain),
            _ => (format!("state {}: conflict on {}", state.index(), conflicts.join(" ")), Style::Wrong),
        };
        graph.nodes.push(Shape { title, lines: item_lines(table, state), style });
        let edge = |(symbol, to): (_, StateId)| Edge {
            from: state.index(),
            to: to.index(),
            label: table.analysis.grammar.name(symbol).into(),
        };
        graph.edges.extend(table.transitions(state).map(edge));
    }
    graph
}
