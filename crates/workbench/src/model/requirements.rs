//! What a grammar's file asks of a check.

use calc_lr_base::source::Span;

use super::method::Method;

/// How many conflicts of one kind a file allows, and where it says so.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExpectedCount {
    pub(crate) count: usize,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Requirements {
    pub(crate) method: Method,
    /// The file's generator builds a minimal LR(1) automaton, so a state's copies count as one.
    pub(crate) is_minimal: bool,
    /// `%expect`.
    pub(crate) shift_reduce: Option<ExpectedCount>,
    /// `%expect-rr`.
    pub(crate) reduce_reduce: Option<ExpectedCount>,
}

impl Default for Requirements {
    fn default() -> Self {
        Self::of(Method::Lr1)
    }
}

impl Requirements {
    pub(crate) fn of(method: Method) -> Self {
        Self { method, is_minimal: false, shift_reduce: None, reduce_reduce: None }
    }

    pub(crate) fn minimal(method: Method) -> Self {
        Self { is_minimal: true, ..Self::of(method) }
    }

    /// A method that the user chose replaces the file's own, and LR(1) is then canonical.
    pub(crate) fn overridden(self, method: Option<Method>) -> Self {
        method.map_or(self, |method| Self { method, is_minimal: false, ..self })
    }

    /// The numbers of shift/reduce and of reduce/reduce conflicts that must be left.
    pub(crate) fn expected(self) -> [usize; 2] {
        [self.shift_reduce, self.reduce_reduce].map(|expected| expected.map_or(0, |expected| expected.count))
    }
}
