//! Python's `for i in range(n)`.

use std::ops::Range;

use super::counting::{counted_header, shifted, unknown_header};
use crate::assist::habits::{ASSIGN_SIGNS, Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "`for` counts from one bound to another, and has no `in`",
    label: "as in Python",
    title: "write the loop as calc does",
    advice: "the form is `for i := 0 to n - 1 do … end`, and `i` ends with it; a longer step needs a `while`, and an array `v` has `len(v)` elements",
    grouping: Grouping::Separate,
    examples: &["for i in range(3) do write i end", "int v[2] for x in v do write x end"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.find(T!["for"]).filter(|&at| text.is(at + 1, T![Id]) && text.is(at + 2, "in")) {
        let name = text.word(at + 1);
        let stop = |&at: &usize| text.is(at, [T![":"], T!["do"]]) || text.is(at, "{");
        let end = text.outermost(at + 3..text.line(at).end).find(stop).unwrap_or(text.line(at).end);
        uses.note(at..at + 3);
        uses.has_stand_in |= is_read_afterwards(text, at);
        match header(text, name, at + 3..end) {
            Some(header) => uses.replace(at..text.skip(end, T!["do"]), header),
            None => uses.stand_in(at..text.skip(end, T!["do"]), unknown_header(name)),
        }
    }
}

/// Python's counter keeps its last value after the loop at `at`, and calc's ends there.
fn is_read_afterwards(text: &Tokens, at: usize) -> bool {
    let name = text.word(at + 1);
    let depth = text.indentation(at).len();
    let is_in_body = |&next: &usize| !text.starts_line(next) || text.indentation(next).len() > depth;
    let is_outermost = |&next: &usize| text.starts_line(next) && text.indentation(next).is_empty();
    let starts_function = |next| text.is(next, "def") || text.is(next, T!["func"]);
    let is_in_function = (0..=at).rev().find(is_outermost).is_some_and(starts_function);
    let is_in_scope = |next: &usize| !(starts_function(*next) || is_in_function && is_outermost(next));
    let mut later = (text.line(at).end..text.places().end).skip_while(is_in_body).take_while(is_in_scope);
    text.is(text.line(at).end - 1, T![":"])
        && later
            .find(|&next| text.is(next, T![Id]) && text.word(next) == name)
            .is_some_and(|next| !text.follows(next, T!["for"]) && !text.is(next + 1, ASSIGN_SIGNS))
}

fn header(text: &Tokens, name: &str, values: Range<usize>) -> Option<String> {
    let (arguments, end) = text.arguments(values.start + 1)?;
    if !text.is(values.start, "range") || end != values.end {
        return None;
    }
    let (first, last, step) = match &arguments[..] {
        [last] => ("0", last, 1),
        [first, last] => (text.text_of(first.clone()), last, 1),
        [first, last, step] => (text.text_of(first.clone()), last, text.number(step.clone())?),
        _ => return None,
    };
    matches!(step, 1 | -1).then(|| counted_header(name, first, step > 0, &shifted(text, last.clone(), -step)))
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn the_last_value_is_left_out() {
        assert_fixes(
            "for i in range(3):\n  write i\n",
            &super::HABIT,
            "for i := 0 to 2 do\n  write i\nend\n",
        );
        assert_fixes(
            "int n\nfor i in range(1, n + 1): write i\nfor i in range(n, 0, -1): write i",
            &super::HABIT,
            "int n\nfor i := 1 to n do write i end\nfor i := n downto 1 do write i end",
        );
        assert_explains("int i := 9\nfor i in range(3):\n  write i\nwrite i", &super::HABIT);
        assert_explains("real v[2]\nfor x in v:\n  write x + 0.5", &super::HABIT);
    }
}
