//! Points, routes, and the room that text takes.

use unicode_width::UnicodeWidthStr;

use crate::render::Shape;
use crate::text::{clip, visible};

/// A little more than the advance of common monospace fonts at 14 pixels.
const CHARACTER_WIDTH: f32 = 8.6;
const MAX_LINE_CHARACTERS: usize = 400;
pub(crate) const LINE_HEIGHT: f32 = 19.0;
pub(crate) const PADDING: f32 = 10.0;
pub(crate) const MARGIN: f32 = 16.0;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Point {
    pub(crate) x: f32,
    pub(crate) y: f32,
}

/// An edge, as cubic Bézier curves.
#[derive(Default)]
pub(crate) struct Route {
    pub(crate) start: Point,
    pub(crate) curves: Vec<[Point; 3]>,
    /// The middle of the label's baseline.
    pub(crate) label: Point,
    /// The route runs from its target to its source.
    pub(crate) is_backward: bool,
    /// The route stops short, at the number of its target.
    pub(crate) is_stub: bool,
}

impl Route {
    pub(crate) fn end(&self) -> Point {
        self.curves.last().map_or(self.start, |curve| curve[2])
    }

    pub(super) fn line_to(&mut self, point: Point) {
        // An empty piece has no direction, and would turn the arrowhead.
        let end = self.end();
        if (point.x - end.x).hypot(point.y - end.y) > 0.01 {
            self.curves.push([end, point, point]);
        }
    }

    /// A curve that is level at both ends.
    pub(super) fn bend_to(&mut self, point: Point) {
        let end = self.end();
        let x = (end.x + point.x) / 2.0;
        self.curves.push([Point { x, ..end }, Point { x, ..point }, point]);
    }
}

pub(crate) struct Arrangement {
    pub(crate) size: Point,
    /// Each node's top left corner, and its size.
    pub(crate) boxes: Vec<(Point, Point)>,
    pub(crate) routes: Vec<Route>,
}

/// A line as a picture shows it.
pub(crate) fn shown(text: &str) -> String {
    visible(&clip(text, MAX_LINE_CHARACTERS)).into_owned()
}

pub(super) fn text_width(text: &str) -> f32 {
    let text = shown(text);
    // Characters outside ASCII may come from a fallback font, which can be wider.
    let non_ascii = text.chars().filter(|character| !character.is_ascii()).count();
    (text.width() as f32 + 0.3 * non_ascii as f32) * CHARACTER_WIDTH
}

pub(super) fn box_size(shape: &Shape) -> Point {
    let width = shape.lines.iter().chain([&shape.title]).map(|line| text_width(line)).fold(0.0, f32::max);
    Point { x: width + 2.0 * PADDING, y: (shape.lines.len() + 1) as f32 * LINE_HEIGHT + PADDING }
}
