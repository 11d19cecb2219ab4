//! C's `do … while c` and Pascal's `repeat … until c`.

use std::ops::Range;

use crate::assist::habits::headers::Header;
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "a loop that tests at its bottom is `do … check … od`",
    label: "another language's loop",
    title: "write the loop as calc does",
    advice: "`check` leaves the loop when its condition is false",
    grouping: Grouping::Separate,
    examples: &["repeat write 1 until true", "do write 1 while false"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let mut repeats = Vec::new();
    for at in text.places() {
        if text.is(at, "repeat") && text.starts_statement(at) {
            repeats.push(at);
        } else if text.is(at, "until")
            && let Some(end) = text.expression_end(at + 1)
            && let Some(repeat) = repeats.pop()
        {
            uses.respell(repeat..repeat + 1, T!["do"].name());
            let is_bare = text.is_operand(&(at + 1..end));
            if !is_bare {
                uses.before(at + 1, "(");
                uses.after(end - 1, ")");
            }
            write_test(text, uses, repeat, at..at + 1, end, "check not");
        }
    }
    let loops: Vec<usize> = text.find(T!["do"]).filter(|&at| is_loop(text, at)).collect();
    if loops.is_empty() || loops.len() <= text.count(T!["od"]) {
        return;
    }
    for at in loops {
        let close = text.closer_of(at + 1, "{");
        let word = close.map_or_else(|| closing_while(text, at), |close| Some(close + 1));
        let Some(word) = word.filter(|&word| text.is(word, T!["while"])) else { continue };
        let Some(end) = text.expression_end(word + 1) else { continue };
        uses.note(word..word + 1);
        if close.is_some() {
            uses.remove(at + 1..at + 2);
        }
        write_test(text, uses, at, close.unwrap_or(word)..word + 1, end, "check");
    }
}

/// Whether the `do` at `at` starts a loop, and does not end a header.
fn is_loop(text: &Tokens, at: usize) -> bool {
    let ends_header = |start| Header::at(text, start).is_some_and(|header| header.end == at + 1);
    text.starts_statement(at) && !text.line(at.saturating_sub(1)).any(ends_header)
}

/// The first `while` at the level of the `do` that has no body.
fn closing_while(text: &Tokens, at: usize) -> Option<usize> {
    let level = text.indentation(at).len();
    let has_no_body = |word: usize| {
        text.expression_end(word + 1).is_some_and(|end| {
            text.is(end, T![";"])
                || text.starts_line(end) && text.indentation(end).len() <= level && !text.is(end, T!["do"])
        })
    };
    let mut own = (at + 1..text.places().end)
        .filter(|&at| text.is(at, [T!["while"], T!["od"]]) && text.indentation(at).len() <= level);
    own.find(|&word| text.is(word, T!["od"]) || has_no_body(word))
}

/// Puts `check` in the place of `words`, and `od` after the condition, which stops at `end`.
fn write_test(text: &Tokens, uses: &mut Uses, opener: usize, words: Range<usize>, end: usize, check: &str) {
    let inner = text.indentation(opener + 2).strip_prefix(text.indentation(opener)).unwrap_or_default();
    let indent = if text.starts_line(words.start) { inner } else { "" };
    uses.replace_by_word(words, &format!("{indent}{check}"));
    uses.close_block(opener, text.skip(end, T![";"]) - 1, T!["od"].name());
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn the_test_becomes_a_check() {
        assert_fixes(
            "int i\ndo\n  i := i + 1\nwhile i < 3;\nwrite i",
            &super::HABIT,
            "int i\ndo\n  i := i + 1\n  check i < 3;\nod\nwrite i",
        );
        assert_fixes(
            "int i\ndo {\n  i := i + 1;\n} while (i < 3);",
            &super::HABIT,
            "int i\ndo\n  i := i + 1;\n  check (i < 3);\nod",
        );
        assert_fixes(
            "int i\nrepeat i := i + 1 until i > 1 or false",
            &super::HABIT,
            "int i\ndo i := i + 1 check not (i > 1 or false) od",
        );
        assert_ignores("do\nwhile false\nbreak\nend\nbreak\nod");
    }
}
