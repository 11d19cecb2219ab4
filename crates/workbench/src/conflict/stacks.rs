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

use crate::analysis::routes::dijkstra;
use crate::analysis::{Action, INFINITE_LENGTH, Move, StateId, Table, add};
use crate::model::grammar::{ProdId, Symbol, TermId};

id!(StackId);

/// Which action of a conflict the parser may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Policy {
    /// The one that a generated parser takes.
    Default,
    Any,
}

impl Policy {
    pub(super) fn actions(self, table: &Table, state: StateId, term: TermId) -> Vec<Action> {
        match self {
            Self::Default => table.action(state, term).into_iter().collect(),
            Self::Any => table.actions(state, term).collect(),
        }
    }
}

/// Every stack met so far, as the stack below its top, and its top state.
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
        let grammar = &self.table.analysis.grammar;
        let mut best = INFINITE_LENGTH;
        let mut seen = HashSet::default();
        let mut queue = BinaryHeap::from([Reverse((0, stack))]);
        while let Some(Reverse((length, stack))) = queue.pop()
            && length < best
        {
            if !seen.insert(stack) {
                continue;
            }
            best = best.min(add(length, goal.distances[self.top(stack)]));
            for item in &self.table.core(self.top(stack)).kernel {
                if let Some(reduced) = self.reduce(stack, item.production, item.dot()) {
                    queue.push(Reverse((add(length, grammar.shortest.length(item.rest(grammar))), reduced)));
                }
            }
        }
        best
    }
}

/// For each state of a table, the transitions into it.
pub(super) struct Predecessors(IndexVec<StateId, Vec<(StateId, Symbol)>>);

impl Predecessors {
    pub(super) fn new(table: &Table) -> Self {
        let mut predecessors = index_vec![Vec::new(); table.states().len()];
        for from in table.states() {
            table.transitions(from).for_each(|(symbol, to)| predecessors[to].push((from, symbol)));
        }
        Self(predecessors)
    }
}

/// To have a state with this `core` on top of the stack, and `term` next.
pub(super) struct Goal {
    core: StateId,
    term: TermId,
    /// The fewest tokens that lead from each state to one with that core.
    distances: IndexVec<StateId, u64>,
}

impl Goal {
    pub(super) fn new(table: &Table, predecessors: &Predecessors, core: StateId, term: TermId) -> Self {
        let shortest = &table.analysis.grammar.shortest;
        let targets =
            table.states().filter(|&state| table.core_id(state) == core).map(|state| (0, state, ()));
        let routes = dijkstra(table.states().len(), targets, |state| {
            predecessors.0[state].iter().map(|&(from, symbol)| (shortest.length(&[symbol]), from, ()))
        });
        let distances =
            routes.iter().map(|route| route.map_or(INFINITE_LENGTH, |(length, ())| length)).collect();
        Self { core, term, distances }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Configuration {
    pub(super) stack: StackId,
    /// `None` until the search has picked the next token.
    pub(super) lookahead: Option<TermId>,
}

/// The greatest is taken first: the least estimate, and then the most input behind it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    /// The estimated length of the whole input up to the goal.
    estimate: Reverse<u64>,
    length: u64,
    configuration: Reverse<Configuration>,
}

/// One search, which can go on after each find.
pub(super) struct Search<'g> {
    goal: &'g Goal,
    policy: Policy,
    queue: BinaryHeap<Queued>,
    /// The configuration before each, and the move from it. Picking a token is no move.
    came_from: HashMap<Configuration, Option<(Configuration, Option<Move>)>>,
}

impl<'g> Search<'g> {
    pub(super) fn new(goal: &'g Goal, policy: Policy, start: Configuration, stacks: &mut Stacks) -> Self {
        let first = Queued {
            estimate: Reverse(stacks.estimate(start.stack, goal)),
            length: 0,
            configuration: Reverse(start),
        };
        Self {
            goal,
            policy,
            queue: BinaryHeap::from([first]),
            came_from: HashMap::from_iter([(start, None)]),
        }
    }

    /// The next stack that is at the goal, and the moves to it. It gives up when the budget falls to `floor`.
    pub(super) fn next(&mut self, stacks: &mut Stacks, floor: usize) -> Option<(StackId, Vec<Move>)> {
        let table = stacks.table;
        while stacks.budget > floor
            && let Some(queued) = self.queue.pop()
        {
            let Reverse(here) = queued.configuration;
            let top = stacks.top(here.stack);
            let goal = self.goal;
            let is_goal = |term| term == goal.term && table.core_id(top) == goal.core;
            let Some(term) = here.lookahead else {
                for term in table.analysis.grammar.terminals.indices() {
                    if is_goal(term) || table.action(top, term).is_some() {
                        stacks.budget = stacks.budget.saturating_sub(1);
                        let configuration = Reverse(Configuration { lookahead: Some(term), ..here });
                        self.add(Queued { configuration, ..queued }, here, None);
                    }
                }
                continue;
            };
            for action in self.policy.actions(table, top, term) {
                self.act(stacks, queued, action, term);
            }
            if is_goal(term) {
                let way = std::iter::successors(self.came_from[&here], |(before, _)| self.came_from[before]);
                let mut moves: Vec<Move> = way.filter_map(|(_, step)| step).collect();
                moves.reverse();
                return Some((here.stack, moves));
            }
        }
        None
    }

    /// Queues the configuration that `action` on `term` leads to.
    fn act(&mut self, stacks: &mut Stacks, from: Queued, action: Action, term: TermId) {
        let grammar = &stacks.table.analysis.grammar;
        let Reverse(here) = from.configuration;
        match action {
            Action::Shift(target) => {
                let stack = stacks.push(here.stack, target);
                let length = add(from.length, grammar.shortest.length(&[Symbol::Term(term)]));
                let estimate = Reverse(add(length, stacks.estimate(stack, self.goal)));
                // Only the end of input follows the end of input.
                let lookahead = (term == grammar.end()).then_some(term);
                let configuration = Reverse(Configuration { stack, lookahead });
                self.add(Queued { estimate, length, configuration }, here, Some(Move::Shift(term)));
            }
            Action::Reduce(production) => {
                let depth = grammar.body(production).len();
                let Some(stack) = stacks.reduce(here.stack, production, depth) else { return };
                // Empty reductions can go on without end, so each costs a little.
                let estimate =
                    Reverse(add(from.estimate.0, u64::from(depth == 0 && self.policy == Policy::Any)));
                let configuration = Reverse(Configuration { stack, ..here });
                self.add(Queued { estimate, configuration, ..from }, here, Some(Move::Reduce(production)));
            }
            Action::Accept => {}
        }
    }

    fn add(&mut self, queued: Queued, before: Configuration, step: Option<Move>) {
        let Reverse(configuration) = queued.configuration;
        if queued.estimate.0 < INFINITE_LENGTH && !self.came_from.contains_key(&configuration) {
            self.came_from.insert(configuration, Some((before, step)));
            self.queue.push(queued);
        }
    }
}
