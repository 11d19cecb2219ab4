//! Trees, from the top down, with any attributes beside their nodes and arrows between those.

use super::geometry::{Arrangement, Point, Route, box_size};
use super::outlines::{spread, starts};
use crate::render::{Edge, Graph, Style};

const SIBLING_GAP: f32 = 14.0;
const LEVEL_GAP: f32 = 30.0;
const ATTRIBUTE_GAP: f32 = 3.0;
/// The gaps of a tree with attributes are this many times as wide, to make room for its arrows.
const FLOW_SCALE: f32 = 2.2;
/// How far an arrow between two boxes of one level reaches out.
const ARC_HEIGHT: f32 = 36.0;

pub(super) fn arrange(graph: &Graph) -> Arrangement {
    let sizes: Vec<Point> = graph.nodes.iter().map(box_size).collect();
    let rows = graph.rows();
    let scale = if rows.len() < sizes.len() { FLOW_SCALE } else { 1.0 };
    let mut children = vec![Vec::new(); rows.len()];
    graph.edges.iter().filter(|edge| edge.to < rows.len()).for_each(|edge| children[edge.from].push(edge.to));
    // Each box's left side, from the middle of its node.
    let (mut lefts, mut owners, mut reaches) = (vec![0.0; sizes.len()], vec![0; sizes.len()], Vec::new());
    for (node, row) in rows.iter().enumerate() {
        let offsets = starts(row.iter().map(|&part| sizes[part].x), ATTRIBUTE_GAP);
        let middle = offsets[row.iter().position(|&part| part == node).unwrap_or(0)] + sizes[node].x / 2.0;
        for (&part, offset) in row.iter().zip(offsets) {
            (lefts[part], owners[part]) = (offset - middle, node);
        }
        reaches.push((-middle, lefts[row[row.len() - 1]] + sizes[row[row.len() - 1]].x));
    }
    let spread = spread(&reaches, &children, SIBLING_GAP * scale);
    let heights = spread.greatest(|node| rows[node].iter().map(|&part| sizes[part].y).fold(0.0, f32::max));
    let tops = starts(heights.iter().copied(), LEVEL_GAP * scale);
    let depth = |part: usize| spread.depths[owners[part]];
    let corner = |part: usize| Point { x: spread.middles[owners[part]] + lefts[part], y: tops[depth(part)] };
    let boxes: Vec<(Point, Point)> = (0..sizes.len()).map(|part| (corner(part), sizes[part])).collect();
    let port = |part: usize, is_below: bool| {
        let (corner, size) = boxes[part];
        Point { x: corner.x + size.x / 2.0, y: corner.y + if is_below { size.y } else { 0.0 } }
    };
    let route = |&Edge { from, to, .. }: &Edge| {
        if to >= rows.len() {
            // A rule's arrows all lie between its head and the children.
            let is_in_head = owners[from] == owners[to] && graph.nodes[to].style == Style::Synthesized;
            let sides =
                [depth(from) < depth(to), depth(from) > depth(to)].map(|is_above| is_above || is_in_head);
            return arrow([port(from, sides[0]), port(to, sides[1])], sides);
        }
        let mut route = Route { start: port(from, true), ..Route::default() };
        // Straight down first, past any taller box on this level.
        route.line_to(Point { y: tops[depth(from)] + heights[depth(from)], ..route.start });
        route.line_to(port(to, false));
        route
    };
    let routes = graph.edges.iter().map(route).collect();
    let bottom = tops[tops.len() - 1] + heights[tops.len() - 1] + if scale > 1.0 { ARC_HEIGHT } else { 0.0 };
    Arrangement { size: Point { x: spread.breadth, y: bottom }, boxes, routes }
}

/// An arrow that is vertical at both ends. `are_below` says which ends are on the underside of their box.
fn arrow([mut start, mut end]: [Point; 2], are_below: [bool; 2]) -> Route {
    // Arrows enter a little to the left of where they leave, so that the two can be told apart.
    (start.x, end.x) = (start.x + 4.0, end.x - 4.0);
    let away = |point: Point, is_below: bool| Point {
        y: point.y + if is_below { ARC_HEIGHT } else { -ARC_HEIGHT },
        ..point
    };
    Route {
        start,
        curves: vec![[away(start, are_below[0]), away(end, are_below[1]), end]],
        ..Route::default()
    }
}
