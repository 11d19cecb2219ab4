//! C++'s `cout << x` and `cin >> x`.

use std::ops::Range;

use super::write_list::{WriteList, unquoted};
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::straightened;
use crate::syntax::token::{Kind, T};

pub(super) static HABIT: Habit = Habit {
    message: "calc has no {}; it has `write` and `read`",
    label: "as in C++",
    title: "use `write` and `read`",
    advice: "each takes a list with commas",
    grouping: Grouping::Separate,
    examples: &["cout << 1"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.find(["cout", "cin"]) {
        let sign = if text.is(at, "cout") { T!["<"] } else { T![">"] };
        let stops = |&at: &usize| text.ends_statement(at) && !text.is(at, sign) && !text.follows(at, sign);
        let end = text.outermost(at + 1..text.places().end).find(stops).unwrap_or(text.places().end);
        let items: Vec<Range<usize>> =
            text.split(at + 1..end, sign).into_iter().filter(|item| !item.is_empty()).collect();
        if !text.is_pair(at + 1, sign, sign) || items.is_empty() {
            continue;
        }
        uses.note(at..at + 1);
        let mut list = WriteList::default();
        for item in items {
            match text.text_of(item.clone()) {
                "endl" => list.push_text("\\n"),
                string if item.len() == 1 && text.has(item.start, Kind::is_string) => {
                    list.push_text(unquoted(&straightened(string)))
                }
                value => list.push_value(value),
            }
        }
        let statement = if sign == T!["<"] { list.finish_line() } else { format!("read {}", list.finish()) };
        uses.replace(at..end, statement);
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_fixes;

    #[test]
    fn each_becomes_a_list() {
        assert_fixes(
            "int a, b;\ncin >> a >> b;\ncout << \"sum: \" << a + b << endl;",
            &super::HABIT,
            "int a, b;\nread a, b;\nwrite \"sum:\", a + b;",
        );
    }
}
