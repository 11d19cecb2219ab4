//! Recognises a whole text as Python or Pascal. One habit in a calc program does not make it either.

use foldhash::HashSet;

use super::tokens::Tokens;
use crate::syntax::token::{Kind, T};
use crate::syntax::tree::Conventions;

pub(super) fn conventions_of(text: &Tokens) -> Conventions {
    let is_python = is_python(text);
    Conventions {
        divides_exactly: is_python && !divides_only_whole_numbers(text) || is_pascal(text),
        assigns_locally: is_python && text.count(["global", "nonlocal"]) == 0,
    }
}

/// Whether the text has a `print(`, or a line that ends in `:`.
pub(super) fn has_sign_of_python(text: &Tokens) -> bool {
    text.places()
        .any(|at| text.is_pair(at, "print", T!["("]) || text.is(at, T![":"]) && text.starts_line(at + 1))
}

fn is_python(text: &Tokens) -> bool {
    let declares = |at| text.has(at, Kind::is_type) && text.goes_on(at + 1, T![Id]);
    let is_foreign = |at| {
        text.is(at, [T![":="], T!["end"], T!["write"], T!["func"]])
            || (text.is(at, ["{", "let", "var", "const", "double", "float"]) || text.is(at, T!["float"]))
                && !text.is(at + 1, T!["("])
    };
    has_sign_of_python(text) && !text.places().any(|at| declares(at) || is_foreign(at))
}

/// A name that is both divided and taken `%` is meant to stay whole, as in `if n % 2 == 0: n = n / 2`.
fn divides_only_whole_numbers(text: &Tokens) -> bool {
    let dividend = |sign: usize| text.word(sign.wrapping_sub(1));
    let whole: HashSet<&str> =
        text.find(T!["%"]).filter(|&sign| text.follows(sign, T![Id])).map(dividend).collect();
    !whole.is_empty()
        && text.find(T!["/"]).all(|sign| text.follows(sign, T![Id]) && whole.contains(dividend(sign)))
}

fn is_pascal(text: &Tokens) -> bool {
    text.count("begin") > 0 && text.count(["integer", "writeln", "program"]) > 0
}
