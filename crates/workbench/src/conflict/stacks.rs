//! Searches a table's own configurations for the shortest input that leads to a goal.
//!
//! The search is A*. Its estimate is the length that the bare grammar would need, which is exact unless
//! precedence is in the way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use calc_lr_base::id;
use foldhash::{HashMap, HashSet};
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;

use crate::analysis::{Action, INFINITE_LENGTH, Move, StateId, Table, add};
use crate::model::grammar::{ProdId, Symbol, TermId};

id!(StackId);

/// Which action of a conflict the parser may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Freedom {
    /// The one that a generated parser takes.
    Default,
    Any,
}

impl Freedom {
    pub(super) fn actions(self, table: &Table, state: StateId, term: TermId) -> Vec<Action> {
        match self {
            Self::Default => table.action(state, term).into_iter().collect(),
            Self::Any => table.actions(state, term).collect(),
        }
    }
}

/// Every stack met so far, as its top state and the stack below it.
pub(super) struct Stacks<'a> {
    table: &'a Table<'a>,
    known: IndexSet<(StackId, StateId), foldhash::fast::RandomState>,
    /// The steps that are left.
    pub(super) budget: usize,
}

impl<'a> Stacks<'a> {
    pub(super) const BOTTOM: StackId = StackId::from_raw_unchecked(0);

    pub(super) fn new(table: &'a Table<'a>, budget: usize) -> Self {
        Self { table, known: IndexSet::from_iter([(Self::BOTTOM, StateId::new(0))]), budget }
    }

    pub(super) fn top(&self, stack: StackId) -> StateId {
        self.known[stack.index()].1
    }

    pub(super) fn push(&mut self, stack: StackId, state: StateId) -> StackId {
        self.budget = self.budget.saturating_sub(1);
        StackId::new(self.known.insert_full((stack, state)).0)
    }

    /// Pops `depth` states, and goes to the head of `production`.
    pub(super) fn reduce(&mut self, stack: StackId, production: ProdId, depth: usize) -> Option<StackId> {
        let below = (0..depth).fold(stack, |stack, _| self.known[stack.index()].0);
        let target = self.table.goto(self.top(below), self.table.analysis.grammar.head(production))?;
        Some(self.push(below, target))
    }

    /// The fewest tokens that could lead from a stack to the goal: by finishing some items, and then going on.
    fn estimate(&mut self, stack: StackId, goal: &Goal) -> u64 {
        let (table, grammar) = (self.table, &self.table.analysis.grammar);
        let (mut best, mut seen) = (INFINITE_LENGTH, HashSet::default());
        let mut queue = BinaryHeap::from([Reverse((0, stack))]);
        while let Some(Reverse((length, stack))) = queue.pop().filter(|next| next.0.0 < best) {
            if seen.insert(stack) {
                best = best.min(add(length, goal.distances[self.top(stack)]));
                for item in &table.core(self.top(stack)).kernel {
                    let length = add(length, grammar.shortest.length(item.rest(grammar)));
                    queue.extend(
                        self.reduce(stack, item.production, item.dot()).map(|next| Reverse((length, next))),
                    );
                }
            }
        }
        best
    }
}

/// For each state of a table, the transitions into it.
pub(super) struct Entries(IndexVec<StateId, Vec<(StateId, Symbol)>>);

impl Entries {
    pub(super) fn new(table: &Table) -> Self {
        let mut entries = index_vec![Vec::new(); table.states().len()];
        for from in table.states() {
            table.transitions(from).for_each(|(symbol, to)| entries[to].push((from, symbol)));
        }
        Self(entries)
    }
}

/// To have a state with given items on top, and a given token next.
pub(super) struct Goal {
    core: StateId,
    term: TermId,
    /// The fewest tokens from each state to such a one.
    distances: IndexVec<StateId, u64>,
}

impl Goal {
    pub(super) fn new(table: &Table, entries: &Entries, core: StateId, term: TermId) -> Self {
        let mut distances = index_vec![INFINITE_LENGTH; table.states().len()];
        let targets = table.states().filter(|&state| table.core_id(state) == core);
        let mut queue: BinaryHeap<_> = targets.map(|state| Reverse((0, state))).collect();
        while let Some(Reverse((length, state))) = queue.pop() {
            if length < distances[state] {
                distances[state] = length;
                let earlier = entries.0[state].iter().filter(|entry| distances[entry.0] == INFINITE_LENGTH);
                queue.extend(earlier.map(|&(from, symbol)| {
                    Reverse((add(length, table.analysis.grammar.shortest.length(&[symbol])), from))
                }));
            }
        }
        Self { core, term, distances }
    }
}

/// A stack, and the next token if that is chosen yet.
pub(super) type Configuration = (StackId, Option<TermId>);

/// One search, which can go on after each find.
pub(super) struct Walk<'g> {
    goal: &'g Goal,
    freedom: Freedom,
    /// By the estimate of the whole length, and then with the longest so far first.
    queue: BinaryHeap<(Reverse<u64>, u64, Reverse<Configuration>)>,
    came_from: HashMap<Configuration, Option<(Configuration, Option<Move>)>>,
}

impl<'g> Walk<'g> {
    pub(super) fn new(goal: &'g Goal, freedom: Freedom, start: Configuration, stacks: &mut Stacks) -> Self {
        let queue = BinaryHeap::from([(Reverse(stacks.estimate(start.0, goal)), 0, Reverse(start))]);
        Self { goal, freedom, queue, came_from: HashMap::from_iter([(start, None)]) }
    }

    /// The next stack that is at the goal, and the moves to it. It gives up when the budget falls to `floor`.
    pub(super) fn next(&mut self, stacks: &mut Stacks, floor: usize) -> Option<(StackId, Vec<Move>)> {
        let table = stacks.table;
        while let Some((Reverse(whole), length, Reverse(here))) =
            self.queue.pop().filter(|_| stacks.budget > floor)
        {
            let ((stack, next), top) = (here, stacks.top(here.0));
            let Some(term) = next else {
                for term in table.analysis.grammar.terminals.indices() {
                    if (term, table.core_id(top)) == (self.goal.term, self.goal.core)
                        || table.action(top, term).is_some()
                    {
                        stacks.budget = stacks.budget.saturating_sub(1);
                        self.add((stack, Some(term)), (here, None), whole, length);
                    }
                }
                continue;
            };
            for action in self.freedom.actions(table, top, term) {
                match action {
                    Action::Shift(target) => {
                        let (stack, length) = (
                            stacks.push(stack, target),
                            add(length, table.analysis.grammar.shortest.length(&[Symbol::Term(term)])),
                        );
                        // Only the end of input follows the end of input.
                        let next = (term == table.analysis.grammar.end()).then_some(term);
                        self.add(
                            (stack, next),
                            (here, Some(Move::Shift(term))),
                            add(length, stacks.estimate(stack, self.goal)),
                            length,
                        );
                    }
                    Action::Reduce(production) => {
                        let depth = table.analysis.grammar.body(production).len();
                        let Some(stack) = stacks.reduce(stack, production, depth) else { continue };
                        // Reductions of nothing can go on without end, so each costs a little.
                        let whole = add(whole, u64::from(depth == 0 && self.freedom == Freedom::Any));
                        self.add((stack, next), (here, Some(Move::Reduce(production))), whole, length);
                    }
                    Action::Accept => {}
                }
            }
            if (term, table.core_id(top)) == (self.goal.term, self.goal.core) {
                let links = std::iter::successors(self.came_from[&here], |link| self.came_from[&link.0]);
                let mut moves: Vec<Move> = links.filter_map(|link| link.1).collect();
                moves.reverse();
                return Some((stack, moves));
            }
        }
        None
    }

    fn add(
        &mut self,
        configuration: Configuration,
        link: (Configuration, Option<Move>),
        whole: u64,
        length: u64,
    ) {
        if whole < INFINITE_LENGTH && !self.came_from.contains_key(&configuration) {
            self.came_from.insert(configuration, Some(link));
            self.queue.push((Reverse(whole), length, Reverse(configuration)));
        }
    }
}
