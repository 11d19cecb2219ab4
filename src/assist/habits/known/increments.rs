//! C's `i++` and `--i`, and Pascal's `inc(i)`.

use std::ops::Range;

use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::{Kind, T};
use calc_lr_base::source::Span;

pub(super) static HABIT: Habit = Habit {
    message: "calc has no {}",
    label: "another language's way to count",
    title: "assign the new value",
    advice: "a variable changes only by an assignment, which is a statement of its own",
    grouping: Grouping::Separate,
    examples: &["int i; i++", "int i; --i", "int i; inc(i)"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let mut done = 0;
    for at in text.places() {
        if at < done {
            continue;
        }
        if (at == done || text.starts_statement(at))
            && let Some(change) = Increment::at(text, at)
        {
            // After an operand, a line `--i` is a subtraction, and gets a warning if that is valid.
            let subtracts = at > done
                && text.is(at, T!["-"])
                && text.has(at.wrapping_sub(1), Kind::ends_operand)
                && !text.has_error_on_line(at);
            if text.ends_statement(change.end) && !subtracts {
                uses.note(change.sign.clone());
                uses.has_stand_in |= change.place.clone().any(|at| text.is(at, T!["("]));
                uses.replace(at..change.place.start, "");
                let after = Span::new(text.span(change.place.end - 1).end(), text.span(change.end - 1).end());
                uses.edit(after, change.assignment(text));
                done = change.end;
            }
        } else if text.is_pair(at, T!["+"], T!["+"])
            || text.is_pair(at, T!["-"], T!["-"]) && !text.has(at + 2, Kind::starts_operand)
        {
            let is_on_name = text.follows(at, [T![Id], T!["]"]]) && text.touches_next(at - 1)
                || text.is_pair(at + 1, T!["+"], T![Id]);
            if is_on_name && !text.is(at + 2, T![IntConst]) {
                uses.note(at..at + 2);
                uses.stand_in(at..at + 2, "");
            }
        }
    }
}

/// Whether `++` or `--` starts at `at`.
pub(super) fn is_doubled_sign(text: &Tokens, at: usize) -> bool {
    [T!["+"], T!["-"]].into_iter().any(|sign| text.is_pair(at, sign, sign))
}

pub(super) struct Increment {
    pub(super) place: Range<usize>,
    sign: Range<usize>,
    pub(super) is_up: bool,
    /// The place after it.
    pub(super) end: usize,
}

impl Increment {
    pub(super) fn at(text: &Tokens, at: usize) -> Option<Self> {
        let (place, sign, end) = if is_doubled_sign(text, at) {
            let end = text.variable_end(at + 2)?;
            (at + 2..end, at..at + 2, end)
        } else if text.is(at, ["inc", "dec"]) && text.is(at + 1, T!["("]) {
            let close = text.variable_end(at + 2).filter(|&close| text.is(close, T![")"]))?;
            (at + 2..close, at..at + 1, close + 1)
        } else {
            let sign = text.variable_end(at).filter(|&sign| is_doubled_sign(text, sign))?;
            (at..sign, sign..sign + 2, sign + 2)
        };
        Some(Self { is_up: text.is(sign.start, ["+", "inc"]), place, sign, end })
    }

    /// What follows the variable, in calc.
    pub(super) fn assignment(&self, text: &Tokens) -> String {
        format!(" := {} {} 1", text.text_of(self.place.clone()), if self.is_up { '+' } else { '-' })
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes, assert_ignores};

    #[test]
    fn a_statement_becomes_an_assignment() {
        assert_fixes(
            "int i, v[2]\nreal x\ni++\nv[i]--\nx++; --i\ninc(i)",
            &super::HABIT,
            "int i, v[2]\nreal x\ni := i + 1\nv[i] := v[i] - 1\nx := x + 1.0; i := i - 1\ni := i + 1",
        );
    }

    #[test]
    fn one_below_its_declaration_is_no_subtraction() {
        assert_fixes("int x := 5\n--x\nwrite x", &super::HABIT, "int x := 5\nx := x - 1\nwrite x");
    }

    #[test]
    fn one_in_an_expression_has_no_fix() {
        assert_explains("int i, v[2]\nv[i++] := 1", &super::HABIT);
        assert_ignores("int i, j\nj := i\n--i");
        assert_explains("int i, j\nj := i--\nwrite j", &super::HABIT);
    }
}
