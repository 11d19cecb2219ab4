//! Python's `a // b`, which calc reads as a comment.

use foldhash::HashSet;

use crate::assist::habits::conventions::has_sign_of_python;
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::is_expression;
use crate::syntax::token::{Kind, T};
use calc_lr_base::source::Span;

pub(super) static HABIT: Habit = Habit {
    message: "`//` starts a comment in calc",
    label: "as in Python",
    title: "divide with `/`",
    advice: "`/` on two ints drops the remainder",
    grouping: Grouping::Separate,
    examples: &["write (7 // 2)"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let is_python = has_sign_of_python(text);
    let names: HashSet<&str> = text.find(T![Id]).map(|at| text.word(at)).collect();
    for last in text.places().filter(|&at| text.starts_line(at + 1) && text.has(at, Kind::ends_operand)) {
        let rest = text.rest_of_line(last);
        let Some(comment) = rest.trim_start().strip_prefix("//") else { continue };
        let line = text.line(last);
        let divisor = comment.trim();
        let count = |sign| line.clone().filter(|&at| text.is(at, sign)).count();
        let open = count(T!["("]).saturating_sub(count(T![")"]));
        let closes = open > 0 && divisor.matches(')').count() >= divisor.matches('(').count() + open;
        let assigns = comment.strip_prefix('=').is_some_and(is_expression)
            && text.variable_end(line.start) == Some(line.end);
        let is_statement = text.is(line.start + 1, T!["="]) || text.is(line.start, T!["return"]);
        let completes =
            is_expression(divisor.strip_suffix(':').unwrap_or(if is_statement { divisor } else { "" }));
        let is_prose = divisor.chars().all(char::is_alphabetic) && !names.contains(divisor);
        if closes || assigns || is_python && completes && !is_prose {
            let start = text.span(last).end() + rest.len() - comment.len() - 2;
            uses.spans.push(Span::new(start, start + 2));
            uses.edit(Span::new(start, start + 2), "/");
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn it_is_a_division_where_a_bracket_closes_in_it() {
        assert_fixes("write (7 // 2) + 1", &super::HABIT, "write (7 / 2) + 1");
        assert_fixes("int n := 10\nn //= 2\nwrite n", &super::HABIT, "int n := 10\nn := n / 2\nwrite n");
    }

    #[test]
    fn a_result_may_be_noted_in_a_comment() {
        assert_ignores("write 3 + 4 // 7");
    }
}
