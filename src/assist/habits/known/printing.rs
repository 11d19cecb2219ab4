//! `print(x)`, `writeln(x)`, `write(a, b)` and their like.

use std::ops::Range;

use crate::assist::habits::{ASSIGN_SIGNS, Grouping, Habit, Tokens, Uses};
use crate::syntax::token::{Kind, T};
use crate::syntax::{self, straightened};
use calc_lr_base::source::Span;
use calc_lr_base::text::quote;

pub(super) static HABIT: Habit = Habit {
    message: "",
    label: "another language's output",
    title: "use `write`",
    advice: "`write` takes a list with no brackets around it, and always prints one whole line, in one format",
    grouping: Grouping::Separate,
    examples: &["print(1)", "print 1", "write(1, 2)"],
    find,
};

const NAMES: [&str; 7] = ["print", "println", "writeln", "puts", "echo", "disp", "display"];

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.places() {
        let Some(open) = name_end(text, at) else { continue };
        let is_own = text.is(at, T!["write"]);
        let is_whole = |end: usize| {
            !text.goes_on(end, T![","]) && !text.has(end, Kind::is_infix) || text.starts_line(end)
        };
        let call = text.arguments(open).filter(|&(_, end)| is_whole(end) && !text.starts_line(open));
        let is_expression = |(items, end): &(Vec<Range<usize>>, usize)| {
            let is_foreign = |at| text.has(at, Kind::is_string) || text.is(at, T![":"]);
            items.len() == 1 && !text.outermost(open + 1..*end - 1).any(is_foreign)
                || syntax::is_expression(text.text_of(open..*end))
        };
        if is_own && call.as_ref().is_none_or(is_expression) || text.is(open, ASSIGN_SIGNS) {
            continue;
        }
        uses.note_saying(at..open + usize::from(is_own), || match is_own {
            true => "`write` takes no brackets around its list".to_owned(),
            false => format!("{} is spelt `write` in calc", quote(text.text_of(at..open))),
        });
        match call {
            Some((items, end)) if items.is_empty() => uses.replace(at..end, "write \"\""),
            Some((items, end)) => {
                uses.edit(Span::new(text.span(at).start(), text.span(open + 1).start()), "write ");
                for part in items {
                    item(text, uses, part);
                }
                let is_crowded = text.touches_next(end - 1) && text.has(end, Kind::is_keyword);
                uses.replace(end - 1..end, if is_crowded { " " } else { "" });
            }
            None if text.ends_statement(open) => uses.replace(at..open, "write \"\""),
            None => uses.replace(at..open, T!["write"].name()),
        }
    }
}

/// The place after the words that mean `write`, if they start at `at`.
fn name_end(text: &Tokens, at: usize) -> Option<usize> {
    let is_path = |words: &[&str]| words.iter().enumerate().all(|(index, &word)| text.is(at + index, word));
    let end = match text.kind(at)? {
        T!["write"] => at + 1,
        T![Id] if text.is(at, NAMES) && !text.follows(at, ".") => at + 1,
        T![Id] if is_path(&["console", ".", "log"]) => at + 3,
        T![Id] if is_path(&["System", ".", "out", "."]) && text.is(at + 4, NAMES) => at + 5,
        _ => return None,
    };
    (!text.has(at.wrapping_sub(1), Kind::awaits_operand)).then_some(end)
}

fn item(text: &Tokens, uses: &mut Uses, part: Range<usize>) {
    if text.is(part.start, [T![Id], T!["end"]])
        && text.is(part.start + 1, T!["="])
        && text.follows(part.start, T![","])
    {
        return uses.stand_in(part.start - 1..part.end, "");
    }
    if text.follows(part.start, T![","]) && text.touches_next(part.start - 1) {
        uses.after(part.start - 1, " ");
    }
    // Pascal's `x:8:2`.
    let width = text.outermost(part.clone()).find(|&at| text.is(at, T![":"]));
    if let Some(colon) = width {
        uses.stand_in(colon..part.end, "");
    }
    for string in
        text.outermost(part.start..width.unwrap_or(part.end)).filter(|&at| text.is(at, T![CurlyString]))
    {
        uses.replace(string..string + 1, straightened(text.word(string)));
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes, assert_ignores};

    #[test]
    fn each_becomes_a_write() {
        assert_fixes(
            "print('a', 1)\nprint 2\nprint()\nSystem.out.println((1 + 2) * 3);",
            &super::HABIT,
            "write \"a\", 1\nwrite 2\nwrite \"\"\nwrite (1 + 2) * 3;",
        );
        assert_fixes("write(3,5)\nwrite(\"hi\")", &super::HABIT, "write 3, 5\nwrite \"hi\"");
    }

    #[test]
    fn a_format_cannot_be_kept() {
        assert_explains("print(1, end=\"\")", &super::HABIT);
        assert_explains("writeln(1.5:8:2)", &super::HABIT);
    }

    #[test]
    fn brackets_may_group() {
        assert_ignores("write (1 + 2) * 3, (4)\nfunc print(int n) end\nprint(1)");
    }
}
