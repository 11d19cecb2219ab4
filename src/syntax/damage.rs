//! Which symbols on the parse stack hold a mistake that was mended.

use std::ops::Range;

/// Where a mistake fell in its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Damage {
    /// The statement could have ended just before it.
    AfterComplete,
    Midway,
}

/// Follows the parse stack from the first mistake on, so that a sound program pays nothing.
#[derive(Default)]
pub(super) struct DamageLog {
    mistakes: Vec<Damage>,
    /// The mistakes in each symbol, in stack order. Symbols from before the first mistake have no entry.
    extents: Vec<Range<usize>>,
}

impl DamageLog {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.mistakes.is_empty()
    }

    /// A symbol was pushed, and stands for a mistake if it has `damage`.
    pub(super) fn shift(&mut self, damage: Option<Damage>) {
        let start = self.mistakes.len();
        self.mistakes.extend(damage);
        self.extents.push(start..self.mistakes.len());
    }

    /// Tokens were left out after the top symbol. They count as part of it if `is_attached`.
    pub(super) fn gap(&mut self, damage: Damage, is_attached: bool) {
        let top = self.extents.pop().unwrap_or(0..0);
        self.mistakes.push(damage);
        self.extents.push(if is_attached { top.start..self.mistakes.len() } else { top });
    }

    pub(super) fn pop(&mut self) {
        self.extents.pop();
    }

    /// The top `length` symbols become one. Returns the first mistake in them.
    pub(super) fn reduce(&mut self, length: usize) -> Option<Damage> {
        let end = self.extents.last().map_or(0, |top| top.end);
        let first = self.extents.len().checked_sub(length);
        let start = first.map_or(0, |first| self.extents.get(first).map_or(end, |symbol| symbol.start));
        self.extents.truncate(first.unwrap_or(0));
        self.extents.push(start..end);
        (start < end).then(|| self.mistakes[start])
    }
}
