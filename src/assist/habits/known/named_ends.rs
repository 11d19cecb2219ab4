//! `end if`, `end while` and `next i`.

use crate::assist::habits::headers::OPENERS;
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "a block stops at `end` alone",
    label: "as in Ada and BASIC",
    title: "leave the second word out",
    advice: "the word after `end` would start a new block",
    grouping: Grouping::Separate,
    examples: &["if true then write 1 end if", "for i := 1 to 2 do write i\nnext i"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.find(T!["end"]) {
        let is_named =
            text.goes_on(at + 1, OPENERS) || text.goes_on(at + 1, ["function", "procedure", "sub"]);
        if is_named && text.ends_statement(at + 2) {
            uses.note(at..at + 2);
            uses.remove(at + 1..at + 2);
        }
    }
    for at in text.find("next").filter(|&at| text.starts_line(at)) {
        if text.line(at).len() == 1 || text.line(at).len() == 2 && text.is(at + 1, T![Id]) {
            uses.respell(text.line(at), T!["end"].name());
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn the_second_word_goes() {
        assert_fixes(
            "while false do\n  if true then write 1 end if\nend while;\nwrite 2",
            &super::HABIT,
            "while false do\n  if true then write 1 end\nend;\nwrite 2",
        );
        assert_ignores("if true write 3 end if true write 4 end");
        assert_fixes(
            "for i := 1 to 2 do\n  for j := 1 to 2 do\n    write j\n  next\nnext i",
            &super::HABIT,
            "for i := 1 to 2 do\n  for j := 1 to 2 do\n    write j\n  end\nend",
        );
    }
}
