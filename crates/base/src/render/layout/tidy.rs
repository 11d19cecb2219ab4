//! Trees, after Reingold and Tilford: subtrees are pushed together until their outlines touch,
//! and a parent is centred over its children.

use super::geometry::{Arrangement, Point, Route, box_size};
use crate::render::Graph;

const SIBLING_GAP: f32 = 14.0;
const LEVEL_GAP: f32 = 30.0;

/// A subtree's left and right edge at each level, measured from its root's middle.
type Outline = Vec<(f32, f32)>;

pub(super) fn arrange(graph: &Graph) -> Arrangement {
    let sizes: Vec<Point> = graph.nodes.iter().map(box_size).collect();
    let (mut children, mut depths) = (vec![Vec::new(); sizes.len()], vec![0; sizes.len()]);
    for edge in &graph.edges {
        children[edge.from].push(edge.to);
        depths[edge.to] = depths[edge.from] + 1;
    }
    let (mut middles, mut outlines) = (vec![0.0; sizes.len()], vec![Outline::new(); sizes.len()]);
    for node in (0..sizes.len()).rev() {
        let mut merged = Outline::new();
        for &child in &children[node] {
            middles[child] = append(&mut merged, std::mem::take(&mut outlines[child]));
        }
        let centre = children[node].last().map_or(0.0, |&last| middles[last] / 2.0);
        children[node].iter().for_each(|&child| middles[child] -= centre);
        let below = merged.into_iter().map(|(left, right)| (left - centre, right - centre));
        outlines[node] = [(-sizes[node].x / 2.0, sizes[node].x / 2.0)].into_iter().chain(below).collect();
    }
    let (left, right) = outlines[0]
        .iter()
        .fold((0.0f32, 0.0f32), |(left, right), level| (left.min(level.0), right.max(level.1)));
    middles[0] = -left;
    graph.edges.iter().for_each(|edge| middles[edge.to] += middles[edge.from]);

    let mut heights = vec![0.0f32; outlines[0].len()];
    sizes.iter().zip(&depths).for_each(|(size, &depth)| heights[depth] = heights[depth].max(size.y));
    let tops: Vec<f32> = heights
        .iter()
        .scan(0.0, |top, height| Some(std::mem::replace(top, *top + height + LEVEL_GAP)))
        .collect();
    let routes = graph.edges.iter().map(|edge| {
        let (x, depth) = (middles[edge.from], depths[edge.from]);
        let mut route = Route { start: Point { x, y: tops[depth] + sizes[edge.from].y }, ..Route::default() };
        // Straight down first, past any taller box on this level.
        route.line_to(Point { x, y: tops[depth] + heights[depth] });
        route.line_to(Point { x: middles[edge.to], y: tops[depth + 1] });
        route
    });
    Arrangement {
        size: Point { x: right - left, y: tops[tops.len() - 1] + heights[tops.len() - 1] },
        boxes: (0..sizes.len())
            .map(|node| {
                (Point { x: middles[node] - sizes[node].x / 2.0, y: tops[depths[node]] }, sizes[node])
            })
            .collect(),
        routes: routes.collect(),
    }
}

/// Puts `next` as close as it fits on the right of `merged`, and returns how far it moved.
fn append(merged: &mut Outline, next: Outline) -> f32 {
    let shift = merged.iter().zip(&next).map(|(old, new)| old.1 + SIBLING_GAP - new.0).fold(0.0, f32::max);
    for (level, (left, right)) in next.into_iter().enumerate() {
        match merged.get_mut(level) {
            Some(old) => old.1 = right + shift,
            None => merged.push((left + shift, right + shift)),
        }
    }
    shift
}
