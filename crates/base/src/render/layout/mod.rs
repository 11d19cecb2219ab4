//! Where the boxes and edges of a picture go.

mod layered;
mod tidy;

use unicode_width::UnicodeWidthStr;

use super::{Graph, RenderError, Shape};
use crate::text::{clip, visible};

/// A little more than the advance of common monospace fonts at 14 pixels.
const CHARACTER_WIDTH: f32 = 8.6;
const LONGEST_LINE: usize = 400;
pub(super) const LINE_HEIGHT: f32 = 19.0;
pub(super) const PADDING: f32 = 10.0;
pub(super) const MARGIN: f32 = 16.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Point {
    pub(super) x: f32,
    pub(super) y: f32,
}

/// An edge, as cubic Bézier curves.
#[derive(Default)]
pub(super) struct Route {
    pub(super) start: Point,
    pub(super) curves: Vec<[Point; 3]>,
    /// The middle of the label's baseline.
    pub(super) label: Point,
    /// It is drawn from its target to its source.
    pub(super) is_backward: bool,
}

impl Route {
    fn end(&self) -> Point {
        self.curves.last().map_or(self.start, |curve| curve[2])
    }

    fn line_to(&mut self, point: Point) {
        self.curves.push([self.end(), point, point]);
    }
}

pub(super) struct Arrangement {
    pub(super) size: Point,
    /// Each node's top left corner, and its size.
    pub(super) boxes: Vec<(Point, Point)>,
    pub(super) routes: Vec<Route>,
}

pub(super) fn arrange(graph: &Graph) -> Result<Arrangement, RenderError> {
    if graph.is_tree { Ok(tidy::arrange(graph)) } else { layered::arrange(graph) }
}

/// A line as a picture shows it.
pub(super) fn shown(text: &str) -> String {
    visible(&clip(text, LONGEST_LINE)).into_owned()
}

fn text_width(text: &str) -> f32 {
    let text = shown(text);
    // Characters outside ASCII may come from a fallback font, which can be wider.
    (text.width() as f32 + 0.3 * text.chars().filter(|character| !character.is_ascii()).count() as f32)
        * CHARACTER_WIDTH
}

fn box_size(shape: &Shape) -> Point {
    let width = shape.lines.iter().chain([&shape.title]).map(|line| text_width(line)).fold(0.0, f32::max);
    Point { x: width + 2.0 * PADDING, y: (shape.lines.len() + 1) as f32 * LINE_HEIGHT + PADDING }
}
