//! The checker's errors, as data. `wording` turns them into diagnostics.

use super::Type;
use crate::syntax::tree::{BinOp, CallId, ExprId, NameId, UnOp};
use calc_lr_base::diagnostic::Code;
use calc_lr_base::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct CheckError {
    pub(crate) span: Span,
    pub(super) problem: Problem,
}

/// Functions and variables have separate names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UnknownName {
    pub(crate) id: NameId,
    pub(crate) is_function: bool,
}

impl CheckError {
    pub(crate) fn code(&self) -> Code {
        match self.problem {
            Problem::Redefinition { .. } => Code::Redefinition,
            Problem::Undefined { .. } => Code::Undefined,
            Problem::Operand { op: UnOp::Float, .. } => Code::FloatOfNonInt,
            Problem::Operand { op: UnOp::Trunc, .. } => Code::TruncOfNonReal,
            Problem::Operands { .. }
            | Problem::Operand { .. }
            | Problem::Assignment { .. }
            | Problem::Role { .. }
            | Problem::LostFraction(_)
            | Problem::WholeArray
            | Problem::NotAnArray(_)
            | Problem::NoResult(_)
            | Problem::ReturnsValue { .. }
            | Problem::ReturnsNothing { .. } => Code::TypeClash,
            Problem::ReadOnly { .. } => Code::ReadOnly,
            Problem::ArgumentCount { .. } | Problem::ArgumentType { .. } => Code::ArgumentMismatch,
            Problem::MissingReturn { .. } => Code::MissingReturn,
            Problem::Misplaced(_) => Code::Misplaced,
        }
    }

    pub(crate) fn is_lost_fraction(&self) -> bool {
        matches!(self.problem, Problem::LostFraction(_))
    }

    pub(crate) fn unknown_name(&self) -> Option<UnknownName> {
        let Problem::Undefined { name, is_function, .. } = self.problem else { return None };
        Some(UnknownName { id: name, is_function })
    }
}

#[derive(Clone, Debug)]
pub(super) enum Problem {
    Redefinition {
        first: Span,
    },
    Undefined {
        name: NameId,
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
    /// A division of ints, in a text from a language where that gives a real.
    LostFraction(ExprId),
    WholeArray,
    NotAnArray(Type),
    NoResult(ExprId),
    ReturnsValue {
        function: Span,
        found: Type,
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
