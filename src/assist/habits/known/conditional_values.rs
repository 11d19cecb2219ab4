//! C's `c ? a : b` and Python's `a if c else b`.

use crate::assist::habits::headers::CLOSERS;
use crate::assist::habits::{Grouping, Habit, Tokens, UNKNOWN_VALUE, Uses};
use crate::syntax::token::{Kind, T};

pub(super) static HABIT: Habit = Habit {
    message: "calc has no expression that chooses between two values",
    label: "as in C and Python",
    title: "",
    advice: "choose with an `if`, and assign the value in each of its arms",
    grouping: Grouping::Separate,
    examples: &["write true ? 1 : 2", "write (1 if true else 2)"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let mut done = 0;
    for at in text.places().filter(|&at| text.has(at.wrapping_sub(1), Kind::ends_operand)) {
        if at < done || !text.is(at, "?") && !text.goes_on(at, T!["if"]) {
            continue;
        }
        let middle = if text.is(at, "?") { T![":"] } else { T!["else"] };
        let second = text
            .expression_end(at + 1)
            .filter(|&second| text.goes_on(second, middle) && !text.starts_line(second + 1));
        // In calc, what follows an `else` is a statement, and then comes an `end`.
        let is_value = |&end: &usize| {
            middle == T![":"]
                || text.starts_line(end) && !text.is(end, CLOSERS)
                || text.is(end, [T![")"], T![","]])
        };
        if let Some(end) = second.and_then(|second| text.expression_end(second + 1)).filter(is_value) {
            uses.note(at..at + 1);
            uses.stand_in(at..end, format!(" + {UNKNOWN_VALUE}"));
            done = end;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_explains;

    #[test]
    fn it_is_one_error() {
        assert_explains("int a\nreal x := a > 0 ? 1.0 : 2.0\nwrite x", &super::HABIT);
        assert_explains("int x := 3\nwrite 1 if x > 5 else 0", &super::HABIT);
    }
}
