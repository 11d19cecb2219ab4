//! Variables that hold text.

use crate::assist::habits::types::STRING_TYPES;
use crate::assist::habits::{ASSIGN_SIGNS, Grouping, Habit, Tokens, UNKNOWN_TYPE, UNKNOWN_VALUE, Uses};
use crate::syntax::token::{Kind, T};

pub(super) static HABIT: Habit = Habit {
    message: "calc has no string variables",
    label: "as in most languages",
    title: "",
    advice: "a string can only stand in a `write`, so put the text there",
    grouping: Grouping::Separate,
    examples: &["string s", "write \"a\" == \"b\""],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.find(STRING_TYPES).filter(|&at| text.starts_statement(at) && !text.follows(at, T![":"])) {
        let name = text.skip(at + 1, T!["*"]);
        if text.goes_on(name, T![Id]) && !text.is(name + 1, T!["("]) {
            uses.note(at..at + 1);
            uses.stand_in(at..name, UNKNOWN_TYPE);
            if let Some(close) = text.closer_of(name + 1, T!["["]) {
                uses.replace(name + 1..close + 1, "");
            }
        }
    }
    for at in text.places().filter(|&at| text.has(at, Kind::is_string)) {
        let is_stored = text.follows(at, ASSIGN_SIGNS);
        let is_argument_name = is_stored && text.follows(at.saturating_sub(2), [T![","], T!["("]]);
        if (is_stored || text.follows(at, [T!["=="], T!["<>"], T!["return"]])) && !is_argument_name {
            let name = at.wrapping_sub(2);
            if !text.is(text.line(at).start, STRING_TYPES) {
                uses.note(at..at + 1);
            }
            if is_stored && text.is(name, T![Id]) && text.starts_statement(name) {
                uses.before(name, format!("{UNKNOWN_TYPE} "));
            }
            let start = at - usize::from(is_stored);
            let value = format!("{}{UNKNOWN_VALUE}", if is_stored { ":= " } else { "" });
            uses.stand_in(start..text.expression_end(at).unwrap_or(at + 1), value);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_explains;

    #[test]
    fn no_use_of_one_is_a_second_error() {
        assert_explains("string s := \"Ann\"\nwrite s\nif s == \"Bo\" then write 1 end", &super::HABIT);
        assert_explains("name = 'Ann'\nwrite name", &super::HABIT);
        assert_explains("char s[20] = \"Ann\";\nwrite s", &super::HABIT);
    }
}
