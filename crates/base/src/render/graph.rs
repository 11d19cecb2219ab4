//! Boxes and the edges between them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Leaf,
    Faint,
    Wrong,
    /// An attribute, on the left of its node.
    Inherited,
    /// An attribute, on the right of its node.
    Synthesized,
}

/// A box with a title, and perhaps lines of text under it.
#[derive(Clone, Debug)]
pub struct Shape {
    pub title: String,
    pub lines: Vec<String>,
    pub style: Style,
    /// How many of the last lines are set apart from the others.
    pub set_apart: usize,
}

impl Shape {
    pub fn new(title: String, lines: Vec<String>, style: Style) -> Self {
        Self { title, lines, style, set_apart: 0 }
    }
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
    /// In an automaton, the line of text in the `from` box at which the edge starts.
    pub line: usize,
}

impl Edge {
    pub fn new(from: usize, to: usize) -> Self {
        Self { from, to, label: String::new(), line: 0 }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Form {
    /// From left to right, with earlier nodes further left.
    #[default]
    Layered,
    /// Layered, unless edges would cross. Then only the first edge to each node is drawn whole. That edge
    /// must come from an earlier node, and a node's edges must be in the order of their lines.
    Automaton,
    /// From the top down. The nodes are in preorder, and each but the first has an edge from its parent.
    /// Attributes follow them, each beside the node that `owners` gives, and the other edges join those.
    Tree { owners: Vec<usize> },
}

#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Shape>,
    pub edges: Vec<Edge>,
    pub form: Form,
}

impl Graph {
    /// How many of the nodes are a tree's; they come first. 0 if the graph is no tree.
    pub(super) fn tree_size(&self) -> usize {
        if let Form::Tree { owners } = &self.form { self.nodes.len() - owners.len() } else { 0 }
    }

    /// Adds an attribute beside a node of a tree, and gives its number.
    pub fn attach(&mut self, owner: usize, attribute: Shape) -> usize {
        if let Form::Tree { owners } = &mut self.form {
            owners.push(owner);
        }
        self.nodes.push(attribute);
        self.nodes.len() - 1
    }

    /// A row for each node of the tree: its inherited attributes, the node, and its synthesized attributes.
    pub(super) fn rows(&self) -> Vec<Vec<usize>> {
        let mut rows: Vec<Vec<usize>> = (0..self.tree_size()).map(|node| vec![node]).collect();
        if let Form::Tree { owners } = &self.form {
            (rows.len()..).zip(owners).for_each(|(attribute, &owner)| rows[owner].push(attribute));
        }
        let side = |&node: &usize| match self.nodes[node].style {
            Style::Inherited => 0,
            Style::Synthesized => 2,
            _ => 1,
        };
        rows.iter_mut().for_each(|row| row.sort_by_key(side));
        rows
    }
}
