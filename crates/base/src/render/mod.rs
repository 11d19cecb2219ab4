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

pub use grid::Grid;
pub use page::write_page;
pub use tree::Tree;

use crate::text::thousands;

const MOST_PICTURED_NODES: usize = 2_000;
const MOST_PICTURED_EDGES: usize = 2_000;
const MOST_PICTURED_LINES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Leaf,
    Faint,
    Wrong,
}

/// A box with a title, and perhaps lines of text under it.
#[derive(Clone, Debug)]
pub struct Shape {
    pub title: String,
    pub lines: Vec<String>,
    pub style: Style,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

/// Drawn from left to right, with earlier nodes further left.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Shape>,
    pub edges: Vec<Edge>,
    /// The nodes are a tree's, in preorder, and it is drawn from the top down.
    is_tree: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    Dot,
    Svg,
}

#[derive(Debug)]
pub enum RenderError {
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
    pub fn check(size: usize, most: usize, what: &'static str) -> Result<(), Self> {
        if size > most { Err(Self::TooLarge(most, what)) } else { Ok(()) }
    }

    pub fn limit_words(most: usize, what: &str) -> String {
        format!("this is too large to read: the limit is {} {what}", thousands(most))
    }
}

impl Graph {
    /// For refusing a graph before the work of building it.
    pub fn check_size(nodes: usize, lines: usize) -> Result<(), RenderError> {
        RenderError::check(nodes, MOST_PICTURED_NODES, "nodes in a picture")?;
        RenderError::check(lines, MOST_PICTURED_LINES, "lines of text in a picture")
    }

    pub fn write(&self, picture: Picture, out: &mut dyn Write) -> Result<(), RenderError> {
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
pub fn write_json_list(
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
