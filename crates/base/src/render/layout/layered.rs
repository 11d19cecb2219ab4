//! Graphs, after Sugiyama: nodes go in columns, and an edge gets a slot of its own in every column
//! that it passes. Its label takes one of those slots, so nothing can overlap a box or a label.

use super::geometry::{Arrangement, LINE_HEIGHT, Point, Route, box_size, text_width};
use crate::render::{Graph, RenderError};

const COLUMN_GAP: f32 = 30.0;
const BOX_GAP: f32 = 18.0;
const LANE_GAP: f32 = 8.0;
/// The room above a box for an edge from it to itself.
const LOOP_HEIGHT: f32 = 44.0;
const SWEEPS: usize = 24;
const MOST_SLOTS: usize = 100_000;

/// A box, or a piece of an edge. The first slots are the graph's nodes.
#[derive(Default)]
struct Slot {
    column: usize,
    width: f32,
    /// Its extent above and below `y`, gaps included.
    above: f32,
    below: f32,
    y: f32,
    /// The slots that it is joined to, in the columns before and after.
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
        in_order.iter().for_each(|&(left, right)| {
            slots[right].column = slots[right].column.max(slots[left].column + stride)
        });
        // A node with nothing before it moves up to the first that needs it.
        for node in (1..sizes.len()).filter(|&node| in_order.iter().all(|ends| ends.1 != node)) {
            let nearest =
                in_order.iter().filter(|ends| ends.0 == node).map(|ends| slots[ends.1].column).min();
            slots[node].column = nearest.map_or(0, |column| column - stride);
        }
        let mut chains = Vec::new();
        for (edge, &(left, right)) in graph.edges.iter().zip(&ends) {
            let mut chain = vec![left];
            for column in slots[left].column + 1..slots[right].column {
                chain.push(slots.len());
                slots.push(Slot { column, above: LANE_GAP / 2.0, below: LANE_GAP / 2.0, ..Slot::default() });
            }
            RenderError::check(slots.len(), MOST_SLOTS, "edge segments in a picture")?;
            chain.extend((left != right).then_some(right));
            for pair in chain.windows(2) {
                slots[pair[0]].joined[1].push(pair[1]);
                slots[pair[1]].joined[0].push(pair[0]);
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
    fn pull(&self, slot: usize, sides: &[usize]) -> f32 {
        let joined = || sides.iter().flat_map(|&side| &self.slots[slot].joined[side]);
        if joined().next().is_none() {
            self.slots[slot].y
        } else {
            joined().map(|&other| self.slots[other].y).sum::<f32>() / joined().count() as f32
        }
    }

    fn number(&mut self, column: usize) {
        let count = self.columns[column].len() as f32;
        self.columns[column]
            .iter()
            .enumerate()
            .for_each(|(at, &slot)| self.slots[slot].y = (at as f32 + 0.5) / count);
    }

    /// Sorts each column by barycentres, sweeping both ways, and keeps the order with least crossings.
    fn order(&mut self) -> Crossings {
        let count = self.columns.len();
        (0..count).for_each(|column| self.number(column));
        let mut best = (usize::MAX, Vec::new());
        for sweep in 0..SWEEPS {
            for column in (0..count).map(|step| if sweep % 2 == 0 { step } else { count - 1 - step }) {
                let mut pulled: Vec<(f32, usize)> =
                    self.columns[column].iter().map(|&slot| (self.pull(slot, &[sweep % 2]), slot)).collect();
                pulled.sort_by(|one, other| one.0.total_cmp(&other.0));
                self.columns[column] = pulled.into_iter().map(|(_, slot)| slot).collect();
                self.number(column);
            }
            let crossings = self.columns.iter().map(|column| self.crossings(column)).sum();
            if crossings < best.0 {
                best = (crossings, self.columns.clone());
            }
        }
        self.columns = best.1;
        Crossings(best.0)
    }

    fn crossings(&self, column: &[usize]) -> usize {
        let (mut earlier, mut total): (Vec<f32>, usize) = (Vec::new(), 0);
        for &slot in column {
            let targets = || self.slots[slot].joined[1].iter().map(|&target| self.slots[target].y);
            total += targets()
                .map(|y| earlier.len() - earlier.partition_point(|&other| other <= y))
                .sum::<usize>();
            targets().for_each(|y| earlier.insert(earlier.partition_point(|&other| other <= y), y));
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
            let mut pool = (self.pull(slot, &[0, 1]) - bottom - self.slots[slot].above, 1);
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
        let mut spans: Vec<(f32, f32)> = Vec::new();
        for column in &self.columns {
            let left = spans.last().map_or(0.0, |span| span.1 + COLUMN_GAP);
            spans.push((left, left + column.iter().map(|&slot| self.slots[slot].width).fold(0.0, f32::max)));
        }
        let middle =
            |slot: usize| (spans[self.slots[slot].column].0 + spans[self.slots[slot].column].1) / 2.0;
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
        let route = |(edge, chain): (&crate::render::Edge, &Vec<usize>)| {
            let [first, .., last] = chain[..] else {
                return self_loop(Point { x: middle(chain[0]), y: corner(chain[0]).y });
            };
            let (is_backward, end) = (edge.from > edge.to, port(last, 0, chain[chain.len() - 2]));
            let labelled = label_slot(chain, is_backward);
            let label = Point { x: middle(labelled), y: self.slots[labelled].y - 5.0 };
            let mut route = Route { start: port(first, 1, chain[1]), label, is_backward, ..Route::default() };
            for pair in chain.windows(2) {
                let from = Point { x: spans[self.slots[pair[0]].column].1, y: route.end().y };
                let to = Point {
                    x: spans[self.slots[pair[1]].column].0,
                    y: if pair[1] == last { end.y } else { self.slots[pair[1]].y },
                };
                route.line_to(from);
                route.bend_to(to);
            }
            route.line_to(end);
            route
        };
        Arrangement {
            size: Point {
                x: spans.last().map_or(0.0, |span| span.1),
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
