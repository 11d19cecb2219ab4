//! C's `(int) x` and `(double) n`.

use crate::assist::habits::types::type_at;
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::{Kind, T};
use crate::syntax::tree::Scalar;
use calc_lr_base::source::Span;

pub(super) static HABIT: Habit = Habit {
    message: "{} is a cast; calc converts with `trunc(…)` and `float(…)`",
    label: "as in C",
    title: "call the conversion",
    advice: "`trunc(…)` makes an int of a real, and `float(…)` a real of an int",
    grouping: Grouping::CoversTypeClashes,
    examples: &["write (int) 1.5"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for open in text.find(T!["("]).filter(|&open| !text.follows(open, T![Id]) || !text.touches_next(open - 1))
    {
        let Some(ty) = type_at(text, open + 1).filter(|ty| text.is(ty.end, T![")"])) else { continue };
        let operand = ty.end + 1;
        let (Some(end), Some(scalar @ (Scalar::Int | Scalar::Real))) = (text.operand_end(operand), ty.scalar)
        else {
            continue;
        };
        uses.note(open..operand);
        let word = if scalar == Scalar::Int { "trunc" } else { "float" };
        let cast = Span::new(text.span(open).start(), text.span(operand).start());
        let is_crowded = text.has(open.wrapping_sub(1), Kind::is_keyword) && text.touches_next(open - 1);
        let space = if is_crowded { " " } else { "" };
        if text.is(operand, T!["("]) {
            uses.edit(cast, format!("{space}{word}"));
        } else {
            uses.edit(cast, format!("{space}{word}("));
            uses.after(end - 1, ")");
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_fixes;

    #[test]
    fn a_cast_takes_one_operand() {
        assert_fixes(
            "real x\nwrite (int) x + 1, (int)(x * 2.0)",
            &super::HABIT,
            "real x\nwrite trunc(x) + 1, trunc(x * 2.0)",
        );
        assert_fixes("int a, b\nwrite (double) a / b", &super::HABIT, "int a, b\nwrite float(a) / float(b)");
    }
}
