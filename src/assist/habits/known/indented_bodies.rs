//! Python's bodies, which follow a `:` and stop where their indentation does.

use crate::assist::habits::headers::{CLOSERS, Header, OPENERS};
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::intended_keyword;
use crate::syntax::token::{Kind, T};
use calc_lr_base::source::Span;

pub(super) static HABIT: Habit = Habit {
    message: "a body runs to its `end`, not by a `:` and indentation",
    label: "as in Python",
    title: "close each body with `end`",
    advice: "leave out each `:`, and write `end` after each body",
    grouping: Grouping::PartOfOthers,
    examples: &["if true:\n  write 1"],
    find,
};

/// A statement whose body the walk is in.
struct Open {
    start: usize,
    level: usize,
}

fn find(text: &Tokens, uses: &mut Uses) {
    // A header with no colon counts only if the text has no `end` at all. One such header alone just lacks its `end`.
    let is_misspelt_end =
        |at| text.line(at).len() == 1 && intended_keyword(text.word(at), Kind::is_block_closer).is_some();
    let has_no_ends = text.count(CLOSERS) == 0
        && !text.find(T![Id]).any(is_misspelt_end)
        && (text.context.follows_habit || text.count(OPENERS) > 1);
    let mut open: Vec<Open> = Vec::new();
    for at in text.outermost(text.places()).filter(|&at| text.starts_line(at) && text.starts_statement(at)) {
        let level = text.indentation(at).len();
        let header = Header::at(text, at);
        let mut start = at;
        while let Some(inner) = open.pop_if(|inner| inner.level >= level) {
            match header {
                Some(header) if inner.level == level && header.continues(text) => start = inner.start,
                _ if inner.level == level && text.is(at, CLOSERS) => {}
                _ => uses.close_block(inner.start, at - 1, T!["end"].name()),
            }
        }
        let Some(header) = header else { continue };
        let has_colon = text.goes_on(header.end, T![":"]);
        let has_body = !text.starts_line(header.end) || text.indentation(header.end).len() > level;
        if has_colon {
            uses.note(header.end..header.end + 1);
            let is_crowded = text.touches_next(header.end) && !text.starts_line(header.end + 1);
            let colon = Span::new(text.span(header.end - 1).end(), text.span(header.end).end());
            uses.edit(colon, if is_crowded { " " } else { "" });
        } else if has_no_ends && has_body {
            uses.note_saying(at..at + 1, || "a body runs to its `end`, not by indentation".to_owned());
        } else if start == at {
            continue;
        }
        header.complete(text, uses);
        let is_closed = text.is(text.line(at).end - 1, CLOSERS);
        if !is_closed {
            open.push(Open { start, level });
        }
    }
    for inner in open.into_iter().rev() {
        uses.close_block(inner.start, text.places().end - 1, T!["end"].name());
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_fixes;

    #[test]
    fn each_body_gets_its_end() {
        assert_fixes(
            "int i\nwhile i < 2:\n    if i > 0:\n        write 1  # one\n    elif i < 0: write 2\n    else:\n        write 3\n\n    i := i + 1\nwrite i\n",
            &super::HABIT,
            "int i\nwhile i < 2 do\n    if i > 0 then\n        write 1  # one\n    elsif i < 0 then write 2\n    else\n        write 3\n    end\n\n    i := i + 1\nend\nwrite i\n",
        );
        assert_fixes("if true:\n  write 1\nend", &super::HABIT, "if true then\n  write 1\nend");
        assert_fixes(
            "while false\n  if true\n    write 1\nwrite 2",
            &super::HABIT,
            "while false do\n  if true then\n    write 1\n  end\nend\nwrite 2",
        );
    }
}
