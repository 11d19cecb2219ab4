//! Which symbols on the parse stack hold an error that was repaired.

use std::ops::Range;

/// Where an error fell in its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Damage {
    /// The statement could have ended just before it.
    AfterComplete,
    Midway,
}

/// Follows the parse stack from the first error on, so that a valid program pays nothing.
#[derive(Default)]
pub(super) struct DamageLog {
    errors: Vec<Damage>,
    /// The errors in each symbol, in stack order. Symbols from before the first error have no entry.
    extents: Vec<Range<usize>>,
}

impl DamageLog {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }

    /// A symbol was pushed, and stands for an error if it has `damage`.
    pub(super) fn shift(&mut self, damage: Option<Damage>) {
        let start = self.errors.len();
        self.errors.extend(damage);
        self.extents.push(start..self.errors.len());
    }

    /// Tokens were left out after the top symbol. They count as part of it if `is_attached`.
    pub(super) fn gap(&mut self, damage: Damage, is_attached: bool) {
        let top = self.extents.pop().unwrap_or(0..0);
        self.errors.push(damage);
        self.extents.push(if is_attached { top.start..self.errors.len() } else { top });
    }

    pub(super) fn pop(&mut self) {
        self.extents.pop();
    }

    /// The top `length` symbols become one. Returns the first error in them.
    pub(super) fn reduce(&mut self, length: usize) -> Option<Damage> {
        let end = self.extents.last().map_or(0, |top| top.end);
        let first = self.extents.len().checked_sub(length);
        let start = first.map_or(0, |first| self.extents.get(first).map_or(end, |symbol| symbol.start));
        self.extents.truncate(first.unwrap_or(0));
        self.extents.push(start..end);
        (start < end).then(|| self.errors[start])
    }
}
