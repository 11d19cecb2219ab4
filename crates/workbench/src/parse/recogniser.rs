//! Says quickly whether sentences are in a language. The general parser is needed only if a plain one fails.

use foldhash::HashMap;

use super::general::{GeneralParser, OutOfSteps};
use super::run::max_moves;
use crate::analysis::{Action, StateId, Table};
use crate::model::grammar::TermId;

/// A step of the general parser takes about as long as this many plain ones.
const GENERAL_STEP: usize = 4;
/// Working out a cell takes as long as this many, once the cells no longer fit in the processor's cache.
const NEW_CELL: usize = 16;

#[derive(Clone, Copy)]
enum Cell {
    Empty,
    Single(Action),
    /// With the action that a generated parser takes.
    Conflict(Action),
}

pub(crate) struct Recogniser<'a> {
    table: &'a Table<'a>,
    cells: HashMap<(StateId, TermId), Cell>,
    stack: Vec<StateId>,
}

impl<'a> Recogniser<'a> {
    /// `table` is complete.
    pub(crate) fn new(table: &'a Table<'a>) -> Self {
        Self { table, cells: HashMap::default(), stack: Vec::new() }
    }

    pub(crate) fn accepts(&mut self, sentence: &[TermId], steps: &mut usize) -> Result<bool, OutOfSteps> {
        if let Some(is_accepted) = self.by_default_actions(sentence, steps) {
            return if *steps == 0 { Err(OutOfSteps) } else { Ok(is_accepted) };
        }
        let mut general_steps = *steps / GENERAL_STEP;
        let outcome = GeneralParser::new(self.table, &mut general_steps).trees(sentence);
        *steps = general_steps * GENERAL_STEP;
        Ok(outcome?.is_some())
    }

    /// Parses as a generated parser would. `None` if that fails after a conflict, where another action might not.
    fn by_default_actions(&mut self, sentence: &[TermId], steps: &mut usize) -> Option<bool> {
        let table = self.table;
        let grammar = &table.analysis.grammar;
        self.stack.splice(.., [StateId::new(0)]);
        let mut position = 0;
        let mut met_conflict = false;
        for _ in 0..max_moves(grammar, sentence.len()) {
            *steps = steps.checked_sub(1)?;
            let top = *self.stack.last()?;
            let term = sentence.get(position).copied().unwrap_or(grammar.end());
            let cell = self.cells.entry((top, term)).or_insert_with(|| {
                *steps = steps.saturating_sub(NEW_CELL);
                match table.action(top, term) {
                    None => Cell::Empty,
                    Some(action) if table.actions(top, term).nth(1).is_none() => Cell::Single(action),
                    Some(action) => Cell::Conflict(action),
                }
            });
            let action = match *cell {
                Cell::Empty if met_conflict => return None,
                Cell::Empty => return Some(false),
                Cell::Single(action) | Cell::Conflict(action) => action,
            };
            met_conflict |= matches!(cell, Cell::Conflict(_));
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
