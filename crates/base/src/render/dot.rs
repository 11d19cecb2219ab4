//! Graphviz's DOT.

use std::io::{self, Write};

use super::layout::shown;
use super::{Graph, Style};

pub(super) fn write(graph: &Graph, out: &mut dyn Write) -> io::Result<()> {
    let is_tree = graph.tree_size() > 0;
    let (direction, arrow) = if is_tree { ("ordering=out", "none") } else { ("rankdir=LR", "normal") };
    writeln!(out, "digraph {{\n  graph [{direction}, bgcolor=white];")?;
    writeln!(
        out,
        "  node [shape=box, style=\"rounded,filled\", fontname=monospace, height=0.3, width=0.4];"
    )?;
    writeln!(out, "  edge [fontname=monospace, arrowhead={arrow}];")?;
    for (index, node) in graph.nodes.iter().enumerate() {
        let mut lines: Vec<String> = node.lines.iter().map(|line| escape(line)).collect();
        if node.set_apart > 0 {
            let width = node.lines.iter().map(|line| shown(line).chars().count()).max().unwrap_or(0);
            lines.insert(lines.len() - node.set_apart, "-".repeat(width));
        }
        let lines: String =
            lines.into_iter().map(|line| line + if is_tree { "\\n" } else { "\\l" }).collect();
        let colours = match node.style {
            Style::Plain => "fillcolor=\"#eef3fb\"",
            Style::Leaf => "fillcolor=\"#fff4d6\"",
            Style::Faint => "fillcolor=white, color=gray60",
            Style::Wrong => "fillcolor=\"#fde7e7\", color=\"#c62828\", penwidth=2",
            Style::Inherited => "fillcolor=\"#e6f6ec\", color=\"#1e7d46\"",
            Style::Synthesized => "fillcolor=\"#f7ebfb\", color=\"#8e3aa8\"",
        };
        let separator = if lines.is_empty() { "" } else { "\\n" };
        writeln!(out, "  n{index} [label=\"{}{separator}{lines}\", {colours}];", escape(&node.title))?;
    }
    for edge in &graph.edges {
        let options = match graph.nodes[edge.to].style {
            Style::Inherited => " [arrowhead=normal, constraint=false, color=\"#1e7d46\"]".into(),
            Style::Synthesized => " [arrowhead=normal, constraint=false, color=\"#8e3aa8\"]".into(),
            _ if edge.label.is_empty() => String::new(),
            _ => format!(" [label=\"{}\"]", escape(&edge.label)),
        };
        writeln!(out, "  n{} -> n{}{options};", edge.from, edge.to)?;
    }
    for (index, row) in graph.rows().into_iter().enumerate().filter(|(_, row)| row.len() > 1) {
        let row = Vec::from_iter(row.iter().map(|node| format!("n{node}"))).join(" -> ");
        writeln!(
            out,
            "  subgraph cluster{index} {{ peripheries=0; {{ rank=same; {row} [style=invis]; }} }}"
        )?;
    }
    writeln!(out, "}}")
}

/// Graphviz reads entities even in a plain label.
fn escape(text: &str) -> String {
    shown(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
