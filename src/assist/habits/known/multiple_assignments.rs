//! Python's `a, b = b, a + b`.

use std::ops::Range;

use crate::assist::habits::{ASSIGN_SIGNS, Grouping, Habit, Tokens, Uses};
use crate::syntax::token::{Kind, T};

pub(super) static HABIT: Habit = Habit {
    message: "an assignment has one variable",
    label: "as in Python",
    title: "assign them one at a time",
    advice: "assign them one at a time, and keep an old value in another variable while it is needed",
    grouping: Grouping::Separate,
    examples: &["int a, b; a, b := 1, 2"],
    find,
};

const MAX_PARTS: usize = 20;

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text
        .find(T![Id])
        .filter(|&at| text.starts_statement(at) && !text.has(at.wrapping_sub(1), Kind::is_type))
    {
        let places = list(text, at, |at| text.variable_end(at));
        let Some(sign) = places.last().map(|last| last.end).filter(|&sign| text.is(sign, ASSIGN_SIGNS))
        else {
            continue;
        };
        let values = list(text, sign + 1, |at| text.expression_end(at));
        if places.len() < 2 || places.len() != values.len() {
            continue;
        }
        let end = values[values.len() - 1].end;
        uses.note(at..sign + 1);
        let is_assigned = |used: usize, count: usize| {
            places[..count].iter().any(|place| text.word(place.start) == text.word(used))
        };
        let mut later = places.iter().zip(&values).enumerate();
        uses.has_stand_in |= later.any(|(index, (place, value))| {
            value.clone().chain(place.clone().skip(1)).any(|used| is_assigned(used, index))
        });
        let statements = places
            .into_iter()
            .zip(values)
            .map(|(place, value)| format!("{} := {}", text.text_of(place), text.text_of(value)));
        uses.replace(at..end, statements.collect::<Vec<_>>().join(&format!("\n{}", text.indentation(at))));
    }
}

/// The parts, with commas between them, that start at `at`.
fn list(text: &Tokens, at: usize, part_end: impl Fn(usize) -> Option<usize>) -> Vec<Range<usize>> {
    let part = |start: usize| Some(start..part_end(start)?);
    let next = |last: &Range<usize>| if text.is(last.end, T![","]) { part(last.end + 1) } else { None };
    std::iter::successors(part(at), next).take(MAX_PARTS).collect()
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn independent_values_are_assigned_in_turn() {
        assert_fixes("a, b = 0, 1.5", &super::HABIT, "int a := 0\nreal b := 1.5");
        assert_explains("int a, b\na, b = b, a + b", &super::HABIT);
    }
}
