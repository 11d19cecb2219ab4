//! Pascal's `a div b`.

use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::Kind;

pub(super) static HABIT: Habit = Habit {
    message: "there is no {}; `/` on two ints drops the remainder",
    label: "as in Pascal",
    title: "divide with `/`",
    advice: "both sides of that `/` must be ints",
    grouping: Grouping::Separate,
    examples: &["write 7 div 2"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.find("div") {
        if !text.starts_line(at)
            && text.has(at - 1, Kind::ends_operand)
            && text.has(at + 1, Kind::starts_operand)
        {
            uses.respell(at..at + 1, "/");
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn it_becomes_a_slash() {
        assert_fixes("write 7 div 2 div (1)", &super::HABIT, "write 7 / 2 / (1)");
        assert_ignores("int div\nwrite 7 div := 2");
    }
}
