//! Graphs, after Sugiyama: nodes go in columns, and an edge gets a slot of its own in every column
//! that it passes. Its label takes one of those slots, so nothing can overlap a box or a label.

use std::ops::Range;

use super::geometry::{Arrangement, LINE_HEIGHT, Point, Route, box_size, text_width};
use crate::render::{Edge, Graph, RenderError};

const COLUMN_GAP: f32 = 30.0;
const BOX_GAP: f32 = 18.0;
const LANE_GAP: f32 = 8.0;
/// The room above a box for an edge from it to itself.
const LOOP_HEIGHT: f32 = 44.0;
const SWEEPS: usize = 24;
const MAX_SLOTS: usize = 100_000;
const LEFT: usize = 0;
const RIGHT: usize = 1;

/// A box, or a piece of an edge. The first slots are the graph's nodes.
#[derive(Default)]
struct Slot {
    column: usize,
    width: f32,
    /// Its extent above and below `y`, gaps included.
    above: f32,
    below: f32,
    y: f32,
    /// The slots that it is joined to, in the columns to its `LEFT` and `RIGHT`.
    joined: [Vec<usize>; 2],
}

struct Layers {
    slots: Vec<Slot>,
    columns: Vec<Vec<usize>>,
    /// For each edge, its slots from left to right, with both ends.
    chains: Vec<Vec<usize>>,
}

pub(super) struct Crossings(pub(super) usize);

pub(super) fn arrange(graph: &Graph) -> Result<(Arrangement, Crossings), RenderError> {
    let sizes: Vec<Point> = graph.nodes.iter().map(box_size).collect();
    let mut layers = Layers::new(graph, &sizes)?;
    let crossings = layers.order();
    layers.place();
    Ok((layers.draw(graph, &sizes), crossings))
}

impl Layers {
    fn new(graph: &Graph, sizes: &[Point]) -> Result<Self, RenderError> {
        let half = |size: &Point| (size.y + BOX_GAP) / 2.0;
        let mut slots: Vec<Slot> = sizes
            .iter()
            .map(|size| Slot { width: size.x, above: half(size), below: half(size), ..Slot::default() })
            .collect();
        let ends: Vec<(usize, usize)> =
            graph.edges.iter().map(|edge| (edge.from.min(edge.to), edge.from.max(edge.to))).collect();
        let stride = if graph.edges.iter().all(|edge| edge.label.is_empty()) { 1 } else { 2 };
        let mut in_order: Vec<_> = ends.iter().copied().filter(|(left, right)| left != right).collect();
        in_order.sort_unstable();
        for &(left, right) in &in_order {
            slots[right].column = slots[right].column.max(slots[left].column + stride);
        }
        // A node that no edge reaches from the left moves right, next to its nearest neighbour.
        for node in (1..sizes.len()).filter(|&node| in_order.iter().all(|&(_, right)| right != node)) {
            let edges = in_order.iter().filter(|&&(left, _)| left == node);
            let nearest = edges.map(|&(_, right)| slots[right].column).min();
            slots[node].column = nearest.map_or(0, |column| column - stride);
        }
        let mut chains = Vec::new();
        for (edge, &(left, right)) in graph.edges.iter().zip(&ends) {
            let mut chain = vec![left];
            for column in slots[left].column + 1..slots[right].column {
                chain.push(slots.len());
                slots.push(Slot { column, above: LANE_GAP / 2.0, below: LANE_GAP / 2.0, ..Slot::default() });
            }
            RenderError::check(slots.len(), MAX_SLOTS, "edge segments in a picture")?;
            if left != right {
                chain.push(right);
            }
            for pair in chain.windows(2) {
                slots[pair[0]].joined[RIGHT].push(pair[1]);
                slots[pair[1]].joined[LEFT].push(pair[0]);
            }
            if left == right || !edge.label.is_empty() {
                let slot = &mut slots[label_slot(&chain, edge.from > edge.to)];
                slot.width = slot.width.max(text_width(&edge.label));
                slot.above += if left == right { LOOP_HEIGHT } else { LINE_HEIGHT };
            }
            chains.push(chain);
        }
        let mut columns = vec![Vec::new(); slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0)];
        slots.iter().enumerate().for_each(|(index, slot)| columns[slot.column].push(index));
        Ok(Self { slots, columns, chains })
    }

    /// The mean height of what a slot is joined to on these sides, or else its own.
    fn barycentre(&self, slot: usize, sides: &[usize]) -> f32 {
        let joined = || sides.iter().flat_map(|&side| &self.slots[slot].joined[side]);
        match joined().count() {
            0 => self.slots[slot].y,
            count => joined().map(|&other| self.slots[other].y).sum::<f32>() / count as f32,
        }
    }

    fn spread_evenly(&mut self, column: usize) {
        let count = self.columns[column].len() as f32;
        for (at, &slot) in self.columns[column].iter().enumerate() {
            self.slots[slot].y = (at as f32 + 0.5) / count;
        }
    }

    /// Sorts each column by barycentres, sweeping both ways, and keeps the order with least crossings.
    fn order(&mut self) -> Crossings {
        let count = self.columns.len();
        (0..count).for_each(|column| self.spread_evenly(column));
        let (mut fewest, mut best) = (usize::MAX, Vec::new());
        for sweep in 0..SWEEPS {
            for column in (0..count).map(|step| if sweep % 2 == 0 { step } else { count - 1 - step }) {
                let mut ranked: Vec<(f32, usize)> = self.columns[column]
                    .iter()
                    .map(|&slot| (self.barycentre(slot, &[sweep % 2]), slot))
                    .collect();
                ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
                self.columns[column] = ranked.into_iter().map(|(_, slot)| slot).collect();
                self.spread_evenly(column);
            }
            let crossings = self.columns.iter().map(|column| self.crossings(column)).sum();
            if crossings < fewest {
                (fewest, best) = (crossings, self.columns.clone());
            }
        }
        self.columns = best;
        Crossings(fewest)
    }

    fn crossings(&self, column: &[usize]) -> usize {
        let mut earlier: Vec<f32> = Vec::new();
        let mut total = 0;
        for &slot in column {
            let targets = || self.slots[slot].joined[RIGHT].iter().map(|&target| self.slots[target].y);
            let rank = |earlier: &[f32], y: f32| earlier.partition_point(|&other| other <= y);
            total += targets().map(|y| earlier.len() - rank(&earlier, y)).sum::<usize>();
            targets().for_each(|y| earlier.insert(rank(&earlier, y), y));
        }
        total
    }

    /// Moves each slot towards its neighbours, as far as its column's order allows.
    fn place(&mut self) {
        let count = self.columns.len();
        for sweep in 0..4 * SWEEPS {
            (0..count).for_each(|step| self.settle(if sweep % 2 == 0 { step } else { count - 1 - step }));
        }
        let top = self.slots.iter().map(|slot| slot.y - slot.above).fold(f32::MAX, f32::min);
        self.slots.iter_mut().for_each(|slot| slot.y -= top);
    }

    /// The least-squares fit in which slots do not overlap, by pooling adjacent violators.
    fn settle(&mut self, column: usize) {
        let (mut offsets, mut bottom) = (Vec::new(), 0.0);
        let mut pools: Vec<(f32, usize)> = Vec::new();
        for &slot in &self.columns[column] {
            offsets.push(bottom + self.slots[slot].above);
            let mut pool = (self.barycentre(slot, &[LEFT, RIGHT]) - bottom - self.slots[slot].above, 1);
            bottom += self.slots[slot].above + self.slots[slot].below;
            while let Some(above) = pools.pop_if(|above| above.0 / above.1 as f32 > pool.0 / pool.1 as f32) {
                pool = (pool.0 + above.0, pool.1 + above.1);
            }
            pools.push(pool);
        }
        let shifts = pools.into_iter().flat_map(|(sum, size)| std::iter::repeat_n(sum / size as f32, size));
        for ((&slot, offset), shift) in self.columns[column].iter().zip(offsets).zip(shifts) {
            self.slots[slot].y = offset + shift;
        }
    }

    fn draw(&self, graph: &Graph, sizes: &[Point]) -> Arrangement {
        let mut spans: Vec<Range<f32>> = Vec::new();
        for column in &self.columns {
            let left = spans.last().map_or(0.0, |span| span.end + COLUMN_GAP);
            spans.push(left..left + column.iter().map(|&slot| self.slots[slot].width).fold(0.0, f32::max));
        }
        let middle =
            |slot: usize| (spans[self.slots[slot].column].start + spans[self.slots[slot].column].end) / 2.0;
        let corner = |node: usize| Point {
            x: middle(node) - sizes[node].x / 2.0,
            y: self.slots[node].y - sizes[node].y / 2.0,
        };
        // Edges leave a box at even steps, in the order of where they go.
        let port = |node: usize, side: usize, other: usize| {
            let joined = &self.slots[node].joined[side];
            let rank = joined.iter().filter(|&&rival| self.slots[rival].y < self.slots[other].y).count();
            Point {
                x: corner(node).x + side as f32 * sizes[node].x,
                y: corner(node).y + sizes[node].y * (rank + 1) as f32 / (joined.len() + 1) as f32,
            }
        };
        let route = |(edge, chain): (&Edge, &Vec<usize>)| {
            let [first, .., last] = chain[..] else {
                return self_loop(Point { x: middle(chain[0]), y: corner(chain[0]).y });
            };
            let is_backward = edge.from > edge.to;
            let end = port(last, LEFT, chain[chain.len() - 2]);
            let labelled = label_slot(chain, is_backward);
            let label = Point { x: middle(labelled), y: self.slots[labelled].y - 5.0 };
            let mut route =
                Route { start: port(first, RIGHT, chain[1]), label, is_backward, ..Route::default() };
            for pair in chain.windows(2) {
                let (from, to) = (&self.slots[pair[0]], &self.slots[pair[1]]);
                route.line_to(Point { x: spans[from.column].end, y: route.end().y });
                route.bend_to(Point {
                    x: spans[to.column].start,
                    y: if pair[1] == last { end.y } else { to.y },
                });
            }
            route.line_to(end);
            route
        };
        Arrangement {
            size: Point {
                x: spans.last().map_or(0.0, |span| span.end),
                y: self.slots.iter().map(|slot| slot.y + slot.below).fold(0.0, f32::max),
            },
            boxes: (0..sizes.len()).map(|node| (corner(node), sizes[node])).collect(),
            routes: graph.edges.iter().zip(&self.chains).map(route).collect(),
        }
    }
}

/// The slot next to the edge's source.
fn label_slot(chain: &[usize], is_backward: bool) -> usize {
    chain[if is_backward { chain.len().saturating_sub(2) } else { 1.min(chain.len() - 1) }]
}

fn self_loop(top: Point) -> Route {
    let at = |x: f32, y: f32| Point { x: top.x + x, y: top.y - y };
    Route {
        start: at(-12.0, 0.0),
        curves: vec![[at(-30.0, 34.0), at(30.0, 34.0), at(12.0, 0.0)]],
        label: at(0.0, 31.0),
        ..Route::default()
    }
}
