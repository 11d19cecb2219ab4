//! What the habits of counting loops share.

use std::ops::Range;

use super::increments::Increment;
use crate::assist::habits::{Tokens, Uses};
use crate::syntax::token::T;

pub(super) fn counted_header(name: &str, first: &str, is_up: bool, last: &str) -> String {
    format!("for {name} := {first} {} {last} do", if is_up { "to" } else { "downto" })
}

/// A stand-in, whose malformed bound declares `name` with no type.
pub(super) fn unknown_header(name: &str) -> String {
    counted_header(name, "0_", true, "0")
}

/// The expression `bound` plus `offset`, which is 1, 0 or -1, as a person would write it.
pub(super) fn shifted(text: &Tokens, bound: Range<usize>, offset: i64) -> String {
    let (sign, opposite) = if offset > 0 { ('+', T!["-"]) } else { ('-', T!["+"]) };
    match text.number(bound.clone()).and_then(|number| number.checked_add(offset)) {
        Some(number) => number.to_string(),
        None if offset == 0 => text.text_of(bound).to_owned(),
        None if bound.len() > 2 && text.word(bound.end - 1) == "1" && text.is(bound.end - 2, opposite) => {
            text.text_of(bound.start..bound.end - 2).to_owned()
        }
        None => format!("{} {sign} 1", text.text_of(bound)),
    }
}

/// Makes `statement` the last of the body that stops at `closer`.
pub(super) fn append_statement(text: &Tokens, uses: &mut Uses, closer: usize, statement: &str) {
    if text.starts_line(closer) {
        let outer = text.indentation(closer);
        let inner = text.indentation(closer - 1).strip_prefix(outer).filter(|inner| !inner.is_empty());
        uses.before(closer, format!("{}{statement}\n{outer}", inner.unwrap_or("  ")));
    } else {
        let space = if text.touches_next(closer - 1) { " " } else { "" };
        uses.after(closer - 1, format!(" {statement}{space}"));
    }
}

/// Whether `body` might change the value of `bound`. Calc works a bound out once, and C each time round.
pub(super) fn may_change(text: &Tokens, body: Range<usize>, bound: Range<usize>) -> bool {
    let is_used = |at: usize| {
        bound.clone().any(|used| {
            text.is(used, T![Id]) && !text.follows(used - 1, "len") && text.word(used) == text.word(at)
        })
    };
    let is_stored = |at: usize| {
        text.variable_end(at).is_some_and(|end| text.is(end, [T!["="], T![":="], T![BadAssign]]))
            || Increment::at(text, at).is_some()
            || text.is(text.line(at).start, T!["read"])
            || text.is(text.line(at).start, ["scanf", "cin", "readln"])
    };
    body.clone().any(|at| is_used(at) && is_stored(at))
}
