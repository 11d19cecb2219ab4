//! The types, and which operators take which.

use std::fmt;

use crate::syntax::tree::{BinOp, Param, Scalar, Signature, Tree, TypeName};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    /// Already reported. It passes every later check in silence.
    Error,
    Int,
    Real,
    Bool,
    Array(Scalar),
    Text,
    /// What a function with no result gives.
    Nothing,
}

impl Type {
    pub(crate) fn of(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Int => Self::Int,
            Scalar::Real => Self::Real,
            Scalar::Bool => Self::Bool,
        }
    }

    pub(crate) fn scalar(self) -> Option<Scalar> {
        [Scalar::Int, Scalar::Real, Scalar::Bool].into_iter().find(|&scalar| Self::of(scalar) == self)
    }

    pub(crate) fn named(name: TypeName, is_array: bool) -> Self {
        name.scalar.map_or(Self::Error, if is_array { Self::Array } else { Self::of })
    }

    pub(crate) fn of_param(param: &Param) -> Self {
        Self::named(param.ty, param.is_array)
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::Int | Self::Real)
    }

    /// Whether a value of this type may stand where `wanted` is wanted.
    pub(super) fn fits(self, wanted: Self) -> bool {
        self == wanted || self == Self::Error || wanted == Self::Error
    }

    /// The type of `left op right`, or `None` if the operator does not take them.
    #[inline]
    pub(super) fn of_binary(op: BinOp, left: Self, right: Self) -> Option<Self> {
        use BinOp::*;
        if left != right {
            let is_real_power = (op, left, right) == (Power, Self::Real, Self::Int);
            let is_error = left == Self::Error || right == Self::Error;
            return if is_error { Some(Self::Error) } else { is_real_power.then_some(Self::Real) };
        }
        match (op, left) {
            (Add | Subtract | Multiply | Divide | Power, Self::Int | Self::Real)
            | (Modulo, Self::Int)
            | (And | Or, Self::Bool)
            | (_, Self::Error) => Some(left),
            (Equal | NotEqual, _)
            | (Less | LessOrEqual | Greater | GreaterOrEqual, Self::Int | Self::Real) => Some(Self::Bool),
            _ => None,
        }
    }

    /// `int n`, or `real a[]`.
    pub(crate) fn declaration(self, name: &str) -> String {
        match self {
            Self::Array(scalar) => format!("{} {name}[]", scalar.spelling()),
            _ => format!("{self} {name}"),
        }
    }

    /// "an int", "a real".
    pub(crate) fn with_article(self) -> String {
        match self {
            Self::Array(scalar) => format!("an array of {}s", scalar.spelling()),
            Self::Int | Self::Error => format!("an {self}"),
            _ => format!("a {self}"),
        }
    }
}

/// A function's header as calc writes it, unless it has a syntax error.
pub(crate) fn header(tree: &Tree, signature: &Signature) -> Option<String> {
    if !signature.intact {
        return None;
    }
    let name = tree.name(signature.name?.id);
    let declaration = |param: &Param| Type::of_param(param).declaration(tree.name(param.name.id));
    let params: Vec<String> = signature.params.iter().map(declaration).collect();
    let result = signature.result.map(|result| format!(": {}", Type::named(result, false)));
    Some(format!("func {name}({}){}", params.join(", "), result.unwrap_or_default()))
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Error => "error",
            Self::Int => "int",
            Self::Real => "real",
            Self::Bool => "bool",
            Self::Array(scalar) => return write!(out, "{}[]", scalar.spelling()),
            Self::Text => "string",
            Self::Nothing => "void",
        })
    }
}
