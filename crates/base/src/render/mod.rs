//! Plain tables, trees and graphs, and each format that they can be written in.
//!
//! Nothing here knows a language or a grammar. Every piece of text is escaped for its format.

mod dot;
mod grid;
mod layout;
mod page;
mod svg;
mod tree;

use std::io::{self, Write};

pub(crate) use grid::Grid;
pub(crate) use page::write_page;
pub(crate) use tree::Tree;

use crate::text::thousands;

const MOST_PICTURED_NODES: usize = 2_000;
const MOST_PICTURED_EDGES: usize = 2_000;
const MOST_PICTURED_LINES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    Leaf,
    Faint,
    Wrong,
}

/// A box with a title, and perhaps lines of text under it.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) title: String,
    pub(crate) lines: Vec<String>,
    pub(crate) style: Style,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) label: String,
}

/// Drawn from left to right, with earlier nodes further left.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) nodes: Vec<Shape>,
    pub(crate) edges: Vec<Edge>,
    /// The nodes are a tree's, in preorder, and it is drawn from the top down.
    is_tree: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Picture {
    Dot,
    Svg,
}

#[derive(Debug)]
pub(crate) enum RenderError {
    /// Too large to read: the limit, and what it counts.
    TooLarge(usize, &'static str),
    Output(io::Error),
}

impl From<io::Error> for RenderError {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl RenderError {
    pub(crate) fn check(size: usize, most: usize, what: &'static str) -> Result<(), Self> {
        if size > most { Err(Self::TooLarge(most, what)) } else { Ok(()) }
    }

    pub(crate) fn limit_words(most: usize, what: &str) -> String {
        format!("this is too large to read: the limit is {} {what}", thousands(most))
    }
}

impl Graph {
    /// For refusing a graph before the work of building it.
    pub(crate) fn check_size(nodes: usize, lines: usize) -> Result<(), RenderError> {
        RenderError::check(nodes, MOST_PICTURED_NODES, "nodes in a picture")?;
        RenderError::check(lines, MOST_PICTURED_LINES, "lines of text in a picture")
    }

    pub(crate) fn write(&self, picture: Picture, out: &mut dyn Write) -> Result<(), RenderError> {
        Self::check_size(self.nodes.len(), self.nodes.iter().map(|node| node.lines.len()).sum())?;
        RenderError::check(self.edges.len(), MOST_PICTURED_EDGES, "edges in a picture")?;
        match picture {
            Picture::Dot => dot::write(self, out)?,
            Picture::Svg => svg::write(self, &layout::arrange(self)?, out)?,
        }
        Ok(())
    }
}

/// Writes `{…, "key": […]}` one element at a time, so that a long list is never held whole.
pub(crate) fn write_json_list(
    out: &mut dyn Write,
    mut fields: serde_json::Value,
    key: &str,
    elements: impl IntoIterator<Item = serde_json::Value>,
) -> io::Result<()> {
    fields[key] = serde_json::json!([]);
    out.write_all(fields.to_string().trim_end_matches("]}").as_bytes())?;
    for (index, element) in elements.into_iter().enumerate() {
        write!(out, "{}{element}", if index == 0 { "" } else { "," })?;
    }
    writeln!(out, "]}}")
}
