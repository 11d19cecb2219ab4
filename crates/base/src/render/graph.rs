//! Boxes and the edges between them.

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
    pub(super) is_tree: bool,
}
