//! Says quickly whether sentences are in a language. The general parser is needed only if a plain one fails.

use foldhash::HashMap;

use super::general::{GeneralParser, OutOfSteps, Outcome};
use super::run::patience;
use crate::analysis::{Action, StateId, Table};
use crate::model::grammar::TermId;

/// A step of the general parser takes about as long as this many plain ones.
const GENERAL_STEP: usize = 4;
/// The same for working out a cell, when the cells no longer fit in the processor's cache.
const NEW_CELL: usize = 16;

#[derive(Clone, Copy)]
enum Cell {
    Empty,
    Single(Action),
    /// With the action that a generated parser takes.
    Conflict(Action),
}

pub(crate) struct Recogniser<'a> {
    /// Complete.
    table: &'a Table<'a>,
    cells: HashMap<(StateId, TermId), Cell>,
    stack: Vec<StateId>,
}

impl<'a> Recogniser<'a> {
    pub(crate) fn new(table: &'a Table<'a>) -> Self {
        Self { table, cells: HashMap::default(), stack: Vec::new() }
    }

    pub(crate) fn accepts(&mut self, sentence: &[TermId], steps: &mut usize) -> Result<bool, OutOfSteps> {
        if let Some(is_accepted) = self.decide_alone(sentence, steps) {
            return if *steps == 0 { Err(OutOfSteps) } else { Ok(is_accepted) };
        }
        let mut general_steps = *steps / GENERAL_STEP;
        let outcome = GeneralParser::new(self.table, &mut general_steps)
            .parse(sentence.iter().copied().map(Some), false);
        *steps = general_steps * GENERAL_STEP;
        Ok(matches!(outcome?, Outcome::Accepted(..)))
    }

    /// `None` if the default actions lead to no acceptance, and others were passed over.
    fn decide_alone(&mut self, sentence: &[TermId], steps: &mut usize) -> Option<bool> {
        let (table, grammar) = (self.table, &self.table.analysis.grammar);
        self.stack.splice(.., [StateId::new(0)]);
        let (mut position, mut had_choice) = (0, false);
        for _ in 0..patience(grammar, sentence.len()) {
            *steps = steps.checked_sub(1)?;
            let (top, term) = (*self.stack.last()?, sentence.get(position).copied().unwrap_or(grammar.end()));
            let cell = self.cells.entry((top, term)).or_insert_with(|| {
                *steps = steps.saturating_sub(NEW_CELL);
                table.action(top, term).map_or(Cell::Empty, |action| match table.actions(top, term).nth(1) {
                    None => Cell::Single(action),
                    Some(_) => Cell::Conflict(action),
                })
            });
            let action = match *cell {
                Cell::Empty => return (!had_choice).then_some(false),
                Cell::Single(action) | Cell::Conflict(action) => action,
            };
            had_choice |= matches!(cell, Cell::Conflict(_));
            match action {
                Action::Accept => return Some(true),
                Action::Shift(target) => {
                    self.stack.push(target);
                    position += 1;
                }
                Action::Reduce(production) => {
                    self.stack.truncate(self.stack.len() - grammar.body(production).len());
                    self.stack.push(table.goto(*self.stack.last()?, grammar.head(production))?);
                }
            }
        }
        None
    }
}
