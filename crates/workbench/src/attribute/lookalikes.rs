//! Terms that look like something else. Any unknown name makes a term, so a wrong function would go unnoticed.

use super::kinds::{Kinds, LIST, MAP, TEXT};
use crate::syntax::blocks::ast::{FUNCTIONS, Operator};

/// Other languages' names for the functions, in lower case and without `_`.
const OTHER_NAMES: [(Operator, &[&str]); 5] = [
    (Operator::Len, &["length", "lenght", "strlen", "size"]),
    (Operator::Str, &["tostring", "tostr", "itoa"]),
    (Operator::Has, &["contains", "haskey", "containskey"]),
    (Operator::Max, &["maximum"]),
    (Operator::Min, &["minimum"]),
];
const FRESH_NAMES: [&str; 9] =
    ["newtemp", "newtmp", "newlabel", "newvar", "newname", "gensym", "gentemp", "freshtemp", "freshlabel"];

#[derive(Clone, Copy, Debug)]
pub(super) enum Meant {
    /// With its right spelling.
    Function(&'static str),
    Boolean(&'static str),
    /// A new name at each use, as from `newtemp()`.
    FreshName,
    Print,
    /// Of two strings or lists.
    Join,
    MapOperation,
}

/// What a term looks like, whatever its arguments are.
pub(super) fn by_name(name: &str, arity: usize) -> Option<Meant> {
    let plain = name.to_lowercase().replace('_', "");
    if arity == 0 {
        return match plain.as_str() {
            "true" => Some(Meant::Boolean("true")),
            "false" => Some(Meant::Boolean("false")),
            name => FRESH_NAMES.contains(&name).then_some(Meant::FreshName),
        };
    }
    let is_named = |function: &Operator| {
        function.spelling() == plain
            || OTHER_NAMES.iter().any(|(own, names)| own == function && names.contains(&plain.as_str()))
    };
    let function = FUNCTIONS.into_iter().find(is_named)?;
    (function.arity() == arity).then_some(Meant::Function(function.spelling()))
}

pub(super) fn by_name_and_arguments(name: &str, arguments: &[Kinds]) -> Option<Meant> {
    match (name, arguments) {
        ("print", [_, ..]) => Some(Meant::Print),
        ("concat" | "append" | "strcat", [TEXT, TEXT, ..] | [LIST, _]) => Some(Meant::Join),
        ("lookup" | "get" | "insert" | "enter" | "update", [MAP, TEXT, ..]) => Some(Meant::MapOperation),
        _ => by_name(name, arguments.len()),
    }
}
