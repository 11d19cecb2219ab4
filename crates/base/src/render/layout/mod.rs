//! Where the boxes and edges of a picture go.

mod geometry;
mod layered;
mod outlines;
mod spanning;
mod tidy;

pub(super) use geometry::{Arrangement, LINE_HEIGHT, MARGIN, PADDING, Point, Route, shown};

use super::{Form, Graph, RenderError};

/// A larger automaton is all but sure to have edges that cross, so layers are not tried.
const MOST_LAYERED_STATES: usize = 60;

pub(super) fn arrange(graph: &Graph) -> Result<Arrangement, RenderError> {
    Ok(match graph.form {
        Form::Tree { .. } => tidy::arrange(graph),
        Form::Layered => layered::arrange(graph)?.0,
        Form::Automaton => {
            match (graph.nodes.len() <= MOST_LAYERED_STATES).then(|| layered::arrange(graph)) {
                Some(Ok((arrangement, layered::Crossings(0)))) => arrangement,
                _ => spanning::arrange(graph),
            }
        }
    })
}
