//! Keeps examples to what the parser can really do once precedence has settled its table.

use std::cell::OnceCell;

use super::example::Example;
use super::stacks::{Entries, Freedom, Goal, StackId, Stacks, Walk};
use crate::analysis::{Action, Item, ItemConflict, Move, StateId, Table};
use crate::model::grammar::{Symbol, TermId};

/// In steps: for one clash, and for finishing one sentence.
const MOST_STEPS: usize = 150_000;
const MOST_FINISHING_STEPS: usize = 15_000;
/// A small table has nothing to find far away.
const STEPS_PER_STATE: usize = 500;

pub(super) struct Reach<'a> {
    table: &'a Table<'a>,
    entries: OnceCell<Entries>,
    acceptance: OnceCell<Goal>,
}

impl<'a> Reach<'a> {
    pub(super) fn new(table: &'a Table<'a>) -> Self {
        Self { table, entries: OnceCell::new(), acceptance: OnceCell::new() }
    }

    /// Whether the parser can build the example's tree, with only this freedom before the point.
    pub(super) fn allows(&self, example: &Example, freedom: Freedom) -> bool {
        let (moves, marked) = example.moves();
        self.possible_moves(&moves, marked, freedom) == moves.len()
    }

    /// Whether a generated parser gets as far as the example's point.
    pub(super) fn gets_to(&self, example: &Example) -> bool {
        let (moves, marked) = example.moves();
        self.possible_moves(&moves, marked, Freedom::Default) >= marked
    }

    fn possible_moves(&self, moves: &[Move], marked: usize, freedom: Freedom) -> usize {
        let (table, grammar) = (self.table, &self.table.analysis.grammar);
        let mut input = moves
            .iter()
            .filter_map(|&step| if let Move::Shift(term) = step { Some(term) } else { None })
            .peekable();
        let mut states = vec![StateId::new(0)];
        let mut make = |(index, &step): (usize, &Move)| {
            let (top, next) = (states[states.len() - 1], input.peek().copied().unwrap_or(grammar.end()));
            let actions = if index < marked { freedom } else { Freedom::Any }.actions(table, top, next);
            match (step, *actions.iter().find(|&&action| is_move(action, step))?) {
                (Move::Reduce(production), _) => {
                    states.truncate(states.len() - grammar.body(production).len());
                    states.push(table.goto(states[states.len() - 1], grammar.head(production))?);
                }
                (_, Action::Shift(target)) => states.extend(input.next().map(|_| target)),
                _ => return None,
            }
            Some(())
        };
        moves.iter().enumerate().map_while(&mut make).count()
    }

    /// For each of `items`, a sentence that takes its action in the clash's state. All share their text up to there.
    pub(super) fn find(
        &self,
        conflict: ItemConflict,
        items: &[Item],
        freedom: Freedom,
        budget: &mut usize,
    ) -> Option<Vec<Example>> {
        let allowance = MOST_STEPS.min(STEPS_PER_STATE * self.table.states().len()).min(*budget);
        let mut stacks = Stacks::new(self.table, allowance.checked_sub(self.table.states().len())?);
        let goal = self.goal(conflict.state, conflict.term);
        let mut walk = Walk::new(&goal, freedom, (Stacks::BOTTOM, None), &mut stacks);
        let mut found = None;
        while found.is_none()
            && let Some((stack, before)) = walk.next(&mut stacks, 0)
        {
            let example = |&item: &Item| {
                let moves = [&before[..], &self.finish(&mut stacks, stack, item, conflict.term)?].concat();
                Example::of_moves(&self.table.analysis.grammar, &moves, before.len())
            };
            found = items.iter().map(example).collect();
        }
        *budget -= allowance - stacks.budget;
        found
    }

    fn goal(&self, core: StateId, term: TermId) -> Goal {
        Goal::new(self.table, self.entries.get_or_init(|| Entries::new(self.table)), core, term)
    }

    /// The moves that take the item's action on `term`, and then lead to acceptance.
    fn finish(&self, stacks: &mut Stacks, stack: StackId, item: Item, term: TermId) -> Option<Vec<Move>> {
        let (analysis, grammar) = (self.table.analysis, &self.table.analysis.grammar);
        let step =
            if item.next(grammar).is_some() { Move::Shift(term) } else { Move::Reduce(item.production) };
        let is_own = |&action: &Action| {
            is_move(action, step) || action == Action::Accept && item.production == grammar.accept
        };
        let start = match self.table.actions(stacks.top(stack), term).find(is_own)? {
            Action::Shift(target) => (stacks.push(stack, target), None),
            Action::Reduce(production) => (stacks.reduce(stack, production, item.dot())?, Some(term)),
            Action::Accept => return Some(Vec::new()),
        };
        let accepting = analysis.lr0.states[0].target(Symbol::Nonterm(grammar.start))?;
        let goal = self.acceptance.get_or_init(|| self.goal(accepting, grammar.end()));
        let floor = stacks.budget.saturating_sub(MOST_FINISHING_STEPS.min(stacks.budget / 4));
        let (_, rest) = Walk::new(goal, Freedom::Any, start, stacks).next(stacks, floor)?;
        Some([vec![step], rest].concat())
    }
}

fn is_move(action: Action, step: Move) -> bool {
    match step {
        Move::Shift(_) => matches!(action, Action::Shift(_)),
        Move::Reduce(production) => action == Action::Reduce(production),
    }
}
