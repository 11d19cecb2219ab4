//! A GLR parser, for any grammar: it follows every action that precedence leaves in the table.
//!
//! The stacks form a graph, after Tomita. A reduction walks down it one edge at a time, and each vertex is
//! visited once for each item, as in Scott and Johnstone's BRNGLR, so the work is at most cubic. A walk that
//! stands at a vertex of the current level is told of edges that come later, which makes empty rules safe.

use calc_lr_base::id;
use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::packed::{Packed, PackedId};
use super::run::typable;
use crate::analysis::{Action, Item, Move, StateId, Table};
use crate::model::grammar::TermId;

id!(VertexId);

/// A Yacc rule may name the end of input, which then comes again, at most this often.
const MOST_ENDS: usize = 4;

/// The steps that were allowed did not suffice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfSteps;

pub(crate) enum Outcome {
    Accepted(Packed, PackedId),
    /// The position of the refused token and, if asked for, the terminals that could have come there.
    Refused(usize, Vec<TermId>),
}

struct Vertex {
    state: StateId,
    /// Each to the vertex below, with the phrase between them.
    edges: Vec<(VertexId, PackedId)>,
}

/// A reduction that has walked down to `vertex`. `rest` holds the symbols after the item's dot.
#[derive(Clone, Copy)]
struct Walk {
    vertex: VertexId,
    item: Item,
    rest: Option<PackedId>,
}

/// All that happens before one token is shifted.
#[derive(Default)]
struct Level {
    tops: HashMap<StateId, VertexId>,
    phrases: HashMap<(VertexId, VertexId), PackedId>,
    rests: HashMap<(VertexId, Item), PackedId>,
    pending: Vec<Walk>,
    /// For each vertex of this level, the walks that have passed it.
    passed: HashMap<VertexId, Vec<Walk>>,
    shifts: Vec<(VertexId, StateId)>,
    accepting: Option<VertexId>,
}

pub(crate) struct GeneralParser<'a> {
    /// Complete.
    table: &'a Table<'a>,
    vertices: IndexVec<VertexId, Vertex>,
    packed: Packed,
    steps: &'a mut usize,
}

impl<'a> GeneralParser<'a> {
    /// `steps` is how many may be taken, and is counted down.
    pub(crate) fn new(table: &'a Table<'a>, steps: &'a mut usize) -> Self {
        let bottom = Vertex { state: StateId::new(0), edges: Vec::new() };
        Self { table, vertices: index_vec![bottom], packed: Packed::default(), steps }
    }

    /// `sentence` is without its end. `None` in it is text that is no token.
    pub(crate) fn parse(
        mut self,
        sentence: impl Iterator<Item = Option<TermId>>,
        names_expected: bool,
    ) -> Result<Outcome, OutOfSteps> {
        let (grammar, mut tops, mut position) = (&self.table.analysis.grammar, vec![VertexId::new(0)], 0);
        for token in sentence.chain([Some(grammar.end()); MOST_ENDS]) {
            let Some(term) = token else { break };
            let level = self.reduce_all(&tops, term)?;
            if let Some(top) = level.accepting {
                return Ok(Outcome::Accepted(self.packed, self.vertices[top].edges[0].1));
            } else if level.shifts.is_empty() {
                break;
            }
            tops = self.shift(level.shifts, term);
            position += usize::from(term != grammar.end());
        }
        let mut expected = Vec::new();
        for term in typable(grammar).filter(|_| names_expected) {
            let level = self.reduce_all(&tops, term)?;
            expected.extend((level.accepting.is_some() || !level.shifts.is_empty()).then_some(term));
        }
        Ok(Outcome::Refused(position, expected))
    }

    fn shift(&mut self, mut shifts: Vec<(VertexId, StateId)>, term: TermId) -> Vec<VertexId> {
        let leaf = self.packed.add(None, [None; 2], Some(Move::Shift(term)));
        shifts.sort_by_key(|shift| shift.1);
        let vertex = |same: &[(VertexId, StateId)]| Vertex {
            state: same[0].1,
            edges: same.iter().map(|shift| (shift.0, leaf)).collect(),
        };
        shifts.chunk_by(|one, other| one.1 == other.1).map(|same| self.vertices.push(vertex(same))).collect()
    }

    /// Leaves `tops` as they are, so it can be tried with another token.
    fn reduce_all(&mut self, tops: &[VertexId], term: TermId) -> Result<Level, OutOfSteps> {
        let (mut level, first_new) = (Level::default(), self.vertices.next_idx());
        tops.iter().for_each(|&top| self.act(&mut level, top, term));
        while let Some(walk) = level.pending.pop() {
            if walk.item.dot() == 0 {
                self.finish(&mut level, walk, term)?;
                continue;
            } else if walk.vertex >= first_new {
                level.passed.entry(walk.vertex).or_default().push(walk);
            }
            for index in 0..self.vertices[walk.vertex].edges.len() {
                self.descend(&mut level, walk, self.vertices[walk.vertex].edges[index])?;
            }
        }
        Ok(level)
    }

    fn act(&self, level: &mut Level, vertex: VertexId, term: TermId) {
        for action in self.table.actions(self.vertices[vertex].state, term) {
            match action {
                Action::Shift(target) => level.shifts.push((vertex, target)),
                Action::Accept => {
                    level.accepting = Some(vertex).filter(|_| term == self.table.analysis.grammar.end())
                }
                Action::Reduce(production) => {
                    let item = Item::new(production, self.table.analysis.grammar.body(production).len());
                    level.pending.push(Walk { vertex, item, rest: None });
                }
            }
        }
    }

    fn spend(&mut self) -> Result<(), OutOfSteps> {
        *self.steps = self.steps.checked_sub(1).ok_or(OutOfSteps)?;
        Ok(())
    }

    fn descend(
        &mut self,
        level: &mut Level,
        walk: Walk,
        (below, phrase): (VertexId, PackedId),
    ) -> Result<(), OutOfSteps> {
        let item = walk.item.retreated();
        let known = level.rests.get(&(below, item)).copied();
        let rest = self.packed.add(known, [Some(phrase), walk.rest], None);
        if known.is_none() {
            level.rests.insert((below, item), rest);
            level.pending.push(Walk { vertex: below, item, rest: Some(rest) });
        }
        self.spend()
    }

    fn finish(
        &mut self,
        level: &mut Level,
        Walk { vertex: below, item, rest }: Walk,
        term: TermId,
    ) -> Result<(), OutOfSteps> {
        let head = self.table.analysis.grammar.head(item.production);
        let Some(state) = self.table.goto(self.vertices[below].state, head) else { return Ok(()) };
        let top = level.tops.get(&state).copied().unwrap_or_else(|| {
            let top = self.vertices.push(Vertex { state, edges: Vec::new() });
            level.tops.insert(state, top);
            self.act(level, top, term);
            top
        });
        let known = level.phrases.get(&(top, below)).copied();
        let phrase = self.packed.add(known, [rest, None], Some(Move::Reduce(item.production)));
        if known.is_none() {
            level.phrases.insert((top, below), phrase);
            self.vertices[top].edges.push((below, phrase));
            for walk in level.passed.get(&top).cloned().unwrap_or_default() {
                self.descend(level, walk, (below, phrase))?;
            }
        }
        self.spend()
    }
}
