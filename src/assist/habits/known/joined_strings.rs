//! `write "x is " + x`.

use std::ops::Range;

use super::write_list::{WriteList, unquoted};
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::straightened;
use crate::syntax::token::{Kind, T};

pub(super) static HABIT: Habit = Habit {
    message: "`+` does not join text; `write` takes a list",
    label: "as in Python and Java",
    title: "use commas",
    advice: "`write` puts a space between the items of its list",
    grouping: Grouping::PartOfOthers,
    examples: &["write \"x is \" + 1"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let is_string = |at| text.has(at, Kind::is_string);
    for word in text.find(T!["write"]) {
        let mut start = word + 1;
        while let Some(end) = text.expression_end(start) {
            let joins = |&at: &usize| text.is(at, T!["+"]) && (is_string(at - 1) || is_string(at + 1));
            let signs: Vec<usize> = text.outermost(start..end).filter(joins).collect();
            if let Some(&first) = signs.first() {
                uses.note(first..first + 1);
                // `"sum " + a + b` could add or join.
                let adds = |at| text.is(at, [T!["+"], T!["-"]]) && at > first && !joins(&at);
                uses.has_stand_in |= text.outermost(start..end).any(adds);
                uses.replace(start..end, list(text, start..end, &signs));
            }
            if !text.is(end, T![","]) {
                break;
            }
            start = end + 1;
        }
    }
}

fn list(text: &Tokens, item: Range<usize>, signs: &[usize]) -> String {
    let mut list = WriteList::default();
    let mut start = item.start;
    for &end in signs.iter().chain([&item.end]) {
        let is_converted = text.is(start, ["str", "string", "IntToStr", "to_string"])
            && text.close(start + 1) == Some(end - 1);
        if end == start + 1 && text.has(start, Kind::is_string) {
            list.push_text(unquoted(&straightened(text.word(start))));
        } else {
            list.push_value(text.text_of(if is_converted { start + 2..end - 1 } else { start..end }));
        }
        start = end + 1;
    }
    list.finish()
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn the_pieces_become_a_list() {
        assert_fixes(
            "int x\nwrite \"x is \" + str(x) + \" or\" + \" so\", x + 1",
            &super::HABIT,
            "int x\nwrite \"x is\", x, \"or so\", x + 1",
        );
        assert_fixes("int x\nwrite \"x=\" + x", &super::HABIT, "int x\nwrite \"x=\", x");
        assert_explains("int a, b\nwrite \"sum \" + a + b", &super::HABIT);
    }
}
