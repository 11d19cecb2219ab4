//! `program P;`, `import math` and other lines that come before the work.

use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "a program needs no {} line",
    label: "another language's heading",
    title: "remove it",
    advice: "a program is only its statements, and the built-in functions are always there",
    grouping: Grouping::Separate,
    examples: &["program p; write 1", "import math\nwrite 1"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.find(["program", "import", "from", "uses", "using", "package"]) {
        let is_heading = !text.is(at, "from") || text.line(at).any(|later| text.is(later, "import"));
        if text.starts_statement(at) && text.goes_on(at + 1, T![Id]) && is_heading {
            let line = text.line(at);
            uses.note(at..at + 1);
            let semicolon = (at..line.end).find(|&at| text.is(at, T![";"]));
            uses.remove(at..semicolon.map_or(line.end, |last| last + 1));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn the_line_goes() {
        assert_fixes("program P(input, output);\nuses crt;\nwrite 1", &super::HABIT, "write 1");
        assert_fixes("import math\nfrom math import *\nwrite 1", &super::HABIT, "write 1");
    }

    #[test]
    fn a_variable_may_have_such_a_name() {
        assert_ignores("int program, x\nx := program\nx := 1");
    }
}
