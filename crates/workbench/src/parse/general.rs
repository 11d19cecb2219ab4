//! A GLR parser, for any grammar: it follows every action that precedence leaves in the table.
//!
//! The stacks form a graph, after Tomita. A reduction walks down it one edge at a time, and each vertex is
//! visited once for each item, as in Scott and Johnstone's BRNGLR, so the work is at most cubic. A walk that
//! stands at a vertex of the current level is told of edges that come later, which makes empty rules safe.

use calc_lr_base::id;
use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::packed::{Packed, PackedId};
use super::run::input_terminals;
use crate::analysis::{Action, Item, Move, StateId, Table};
use crate::model::grammar::TermId;

id!(VertexId);

/// A Yacc rule may name the end of input, which then comes again, at most this often.
const MAX_ENDS: usize = 4;

/// The steps that were allowed did not suffice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OutOfSteps;

pub(super) enum Outcome {
    Accepted(Packed, PackedId),
    /// The position of the refused token, and the terminals that could have come there.
    Refused(usize, Vec<TermId>),
}

/// How far a parse got.
enum Progress {
    /// With the phrase of the start symbol.
    Accepted(PackedId),
    /// No stack takes the token at `position`.
    Stuck { position: usize, tops: Vec<VertexId> },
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
    /// The vertices that reductions have made.
    tops: HashMap<StateId, VertexId>,
    /// The phrase of each edge that they have made, from its top to the vertex below.
    phrases: HashMap<(VertexId, VertexId), PackedId>,
    /// The `rest` of each walk so far.
    rests: HashMap<(VertexId, Item), PackedId>,
    pending: Vec<Walk>,
    /// For each vertex of this level, the walks that have passed it.
    passed: HashMap<VertexId, Vec<Walk>>,
    shifts: Vec<(VertexId, StateId)>,
    accepting: Option<VertexId>,
}

pub(crate) struct GeneralParser<'a> {
    table: &'a Table<'a>,
    vertices: IndexVec<VertexId, Vertex>,
    packed: Packed,
    steps: &'a mut usize,
}

impl<'a> GeneralParser<'a> {
    /// `table` is complete. `steps` is how many may be taken, and is counted down.
    pub(crate) fn new(table: &'a Table<'a>, steps: &'a mut usize) -> Self {
        let bottom = Vertex { state: StateId::new(0), edges: Vec::new() };
        Self { table, vertices: index_vec![bottom], packed: Packed::default(), steps }
    }

    /// All the trees of `sentence` and their root, if it has any.
    pub(crate) fn trees(mut self, sentence: &[TermId]) -> Result<Option<(Packed, PackedId)>, OutOfSteps> {
        Ok(match self.run(sentence.iter().copied().map(Some))? {
            Progress::Accepted(root) => Some((self.packed, root)),
            Progress::Stuck { .. } => None,
        })
    }

    /// `None` in `input` is text that is no token.
    pub(super) fn parse(
        mut self,
        input: impl Iterator<Item = Option<TermId>>,
    ) -> Result<Outcome, OutOfSteps> {
        let (position, tops) = match self.run(input)? {
            Progress::Accepted(root) => return Ok(Outcome::Accepted(self.packed, root)),
            Progress::Stuck { position, tops } => (position, tops),
        };
        let mut expected = Vec::new();
        for term in input_terminals(&self.table.analysis.grammar) {
            let level = self.reduce_all(&tops, term)?;
            if level.accepting.is_some() || !level.shifts.is_empty() {
                expected.push(term);
            }
        }
        Ok(Outcome::Refused(position, expected))
    }

    fn run(&mut self, input: impl Iterator<Item = Option<TermId>>) -> Result<Progress, OutOfSteps> {
        let end = self.table.analysis.grammar.end();
        let mut tops = vec![VertexId::new(0)];
        let mut position = 0;
        for token in input.chain([Some(end); MAX_ENDS]) {
            let Some(term) = token else { break };
            let level = self.reduce_all(&tops, term)?;
            if let Some(top) = level.accepting {
                return Ok(Progress::Accepted(self.vertices[top].edges[0].1));
            }
            if level.shifts.is_empty() {
                break;
            }
            tops = self.shift(level.shifts, term);
            position += usize::from(term != end);
        }
        Ok(Progress::Stuck { position, tops })
    }

    /// Returns the new tops: one for each state that is shifted to.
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
        let mut level = Level::default();
        let first_new = self.vertices.next_idx();
        tops.iter().for_each(|&top| self.act(&mut level, top, term));
        while let Some(walk) = level.pending.pop() {
            if walk.item.dot() == 0 {
                self.finish(&mut level, walk, term)?;
                continue;
            }
            if walk.vertex >= first_new {
                level.passed.entry(walk.vertex).or_default().push(walk);
            }
            for index in 0..self.vertices[walk.vertex].edges.len() {
                self.descend(&mut level, walk, self.vertices[walk.vertex].edges[index])?;
            }
        }
        Ok(level)
    }

    /// Records each action of the vertex's state on `term`.
    fn act(&self, level: &mut Level, vertex: VertexId, term: TermId) {
        let grammar = &self.table.analysis.grammar;
        for action in self.table.actions(self.vertices[vertex].state, term) {
            match action {
                Action::Shift(target) => level.shifts.push((vertex, target)),
                Action::Accept if term == grammar.end() => level.accepting = Some(vertex),
                Action::Accept => {}
                Action::Reduce(production) => {
                    level.pending.push(Walk { vertex, item: Item::complete(grammar, production), rest: None })
                }
            }
        }
    }

    fn spend(&mut self) -> Result<(), OutOfSteps> {
        *self.steps = self.steps.checked_sub(1).ok_or(OutOfSteps)?;
        Ok(())
    }

    /// Takes a walk down one edge.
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

    /// Pushes the head of a walk that has reached the start of its production.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::testing::{DANGLING_ELSE, analyse};
    use crate::model::method::Method;
    use crate::read::testing::terms;

    /// Counts up to 100.
    fn count_trees(text: &str, sentence: &str) -> usize {
        let analysis = analyse(text);
        let table = Table::new(&analysis, Method::Lalr1);
        let trees =
            GeneralParser::new(&table, &mut 10_000).trees(&terms(&analysis.grammar, sentence)).unwrap();
        trees.map_or(0, |(packed, root)| foldhash::HashSet::from_iter(packed.trees(root, 100)).len())
    }

    #[test]
    fn sums_have_the_catalan_numbers_of_trees() {
        let sums = ["x +", "x", "x + x + x", "x + x + x + x", "x + x + x + x + x"];
        assert_eq!(sums.map(|sum| count_trees("E -> E + E | x", sum)), [0, 1, 2, 5, 14]);
        assert_eq!(count_trees("%left +\nE -> E + E | x", "x + x + x + x"), 1);
        assert_eq!(count_trees(DANGLING_ELSE, "if c if c x else x"), 2);
    }

    #[test]
    fn empty_rules_can_hide_recursion() {
        assert_eq!(count_trees("S -> A S b | x\nA -> ε", "x b b b"), 1);
        assert_eq!(count_trees("S -> a S A | ε\nA -> ε", "a a a"), 1);
        assert_eq!(count_trees("S -> A A A\nA -> a | ε", "a"), 3);
    }

    #[test]
    fn a_cycle_gives_trees_without_end() {
        assert_eq!(count_trees("S -> S | x", "x"), 100);
    }
}
