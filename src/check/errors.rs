//! The checker's errors, as data. `wording` turns them into diagnostics.

use super::Type;
use crate::syntax::tree::{BinOp, CallId, ExprId, NameId, UnOp};
use calc_lr_base::diagnostic::Code;
use calc_lr_base::source::Span;

#[derive(Clone, Debug)]
pub(crate) struct CheckError {
    pub(crate) span: Span,
    pub(super) kind: ErrorKind,
}

/// A function and a variable may share a name, and are then two unknown names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UnknownName {
    pub(crate) id: NameId,
    pub(crate) is_function: bool,
}

impl CheckError {
    pub(crate) fn code(&self) -> Code {
        match self.kind {
            ErrorKind::Redefinition { .. } => Code::Redefinition,
            ErrorKind::Undefined(..) => Code::Undefined,
            ErrorKind::Operand { op: UnOp::Float, .. } => Code::FloatOfNonInt,
            ErrorKind::Operand { op: UnOp::Trunc, .. } => Code::TruncOfNonReal,
            ErrorKind::Operands { .. }
            | ErrorKind::Operand { .. }
            | ErrorKind::Assignment { .. }
            | ErrorKind::Role { .. }
            | ErrorKind::LostFraction(_)
            | ErrorKind::WholeArray
            | ErrorKind::NotAnArray(_)
            | ErrorKind::NoResult
            | ErrorKind::ReturnsValue { .. }
            | ErrorKind::ReturnsNothing { .. } => Code::TypeClash,
            ErrorKind::ReadOnly { .. } => Code::ReadOnly,
            ErrorKind::ArgumentCount { .. } | ErrorKind::ArgumentType { .. } => Code::ArgumentMismatch,
            ErrorKind::MissingReturn { .. } => Code::MissingReturn,
            ErrorKind::Misplaced(_) => Code::Misplaced,
        }
    }

    pub(crate) fn is_lost_fraction(&self) -> bool {
        matches!(self.kind, ErrorKind::LostFraction(_))
    }

    pub(crate) fn unknown_name(&self) -> Option<UnknownName> {
        let ErrorKind::Undefined(name, _) = self.kind else { return None };
        Some(name)
    }
}

#[derive(Clone, Debug)]
pub(super) enum ErrorKind {
    Redefinition {
        first: Span,
    },
    Undefined(UnknownName, Option<Hint>),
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
    NoResult,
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
