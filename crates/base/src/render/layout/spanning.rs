//! An automaton as textbooks draw a large one: a tree of the edges that first reach each state, from left to
//! right. Every edge leaves from its own line, and one outside the tree stops at its target's number.

use super::geometry::{Arrangement, LINE_HEIGHT, PADDING, Point, Route, box_size, text_width};
use super::outlines::{spread, starts};
use crate::render::{Edge, Graph};

const BOX_GAP: f32 = 14.0;
const MIN_BEND_WIDTH: f32 = 50.0;
const MAX_BEND_WIDTH: f32 = 320.0;
const ARROW_WIDTH: f32 = 26.0;
const NUMBER_WIDTH: f32 = 44.0;

pub(super) fn arrange(graph: &Graph) -> Arrangement {
    let sizes: Vec<Point> = graph.nodes.iter().map(box_size).collect();
    let (mut children, mut parents) = (vec![Vec::new(); sizes.len()], vec![None; sizes.len()]);
    let mut label_widths = vec![0.0f32; sizes.len()];
    for edge in &graph.edges {
        if edge.from < edge.to && parents[edge.to].is_none() {
            parents[edge.to] = Some(edge.from);
            children[edge.from].push(edge.to);
        }
        label_widths[edge.from] = label_widths[edge.from].max(text_width(&edge.label) + ARROW_WIDTH);
    }
    let reaches: Vec<_> = sizes.iter().map(|size| (-size.y / 2.0, size.y / 2.0)).collect();
    let spread = spread(&reaches, &children, BOX_GAP);
    // A column holds its boxes and their stubs. The further its edges climb, the more room they get after it.
    let widths = spread.greatest(|node| sizes[node].x + label_widths[node] + NUMBER_WIDTH);
    let climb = |node: usize| {
        let climbs = children[node].iter().map(|&child| (spread.middles[child] - spread.middles[node]).abs());
        climbs.fold(0.0, f32::max)
    };
    let bends = spread.greatest(|node| (climb(node) / 4.0).clamp(MIN_BEND_WIDTH, MAX_BEND_WIDTH));
    let lefts = starts(widths.iter().zip(&bends).map(|(width, bend)| width + bend), 0.0);
    let corner =
        |node: usize| Point { x: lefts[spread.depths[node]], y: spread.middles[node] - sizes[node].y / 2.0 };
    let route = |&Edge { from, to, line, ref label }: &Edge| {
        let own = corner(from);
        let start =
            Point { x: own.x + sizes[from].x, y: own.y + PADDING / 2.0 + LINE_HEIGHT * (line as f32 + 1.85) };
        let label = Point { x: start.x + 6.0 + text_width(label) / 2.0, y: start.y - 4.0 };
        let mut route = Route { start, label, is_stub: parents[to] != Some(from), ..Route::default() };
        if route.is_stub {
            route.line_to(Point { x: start.x + label_widths[from], ..start });
        } else {
            route.line_to(Point { x: own.x + widths[spread.depths[from]], ..start });
            route.bend_to(Point { x: corner(to).x - PADDING, y: spread.middles[to] });
            route.line_to(Point { x: corner(to).x, y: spread.middles[to] });
        }
        route
    };
    Arrangement {
        size: Point { x: lefts[lefts.len() - 1] + widths[widths.len() - 1], y: spread.breadth },
        boxes: (0..sizes.len()).map(|node| (corner(node), sizes[node])).collect(),
        routes: graph.edges.iter().map(route).collect(),
    }
}
