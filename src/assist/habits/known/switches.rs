//! C's `switch` and Pascal's `case`.

use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "calc has no {}",
    label: "another language's statement",
    title: "",
    advice: "choose with `if`, and one `elsif` for each further value",
    grouping: Grouping::Separate,
    examples: &["switch (1) { case 1: write 1 }", "case 1 of 1: write 1 end"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let mut done = 0;
    for at in text.find(["switch", "case"]) {
        if at < done {
            continue;
        }
        let Some(open) = text.expression_end(at + 1) else { continue };
        let mut depth = 0;
        let closes = |&at: &usize| {
            depth += i32::from(text.is(at, ["begin", "case"])) - i32::from(text.is(at, T!["end"]));
            depth == 0 || text.kind(at).is_none()
        };
        let close =
            if text.is(open, "of") { (at..text.places().end).find(closes) } else { text.partner(open) };
        if let Some(close) = close
            && text.is(open, ["{", "of"])
        {
            uses.note(at..at + 1);
            uses.stand_in(at..close + 1, "write \"\"");
            done = close;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_explains;

    #[test]
    fn the_whole_statement_is_one_error() {
        assert_explains("int x\nswitch (x) { case 1: write 1; break; default: write 2; }", &super::HABIT);
        assert_explains("int x\ncase x of 1: begin write 1 end; 2: write 2 end;", &super::HABIT);
    }
}
