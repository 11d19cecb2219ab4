//! What describes one habit.

use calc_lr_base::source::Source;

use super::tokens::Tokens;
use super::uses::Uses;
use crate::check::Analysis;
use crate::syntax::{self, ParseOptions};

#[derive(Debug)]
pub(super) struct Habit {
    /// `{}` stands for its first use.
    pub(super) message: &'static str,
    /// Whose habit it is.
    pub(super) label: &'static str,
    /// What its fix does.
    pub(super) title: &'static str,
    /// The help if it has no fix.
    pub(super) advice: &'static str,
    pub(super) grouping: Grouping,
    /// A program for each of its forms, with nothing else in it that is foreign to calc.
    pub(super) examples: &'static [&'static str],
    /// Notes each use, and the edits that make calc of it.
    pub(super) find: fn(&Tokens, &mut Uses),
}

impl Habit {
    /// Whether the language has come to take one of its forms. It then stands down, since its words are no
    /// longer true, and its edits would rewrite valid text.
    pub(super) fn is_calc(&self) -> bool {
        let has_no_errors = |source| Analysis::new(source, ParseOptions::default()).errors.is_empty();
        // Asking the tables first spares the search for a repair.
        self.examples
            .iter()
            .any(|&example| syntax::is_program(example) && Source::new("", example).is_ok_and(has_no_errors))
    }
}

/// How a habit is reported with the other problems on its lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grouping {
    /// Each is reported.
    Separate,
    /// If all its uses share their lines with another habit, it is part of that one.
    PartOfOthers,
    /// Its languages convert numbers by themselves, so a clash of types there is part of it.
    CoversTypeClashes,
}
