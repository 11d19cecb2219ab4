//! A line that is only a value, among statements.

use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::is_expression;
use crate::syntax::token::{Kind, T};

pub(super) static HABIT: Habit = Habit {
    message: "a value by itself is not a statement",
    label: "as at a prompt",
    title: "write it",
    advice: "`write` prints a value, and `:=` assigns one",
    grouping: Grouping::Separate,
    examples: &["write 1; write 2\n1 + 2"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let is_program = text.places().any(|at| text.has(at, Kind::is_statement_keyword));
    let is_after_statement =
        |at: usize| at == 0 || text.has(at - 1, |kind| kind.ends_operand() || kind.is_block_closer());
    for at in text.places().filter(|&at| is_program && text.starts_line(at) && is_after_statement(at)) {
        let line = text.line(at);
        // A lone name or a call may be the rest of something else, and `x == 1` was meant as `x := 1`.
        let is_computed = text.outermost(line.clone()).skip(1).any(|at| text.has(at, Kind::is_infix));
        let may_assign = text
            .outermost(line.clone())
            .any(|at| text.is(at, [T!["="], T!["=="]]) || text.is_pair(at, T!["<"], T!["-"]));
        if is_computed
            && !may_assign
            && !text.is(at, T!["-"])
            && text.has_error_on_line(at)
            && is_expression(text.text_of(line.clone()))
        {
            uses.note(line);
            uses.before(at, "write ");
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_fixes;

    #[test]
    fn it_is_written() {
        assert_fixes(
            "int x\nif true then\n  x := 2\nend\nx * 2",
            &super::HABIT,
            "int x\nif true then\n  x := 2\nend\nwrite x * 2",
        );
    }
}
