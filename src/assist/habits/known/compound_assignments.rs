//! `x += 1` and its like.

use super::increments::is_doubled_sign;
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::{Kind, T};

pub(super) static HABIT: Habit = Habit {
    message: "assignment is `:=`, not {}",
    label: "as in C and Python",
    title: "spell it out",
    advice: "the variable is written again on the right side",
    grouping: Grouping::Separate,
    examples: &[
        "int x x += 1",
        "int x x -= 1",
        "int x x *= 1",
        "int x x /= 1",
        "int x x %= 1",
        "int x x ^= 1",
    ],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text
        .find(T![Id])
        .filter(|&at| !text.has(at.wrapping_sub(1), |kind| kind.awaits_operand() || kind.is_type()))
    {
        let Some(sign) = text.variable_end(at) else { continue };
        let (operator, value) = match text.kind(sign) {
            Some(T![BadAssign]) if !text.word(sign).starts_with(':') => (&text.word(sign)[..1], sign + 1),
            _ if text.is_pair(sign, T!["%"], T!["="]) => ("mod", sign + 2),
            _ if text.is_pair(sign, [T!["^"], T!["**"]], T!["="]) => ("^", sign + 2),
            _ => continue,
        };
        let Some(end) = text.expression_end(value) else { continue };
        uses.note(sign..value);
        // An index with a call or a `++` in it would be worked out twice.
        uses.has_stand_in |= (at..sign).any(|at| text.is(at, T!["("]) || is_doubled_sign(text, at));
        uses.replace_by_word(sign..value, &format!(":= {} {operator}", text.text_of(at..sign)));
        let binds_tighter = |at| operator == "-" && text.is(at, [T!["*"], T!["/"], T!["^"]]);
        if operator != "+"
            && text.outermost(value + 1..end).any(|at| text.has(at, Kind::is_infix) && !binds_tighter(at))
        {
            uses.before(value, "(");
            uses.after(end - 1, ")");
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_fixes;

    #[test]
    fn the_right_side_stays_whole() {
        assert_fixes(
            "int x, v[2]\nx+=1\nv[x - 1] *= x + 1\nx -= 2 * 3\nx %= 2",
            &super::HABIT,
            "int x, v[2]\nx := x + 1\nv[x - 1] := v[x - 1] * (x + 1)\nx := x - 2 * 3\nx := x mod 2",
        );
    }
}
