//! The checker's errors, as data. `wording` turns them into diagnostics.

use super::Type;
use crate::syntax::token::Kind;
use crate::syntax::tree::{BinOp, CallId, ExprId, UnOp};
use calc_lr_base::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct CheckError {
    pub(crate) span: Span,
    pub(super) problem: Problem,
}

#[derive(Clone, Debug)]
pub(super) enum Problem {
    Redefinition {
        first: Span,
    },
    Undefined {
        is_function: bool,
        hint: Option<Hint>,
    },
    Operands {
        op: BinOp,
        left: ExprId,
        right: ExprId,
    },
    Operand {
        op: UnOp,
        node: ExprId,
        operand: ExprId,
    },
    Assignment {
        place: Span,
        wanted: Type,
        value: ExprId,
    },
    /// An expression that needs one type for its role.
    Role {
        role: Role,
        wanted: Type,
        value: ExprId,
    },
    WholeArray,
    NotAnArray(Type),
    NoResult(ExprId),
    ReturnsValue {
        function: Span,
    },
    ReturnsNothing {
        result: Span,
        wanted: Type,
    },
    ReadOnly {
        declared: Span,
    },
    ArgumentCount {
        call: CallId,
        wanted: usize,
        declared: Option<Span>,
    },
    ArgumentType {
        call: CallId,
        argument: ExprId,
        wanted: Wanted,
        declared: Option<Span>,
    },
    MissingReturn {
        wanted: Type,
        end: Span,
    },
    Misplaced(Misplaced),
}

#[derive(Clone, Debug)]
pub(super) enum Hint {
    CloseTo(Box<str>),
    /// Before `(`, a keyword in capitals parses as a call.
    Capitals(Kind),
    /// The name means a variable where a function is wanted, or the reverse.
    OtherKind,
    OutOfScope(Span),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    Condition,
    CheckCondition,
    Index,
    Size,
    Bound,
    Result(Span),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Wanted {
    Exactly(Type),
    Number,
    Array,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Misplaced {
    OutsideLoop,
    OutsideFunction,
    NestedFunction,
}
