//! Runs a table that precedence has resolved, to keep examples to what its parser can really do.

use std::cell::OnceCell;

use super::example::Example;
use super::stacks::{Configuration, Goal, Policy, Predecessors, Search, StackId, Stacks};
use crate::analysis::{Action, Analysis, Item, ItemConflict, Move, StateId, Table};
use crate::model::grammar::{Symbol, TermId};

/// In steps: for one conflict, and for finishing one sentence.
const MAX_STEPS: usize = 150_000;
const MAX_FINISHING_STEPS: usize = 15_000;
/// A small table has nothing to find far away.
const STEPS_PER_STATE: usize = 500;

pub(super) struct Simulator<'a> {
    table: &'a Table<'a>,
    predecessors: OnceCell<Predecessors>,
    acceptance: OnceCell<Goal>,
}

impl<'a> Simulator<'a> {
    pub(super) fn new(table: &'a Table<'a>) -> Self {
        Self { table, predecessors: OnceCell::new(), acceptance: OnceCell::new() }
    }

    /// Whether the parser can build the example's tree, if it keeps to `policy` before the point.
    pub(super) fn allows(&self, example: &Example, policy: Policy) -> bool {
        let (moves, decision) = example.moves();
        self.possible_moves(&moves, decision, policy) == moves.len()
    }

    /// Whether a generated parser gets as far as the example's point.
    pub(super) fn gets_to(&self, example: &Example) -> bool {
        let (moves, decision) = example.moves();
        self.possible_moves(&moves, decision, Policy::Default) >= decision
    }

    /// How many of `moves` the table allows. The first `decision` of them must keep to `policy`.
    fn possible_moves(&self, moves: &[Move], decision: usize, policy: Policy) -> usize {
        let grammar = &self.table.analysis.grammar;
        let mut input = moves
            .iter()
            .filter_map(|&step| if let Move::Shift(term) = step { Some(term) } else { None })
            .peekable();
        let mut states = vec![StateId::new(0)];
        for (index, &step) in moves.iter().enumerate() {
            let lookahead = input.peek().copied().unwrap_or(grammar.end());
            let policy = if index < decision { policy } else { Policy::Any };
            let actions = policy.actions(self.table, states[states.len() - 1], lookahead);
            let next = match actions.into_iter().find(|&action| is_move(action, step)) {
                Some(Action::Shift(target)) => {
                    input.next();
                    Some(target)
                }
                Some(Action::Reduce(production)) => {
                    states.truncate(states.len() - grammar.body(production).len());
                    self.table.goto(states[states.len() - 1], grammar.head(production))
                }
                Some(Action::Accept) | None => None,
            };
            let Some(next) = next else { return index };
            states.push(next);
        }
        moves.len()
    }

    /// For each of `items`, a sentence that takes its action in the conflict's state. All share their text up to there.
    pub(super) fn find<const N: usize>(
        &self,
        conflict: ItemConflict,
        items: [Item; N],
        policy: Policy,
        budget: &mut usize,
    ) -> Option<[Example; N]> {
        let allowance = MAX_STEPS.min(STEPS_PER_STATE * self.table.states().len()).min(*budget);
        let mut stacks = Stacks::new(self.table, allowance.checked_sub(self.table.states().len())?);
        let goal = self.goal(conflict.state, conflict.term);
        let start = Configuration { stack: Stacks::BOTTOM, lookahead: None };
        let mut search = Search::new(&goal, policy, start, &mut stacks);
        let mut found: Option<Vec<Example>> = None;
        while found.is_none()
            && let Some((stack, before)) = search.next(&mut stacks, 0)
        {
            let example = |&item: &Item| {
                let moves = [&before[..], &self.finish(&mut stacks, stack, item, conflict.term)?].concat();
                Example::of_moves(&self.table.analysis.grammar, &moves, before.len())
            };
            found = items.iter().map(example).collect();
        }
        *budget -= allowance - stacks.budget;
        found?.try_into().ok()
    }

    fn goal(&self, core: StateId, term: TermId) -> Goal {
        Goal::new(self.table, self.predecessors.get_or_init(|| Predecessors::new(self.table)), core, term)
    }

    /// The moves that take the item's action on `term`, and then lead to acceptance.
    fn finish(&self, stacks: &mut Stacks, stack: StackId, item: Item, term: TermId) -> Option<Vec<Move>> {
        let Analysis { grammar, lr0, .. } = self.table.analysis;
        let step = if item.is_complete(grammar) { Move::Reduce(item.production) } else { Move::Shift(term) };
        let is_own = |&action: &Action| {
            is_move(action, step) || (action == Action::Accept && item.production == grammar.accept)
        };
        let start = match self.table.actions(stacks.top(stack), term).find(is_own)? {
            Action::Shift(target) => Configuration { stack: stacks.push(stack, target), lookahead: None },
            Action::Reduce(production) => {
                Configuration { stack: stacks.reduce(stack, production, item.dot())?, lookahead: Some(term) }
            }
            Action::Accept => return Some(Vec::new()),
        };
        let accepting = lr0.states[0].target(Symbol::Nonterm(grammar.start))?;
        let goal = self.acceptance.get_or_init(|| self.goal(accepting, grammar.end()));
        let floor = stacks.budget.saturating_sub(MAX_FINISHING_STEPS.min(stacks.budget / 4));
        let (_, rest) = Search::new(goal, Policy::Any, start, stacks).next(stacks, floor)?;
        Some([vec![step], rest].concat())
    }
}

fn is_move(action: Action, step: Move) -> bool {
    match step {
        Move::Shift(_) => matches!(action, Action::Shift(_)),
        Move::Reduce(production) => action == Action::Reduce(production),
    }
}
