//! `pass` and `continue`.

use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "calc has no {}",
    label: "another language's statement",
    title: "leave it out",
    advice: "a body may be empty, and the rest of a loop is skipped by putting it in an `if`",
    grouping: Grouping::PartOfOthers,
    examples: &["pass", "while false do continue end"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in
        text.find(["pass", "continue"]).filter(|&at| text.starts_statement(at) && text.ends_statement(at + 1))
    {
        uses.note(at..at + 1);
        uses.has_stand_in |= text.is(at, "continue");
        uses.remove(at..text.skip(at + 1, T![";"]));
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn only_pass_can_go() {
        assert_fixes("if true then\n  pass\nend", &super::HABIT, "if true then\nend");
        assert_explains("while false do continue; end", &super::HABIT);
    }
}
