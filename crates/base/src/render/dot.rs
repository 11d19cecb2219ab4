//! Graphviz's DOT.

use std::io::{self, Write};

use super::layout::shown;
use super::{Graph, Style};

pub(super) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    let (direction, arrow) = if graph.is_tree { ("ordering=out", "none") } else { ("rankdir=LR", "normal") };
    writeln!(out, "digraph {{\n  graph [{direction}, bgcolor=white];")?;
    writeln!(
        out,
        "  node [shape=box, style=\"rounded,filled\", fontname=monospace, height=0.3, width=0.4];"
    )?;
    writeln!(out, "  edge [fontname=monospace, arrowhead={arrow}];")?;
    for (index, node) in graph.nodes.iter().enumerate() {
        let line_end = if graph.is_tree { "\\n" } else { "\\l" };
        let lines: String = node.lines.iter().map(|line| escape(line) + line_end).collect();
        let colours = match node.style {
            Style::Plain => "fillcolor=\"#eef3fb\"",
            Style::Leaf => "fillcolor=\"#fff4d6\"",
            Style::Faint => "fillcolor=white, color=gray60",
            Style::Wrong => "fillcolor=\"#fde7e7\", color=\"#c62828\", penwidth=2",
        };
        writeln!(
            out,
            "  n{index} [label=\"{}{}{lines}\", {colours}];",
            escape(&node.title),
            if lines.is_empty() { "" } else { "\\n" }
        )?;
    }
    for edge in &graph.edges {
        let label = if edge.label.is_empty() {
            String::new()
        } else {
            format!(" [label=\"{}\"]", escape(&edge.label))
        };
        writeln!(out, "  n{} -> n{}{label};", edge.from, edge.to)?;
    }
    writeln!(out, "}}")
}

/// Graphviz reads entities even in a plain label.
fn escape(text: &str) -> String {
    shown(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
