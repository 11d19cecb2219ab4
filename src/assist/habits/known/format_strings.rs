//! C's `printf` and Python's `f"…{x}…"`.

use std::ops::Range;

use super::write_list::{WriteList, unquoted};
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "calc has no format strings",
    label: "another language's output",
    title: "list the pieces in a `write`",
    advice: "`write` takes text and values in one list, and prints each number in one fixed way",
    grouping: Grouping::PartOfOthers,
    examples: &["printf(\"%d\", 1)", "write f\"{1}\"", "write \"%d\" % 1"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.find("printf") {
        let Some((arguments, end)) = text.arguments(at + 1) else { continue };
        uses.note(at..at + 1);
        match printf(text, &arguments) {
            Some(statement) => uses.replace(at..end, statement),
            None => uses.stand_in(at..end, "write \"\""),
        }
    }
    for at in text.find(T![StringConst]) {
        let (start, end) = if text.word(at.wrapping_sub(1)) == "f" && text.touches_next(at - 1) {
            (at - 1, Some(at + 1))
        } else if text.is(at + 1, ".") && text.is(at + 2, "format") {
            (at, text.close(at + 3).map(|close| close + 1))
        } else if text.is(at + 1, T!["%"]) {
            (at, text.operand_end(at + 2))
        } else {
            continue;
        };
        let Some(end) = end else { continue };
        uses.note(start..end);
        match interpolation(unquoted(text.word(at))) {
            Some(items) if start < at => uses.replace(start..end, items),
            _ => uses.stand_in(start..end, "\"\""),
        }
    }
}

/// `None` if a conversion has a width or a precision, or is one that calc lacks.
fn printf(text: &Tokens, arguments: &[Range<usize>]) -> Option<String> {
    let (format, values) = arguments
        .split_first()
        .filter(|(format, _)| format.len() == 1 && text.is(format.start, T![StringConst]))?;
    let mut list = WriteList::default();
    let mut values = values.iter();
    let mut rest = unquoted(text.word(format.start));
    while let Some((before, conversion)) = rest.split_once('%') {
        list.push_text(before);
        let conversion = conversion.trim_start_matches('l');
        match conversion.chars().next()? {
            '%' => list.push_text("%"),
            'd' | 'i' | 'u' | 'f' | 'g' | 's' => list.push_value(text.text_of(values.next()?.clone())),
            _ => return None,
        }
        rest = &conversion[1..];
    }
    list.push_text(rest);
    values.next().is_none().then(|| list.finish_line())
}

fn interpolation(mut rest: &str) -> Option<String> {
    let mut list = WriteList::default();
    while let Some((before, field)) = rest.split_once('{') {
        let (value, after) =
            field.split_once('}').filter(|(value, _)| !value.contains([':', '!', '=', '{']))?;
        list.push_text(before);
        list.push_value(value);
        rest = after;
    }
    list.push_text(rest);
    Some(list.finish())
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn the_values_go_between_the_pieces() {
        assert_fixes(
            "printf(\"%d of %ld is 50%%\\n\", 1, 1 + 1);",
            &super::HABIT,
            "write 1, \"of\", 1 + 1, \"is 50%\";",
        );
        assert_fixes(
            "int n\nwrite f\"n is {n + 1} now\"",
            &super::HABIT,
            "int n\nwrite \"n is\", n + 1, \"now\"",
        );
        assert_explains("printf(\"%.2f\\n\", 1.5);", &super::HABIT);
        assert_explains("write \"%d\" % 3", &super::HABIT);
    }
}
