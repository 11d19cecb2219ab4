//! The item sets and their transitions.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::names;
use crate::analysis::{Item, StateId, Table};
use calc_lr_base::render::{Edge, Form, Graph, Shape, Style};
use calc_lr_base::text::visible;

/// Each item as `A → a • B`, with its lookaheads if the method has any.
pub(super) fn item_lines(table: &Table, state: StateId) -> Vec<String> {
    let grammar = &table.analysis.grammar;
    let line = |item: Item| {
        let core = grammar.show(item.production, Some(item.dot()));
        match table.lookaheads(state, item) {
            Some(set) => format!("{core}   [{}]", names(grammar, set).join(" ")),
            None => core,
        }
    };
    table.core(state).items(grammar).map(line).collect()
}

fn conflicts<'a>(table: &Table<'a>, state: StateId) -> Vec<&'a str> {
    table.conflicts(state).into_iter().map(|term| table.analysis.grammar.terminals[term].as_str()).collect()
}

/// All the states; or one, with those that lead to it and those that it leads to.
pub fn selection(table: &Table, around: Option<usize>) -> Vec<StateId> {
    let Some(centre) = around.map(StateId::new) else { return table.states().collect() };
    let leads = |from: StateId, to: StateId| table.transitions(from).any(|(_, target)| target == to);
    table.states().filter(|&state| state == centre || leads(state, centre) || leads(centre, state)).collect()
}

pub fn write_text(table: &Table, states: &[StateId], out: &mut dyn Write) -> io::Result<()> {
    for &state in states {
        if state != states[0] {
            writeln!(out)?;
        }
        write!(out, "state {}", state.index())?;
        let conflicts = conflicts(table, state);
        if !conflicts.is_empty() {
            write!(out, "   conflict on {}", visible(&conflicts.join(" ")))?;
        }
        writeln!(out)?;
        for (index, line) in item_lines(table, state).iter().enumerate() {
            let closure_mark = if index < table.core(state).kernel.len() { ' ' } else { '+' };
            writeln!(out, "  {closure_mark} {}", visible(line))?;
        }
        for (symbol, target) in table.transitions(state) {
            let name = table.analysis.grammar.name(symbol);
            writeln!(out, "    on {} go to {}", visible(name), target.index())?;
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
    json!({
        "state": state.index(),
        "items": items.collect::<Value>(),
        "transitions": transitions,
        "conflicts": conflicts(table, state),
    })
}

/// The kernel stands apart from the items that closure adds.
fn shape(table: &Table, state: StateId) -> Shape {
    let conflicts = conflicts(table, state);
    let lines = item_lines(table, state);
    let (title, style) = match conflicts[..] {
        [] => (format!("state {}", state.index()), Style::Plain),
        _ => (format!("state {}: conflict on {}", state.index(), conflicts.join(" ")), Style::Wrong),
    };
    Shape { set_apart: lines.len() - table.core(state).kernel.len(), title, lines, style }
}

/// A state's transitions. Each starts at the first item that has its symbol after the dot.
fn edges(table: &Table, state: StateId) -> Vec<Edge> {
    let grammar = &table.analysis.grammar;
    let next: Vec<_> = table.core(state).items(grammar).map(|item| item.next(grammar)).collect();
    let edge = |(symbol, to): (_, StateId)| Edge {
        label: grammar.name(symbol).into(),
        line: next.iter().position(|&own| own == Some(symbol)).unwrap_or(0),
        ..Edge::new(state.index(), to.index())
    };
    let mut edges: Vec<Edge> = table.transitions(state).map(edge).collect();
    edges.sort_by_key(|edge| edge.line);
    edges
}

pub fn graph(table: &Table) -> Graph {
    Graph {
        nodes: table.states().map(|state| shape(table, state)).collect(),
        edges: table.states().flat_map(|state| edges(table, state)).collect(),
        form: Form::Automaton,
    }
}

/// One state, between the kernels of those that lead to it and those that it leads to. One that does both is
/// drawn on each side.
pub fn neighbourhood(table: &Table, centre: usize) -> Graph {
    let sources = selection(table, Some(centre)).into_iter().filter(|&state| state != centre);
    let incoming: Vec<Edge> =
        sources.flat_map(|state| edges(table, state)).filter(|edge| edge.to == centre).collect();
    let middle = incoming.len();
    let mut graph = Graph::default();
    for edge in incoming {
        graph.nodes.push(kernel_shape(table, StateId::new(edge.from)));
        graph.edges.push(Edge { from: graph.nodes.len() - 1, to: middle, ..edge });
    }
    graph.nodes.push(shape(table, StateId::new(centre)));
    for edge in edges(table, StateId::new(centre)) {
        let mut to = middle;
        if edge.to != centre {
            to = graph.nodes.len();
            graph.nodes.push(kernel_shape(table, StateId::new(edge.to)));
        }
        graph.edges.push(Edge { from: middle, to, ..edge });
    }
    graph
}

/// Only the kernel, and faint unless the state has a conflict.
fn kernel_shape(table: &Table, state: StateId) -> Shape {
    let Shape { title, mut lines, style, set_apart } = shape(table, state);
    lines.truncate(lines.len() - set_apart);
    Shape::new(title, lines, if style == Style::Wrong { Style::Wrong } else { Style::Faint })
}
