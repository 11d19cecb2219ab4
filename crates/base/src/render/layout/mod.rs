//! Where the boxes and edges of a picture go.

mod geometry;
mod layered;
mod outlines;
mod spanning;
mod tidy;

pub(super) use geometry::{Arrangement, LINE_HEIGHT, MARGIN, PADDING, Point, Route, shown};

use super::{Form, Graph, RenderError};

/// A larger automaton is all but sure to have edges that cross, so layers are not tried.
const MAX_LAYERED_STATES: usize = 60;

pub(super) fn arrange(graph: &Graph) -> Result<Arrangement, RenderError> {
    match graph.form {
        Form::Tree { .. } => Ok(tidy::arrange(graph)),
        Form::Layered => Ok(layered::arrange(graph)?.0),
        Form::Automaton if graph.nodes.len() > MAX_LAYERED_STATES => Ok(spanning::arrange(graph)),
        Form::Automaton => match layered::arrange(graph) {
            Ok((arrangement, layered::Crossings(0))) => Ok(arrangement),
            _ => Ok(spanning::arrange(graph)),
        },
    }
}
