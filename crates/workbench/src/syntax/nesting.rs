//! Bounds how deeply a reader's terms nest, so that walks over them may recurse.

use crate::limits::{Limit, TooLarge};
use calc_lr_base::source::Span;

#[derive(Default)]
pub(crate) struct Nesting {
    /// For each open bracket, the depth of the deepest term in it so far.
    open: Vec<usize>,
    /// The depth of the term that was just read.
    latest: usize,
}

impl Nesting {
    /// `sign` is the token's first character if it is punctuation.
    pub(crate) fn see(&mut self, sign: Option<char>, span: Span) -> Result<(), TooLarge> {
        self.latest = match sign {
            Some('(' | '[' | '<') => {
                self.open.push(0);
                0
            }
            Some(')' | ']' | '>') => self.open.pop().unwrap_or(0) + 1,
            Some('*' | '+' | '?') => self.latest + 1,
            _ => 0,
        };
        if let Some(deepest) = self.open.last_mut() {
            *deepest = self.latest.max(*deepest);
        }
        Limit::Nesting.check(self.open.len() + self.latest, span)
    }
}
