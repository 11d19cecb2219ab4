//! What describes one habit.

use super::tokens::Tokens;
use super::uses::Uses;

#[derive(Debug)]
pub(super) struct Habit {
    /// `{}` stands for its first use.
    pub(super) message: &'static str,
    /// Whose habit it is.
    pub(super) label: &'static str,
    /// What its fix does.
    pub(super) title: &'static str,
    /// The help if it has no fix.
    pub(super) words: &'static str,
    pub(super) company: Company,
    /// Notes each use, and the edits that make calc of it.
    pub(super) find: fn(&Tokens, &mut Uses),
}

/// How a habit treats the other mistakes on its lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Company {
    /// Each is reported.
    Independent,
    /// If all its uses share their lines with another habit, it is part of that one.
    Joins,
    /// Its languages convert numbers by themselves, so a clash of types there is part of it.
    Converts,
}
