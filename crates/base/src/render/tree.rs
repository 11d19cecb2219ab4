//! A tree as a list in preorder, so that no format needs recursion.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{Edge, Form, Graph, RenderError, Shape, Style};
use crate::text::visible;

const MAX_INDENTED_NODES: usize = 100_000;
const MAX_INDENTED_LEVELS: usize = 1_000;

pub struct Node<'a> {
    depth: u32,
    style: Style,
    label: Cow<'a, str>,
    /// For a token, what was written.
    pub text: Option<&'a str>,
    /// Decorations, as `name = value` or a bare line.
    pub notes: Box<[String]>,
}

impl Node<'_> {
    fn own_text(&self) -> Option<&str> {
        self.text.filter(|text| *text != self.label)
    }
}

#[derive(Default)]
pub struct Tree<'a> {
    nodes: Vec<Node<'a>>,
}

impl<'a> Tree<'a> {
    /// Adds a child of the latest node at `depth - 1`.
    pub fn push(&mut self, depth: usize, label: impl Into<Cow<'a, str>>, style: Style) -> &mut Node<'a> {
        self.nodes.push_mut(Node {
            depth: depth as u32,
            style,
            label: label.into(),
            text: None,
            notes: Box::default(),
        })
    }

    /// Several trees as one, each under a node with its number.
    pub fn of_numbered(title: String, trees: Vec<Self>) -> Self {
        let mut all = Self::default();
        all.push(0, title, Style::Faint);
        for (index, tree) in trees.into_iter().enumerate() {
            all.push(1, format!("tree {}", index + 1), Style::Faint);
            all.nodes.extend(tree.nodes.into_iter().map(|node| Node { depth: node.depth + 2, ..node }));
        }
        all
    }

    /// Each node, with the depth of the one after it (0 after the last).
    fn with_next_depth(&self) -> impl Iterator<Item = (&Node<'a>, u32)> {
        self.nodes.iter().zip(self.nodes.iter().skip(1).map(|node| node.depth).chain([0]))
    }

    pub fn write_text(&self, out: &mut dyn Write) -> Result<(), RenderError> {
        RenderError::check(self.nodes.len(), MAX_INDENTED_NODES, "nodes in an indented tree")?;
        let deepest = self.nodes.iter().map(|node| node.depth as usize).max().unwrap_or(0);
        RenderError::check(deepest, MAX_INDENTED_LEVELS, "levels in an indented tree")?;
        let mut has_later_sibling = vec![false; self.nodes.len()];
        let mut is_open = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            is_open.resize(node.depth as usize + 1, false);
            has_later_sibling[index] = std::mem::replace(&mut is_open[node.depth as usize], true);
        }
        let mut rails: Vec<&str> = Vec::new();
        for (node, continues) in self.nodes.iter().zip(has_later_sibling) {
            rails.truncate(node.depth as usize);
            let (branch, rail) = match (node.depth, continues) {
                (0, _) => ("", ""),
                (_, true) => ("├─ ", "│  "),
                (_, false) => ("└─ ", "   "),
            };
            write!(out, "{}{branch}{}", rails.concat(), visible(&node.label))?;
            if let Some(text) = node.own_text() {
                write!(out, " {}", visible(text))?;
            }
            if !node.notes.is_empty() {
                write!(out, "   [{}]", visible(&node.notes.join("; ")))?;
            }
            writeln!(out)?;
            rails.push(rail);
        }
        Ok(())
    }

    /// A token is its text; one that could be misread is a quoted string.
    pub fn write_sexp(&self, out: &mut dyn Write) -> io::Result<()> {
        for (node, next) in self.with_next_depth() {
            let atom = visible(node.text.unwrap_or(&node.label));
            let is_string =
                node.text.is_none() && atom.len() > 1 && atom.starts_with('"') && atom.ends_with('"');
            let space = if node.depth > 0 { " " } else { "" };
            let bracket = if next > node.depth { "(" } else { "" };
            write!(out, "{space}{bracket}")?;
            if !is_string && atom.contains(|c: char| c.is_whitespace() || "()\";".contains(c)) {
                serde_json::to_writer(&mut *out, &atom)?;
            } else {
                out.write_all(atom.as_bytes())?;
            }
            (next..node.depth).try_for_each(|_| out.write_all(b")"))?;
        }
        writeln!(out)
    }

    /// Nested objects with `label` and `children`, and `text` and `notes` where there are any.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        for (node, next) in self.with_next_depth() {
            out.write_all(b"{\"label\":")?;
            serde_json::to_writer(&mut *out, &node.label)?;
            if let Some(text) = node.text {
                out.write_all(b",\"text\":")?;
                serde_json::to_writer(&mut *out, text)?;
            }
            if !node.notes.is_empty() {
                out.write_all(b",\"notes\":")?;
                serde_json::to_writer(&mut *out, &node.notes)?;
            }
            out.write_all(b",\"children\":[")?;
            (next..=node.depth).try_for_each(|_| out.write_all(b"]}"))?;
            if (1..=node.depth).contains(&next) {
                out.write_all(b",")?;
            }
        }
        writeln!(out)
    }

    pub fn to_graph(&self) -> Result<Graph, RenderError> {
        Graph::check_size(self.nodes.len(), 0)?;
        let mut graph = Graph { form: Form::Tree { owners: Vec::new() }, ..Graph::default() };
        let mut ancestors = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            ancestors.truncate(node.depth as usize);
            graph.edges.extend(ancestors.last().map(|&from| Edge::new(from, index)));
            let lines = node.own_text().map(str::to_owned).into_iter().chain(node.notes.iter().cloned());
            graph.nodes.push(Shape::new(node.label.to_string(), lines.collect(), node.style));
            ancestors.push(index);
        }
        Ok(graph)
    }
}
