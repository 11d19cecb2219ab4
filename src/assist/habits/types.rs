//! Types and parameters as other languages write them.

use std::ops::Range;

use super::tokens::Tokens;
use super::uses::UNKNOWN_TYPE;
use crate::syntax::token::{Kind, T};
use crate::syntax::tree::Scalar;

const INT_TYPES: [&str; 8] = ["integer", "longint", "smallint", "int64", "cardinal", "size_t", "i32", "i64"];
pub(super) const STRING_TYPES: [&str; 4] = ["string", "str", "char", "text"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ForeignType {
    /// `None` if calc has nothing like it.
    pub(super) scalar: Option<Scalar>,
    /// The place after it.
    pub(super) end: usize,
}

/// How a type is written in calc, or the stand-in for an unknown one.
pub(super) fn spelling(scalar: Option<Scalar>) -> &'static str {
    scalar.map_or(UNKNOWN_TYPE, Scalar::spelling)
}

/// The type at `at`, in calc's words or in others'. C's may take several, as in `unsigned long int`.
pub(super) fn type_at(text: &Tokens, at: usize) -> Option<ForeignType> {
    let is_size = |at| text.is(at, ["unsigned", "signed", "long", "short"]);
    let last = (at..).find(|&at| !is_size(at))?;
    let size_alone = (last > at).then_some(ForeignType { scalar: Some(Scalar::Int), end: last });
    let scalar = match text.kind(last) {
        _ if last > at && text.starts_line(last) => return size_alone,
        Some(T!["int"]) => Some(Scalar::Int),
        Some(T!["real"] | T!["float"]) => Some(Scalar::Real),
        Some(T!["bool"]) => Some(Scalar::Bool),
        _ if text.is(last, INT_TYPES) => Some(Scalar::Int),
        _ if text.is(last, ["double", "single", "extended", "f32", "f64"]) => Some(Scalar::Real),
        _ if text.is(last, "boolean") => Some(Scalar::Bool),
        _ if text.is(last, STRING_TYPES) => None,
        _ => return size_alone,
    };
    Some(ForeignType { scalar, end: last + 1 })
}

pub(super) struct Parameters {
    /// As calc writes them, without the brackets.
    pub(super) text: String,
    /// Some type is unknown, or some parameter is passed in a way that calc lacks.
    pub(super) has_stand_in: bool,
    pub(super) has_untyped: bool,
    /// They are calc already.
    pub(super) is_calc: bool,
}

struct Parameter {
    name: usize,
    /// A type was written for it.
    is_typed: bool,
    scalar: Option<Scalar>,
    is_array: bool,
}

/// Reads `int a`, `int a[]`, `int[] a`, `a: int`, `a, b: int` and a bare `a`, which gets the type `guess`.
pub(super) fn parameters(text: &Tokens, range: Range<usize>, guess: Option<Scalar>) -> Option<Parameters> {
    let is_void = range.len() == 1 && text.is(range.start, "void");
    let parts = if is_void { Vec::new() } else { text.split(range, [T![","], T![";"]]) };
    let mut list: Vec<Parameter> = Vec::new();
    let mut is_calc = !is_void;
    let mut is_by_reference = false;
    for part in parts {
        let start = text.skip(part.start, ["var", "const"]).min(part.end.saturating_sub(1)).max(part.start);
        is_by_reference |= start > part.start && text.is(part.start, "var");
        let leading = type_at(text, start).filter(|ty| ty.end < part.end && !text.is(ty.end, T![":"]));
        is_calc &= leading.is_some() && text.has(part.start, Kind::is_type) && !text.is(part.end, T![";"]);
        if let Some(ty) = leading {
            let name = (ty.end..part.end).find(|&at| text.is(at, T![Id]))?;
            is_by_reference |= text.follows(name, T!["*"]) || text.follows(name, "&");
            let is_array = (ty.end..part.end).any(|at| text.is(at, T!["["]));
            list.push(Parameter { name, is_typed: true, scalar: ty.scalar, is_array });
        } else if text.is(start, T![Id]) && text.is(start + 1, T![":"]) {
            let scalar = type_at(text, start + 2).filter(|ty| ty.end == part.end).and_then(|ty| ty.scalar);
            for earlier in list.iter_mut().rev().take_while(|earlier| !earlier.is_typed) {
                earlier.is_typed = true;
                earlier.scalar = scalar;
            }
            list.push(Parameter { name: start, is_typed: true, scalar, is_array: false });
        } else if text.is(start, T![Id]) && start + 1 == part.end {
            list.push(Parameter { name: start, is_typed: false, scalar: guess, is_array: false });
        } else {
            return None;
        }
    }
    let written = |parameter: &Parameter| {
        let brackets = if parameter.is_array { "[]" } else { "" };
        format!("{} {}{brackets}", spelling(parameter.scalar), text.word(parameter.name))
    };
    Some(Parameters {
        text: list.iter().map(written).collect::<Vec<_>>().join(", "),
        has_stand_in: is_by_reference || list.iter().any(|parameter| parameter.scalar.is_none()),
        has_untyped: list.iter().any(|parameter| !parameter.is_typed),
        is_calc,
    })
}

/// The type to try for the names in `body`. A `/` there was probably not meant to drop its remainder.
pub(super) fn guess_for(text: &Tokens, mut body: Range<usize>) -> Option<Scalar> {
    let is_whole = |at| text.context.options.whole_divisions.binary_search(&text.span(at).start()).is_ok();
    let divides = |at| text.is(at, T!["/"]) && !is_whole(at);
    text.context.guess.filter(|&guess| guess == Scalar::Real || !body.any(divides))
}
