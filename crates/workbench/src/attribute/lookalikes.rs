//! Terms that look like mistakes. Any unknown name makes a term, so a wrong function would go unnoticed.

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Span};
use calc_lr_base::text::quote;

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

enum Meant {
    Spelling(&'static str),
    FreshName,
}

fn meant(name: &str, arguments: usize) -> Option<Meant> {
    let plain = name.to_lowercase().replace('_', "");
    let is_named = |function: &Operator| {
        function.spelling() == plain
            || OTHER_NAMES.iter().any(|(own, names)| own == function && names.contains(&plain.as_str()))
    };
    if arguments > 0 {
        let function = FUNCTIONS.into_iter().find(is_named).filter(|function| function.arity() == arguments);
        return function.map(|function| Meant::Spelling(function.spelling()));
    }
    let truth = ["true", "false"].into_iter().find(|truth| *truth == plain).map(Meant::Spelling);
    truth.or(FRESH_NAMES.contains(&plain.as_str()).then_some(Meant::FreshName))
}

pub(super) fn is_suspect(name: &str, arguments: usize) -> bool {
    meant(name, arguments).is_some()
}

/// The warning for a term, whose name stands at each of `places`.
pub(super) fn explain(name: &str, arguments: &[Kinds], places: &[Span]) -> Option<Explanation> {
    let warning = |message: String| {
        let warning = Diagnostic::warning(Code::Suspicious, places[0], message).here("a term");
        warning.with_repeats(places[1..].iter().copied())
    };
    let no_function = || warning(format!("{} is no function, so this only builds a term", quote(name)));
    Some(match (meant(name, arguments.len()), name, arguments) {
        (Some(Meant::Spelling(spelling)), ..) => {
            let edits = places.iter().map(|&span| Edit::replace(span, spelling));
            let warning = if arguments.is_empty() { warning(format!("{} is a term, and no boolean", quote(name))) } else { no_function() };
            Explanation::from(warning).propose(format!("use `{spelling}`"), Vec::from_iter(edits)).or_else(format!("`{spelling}` may be meant"))
        }
        (Some(Meant::FreshName), ..) => warning(format!("{} is a term, so it is the same every time", quote(name)))
            .with_help("rules have no state: pass a counter down and back up, as `calc-lr grammar list three-address` shows")
            .into(),
        (None, "print", [_, ..]) => no_function().with_help("`print` is a statement, as in `{ print(if c then a else b) }`").into(),
        (None, "concat" | "append" | "strcat", [TEXT, TEXT, ..] | [LIST, _]) => no_function().with_help("`+` joins two strings or two lists").into(),
        (None, "lookup" | "get" | "insert" | "enter" | "update", [MAP, TEXT, ..]) => {
            no_function().with_help("a map has `map[key]`, `has(map, key)` and `put(map, key, value)`").into()
        }
        _ => return None,
    })
}
