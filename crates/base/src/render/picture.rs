//! Writes a graph as a picture, unless it is too large to read.

use std::io::Write;

use super::error::RenderError;
use super::graph::Graph;
use super::{dot, layout, svg};

const MAX_PICTURED_NODES: usize = 2_000;
const MAX_PICTURED_EDGES: usize = 2_000;
const MAX_PICTURED_LINES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Picture {
    Dot,
    Svg,
}

impl Graph {
    /// For refusing a graph before the work of building it.
    pub fn check_size(nodes: usize, lines: usize) -> Result<(), RenderError> {
        RenderError::check(nodes, MAX_PICTURED_NODES, "nodes in a picture")?;
        RenderError::check(lines, MAX_PICTURED_LINES, "lines of text in a picture")
    }

    pub fn write(&self, picture: Picture, out: &mut dyn Write) -> Result<(), RenderError> {
        Self::check_size(self.nodes.len(), self.nodes.iter().map(|node| node.lines.len()).sum())?;
        RenderError::check(self.edges.len(), MAX_PICTURED_EDGES, "edges in a picture")?;
        match picture {
            Picture::Dot => dot::write(self, out)?,
            Picture::Svg => svg::write(self, &layout::arrange(self)?, out)?,
        }
        Ok(())
    }
}
