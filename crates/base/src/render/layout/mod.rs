//! Where the boxes and edges of a picture go.

mod geometry;
mod layered;
mod tidy;

pub(super) use geometry::{Arrangement, LINE_HEIGHT, MARGIN, PADDING, Point, Route, shown};

use super::{Graph, RenderError};

pub(super) fn arrange(graph: &Graph) -> Result<Arrangement, RenderError> {
    if graph.is_tree { Ok(tidy::arrange(graph)) } else { layered::arrange(graph) }
}
