//! Pascal's `var a, b: integer`, and Python's `x: int = 5`.

use crate::assist::habits::types::{spelling, type_at};
use crate::assist::habits::{Grouping, Habit, Tokens, UNKNOWN_VALUE, Uses};
use crate::syntax::token::T;
use calc_lr_base::source::Span;

pub(super) static HABIT: Habit = Habit {
    message: "a declaration starts with its type",
    label: "as in Pascal",
    title: "put the type first",
    advice: "the form is `int a, b` or `real v[10]`, and the types are `int`, `real` and `bool`",
    grouping: Grouping::Separate,
    examples: &["var x: int", "x: int := 1"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.places().filter(|&at| text.starts_statement(at) && !text.follows(at, "var")) {
        let first = text.skip(at, ["var", "let", "const"]);
        let last = (first..).step_by(2).find(|&at| !(text.is(at, T![Id]) && text.is(at + 1, T![","])));
        let Some(last) = last.filter(|&last| text.is(last, T![Id]) && text.is(last + 1, T![":"])) else {
            continue;
        };
        let array = text
            .partner(last + 3)
            .filter(|&close| text.is(last + 2, "array") && close > last + 3 && text.is(close + 1, "of"));
        let Some(ty) = type_at(text, array.map_or(last, |close| close) + 2) else { continue };
        uses.note(at..if first > at { first } else { ty.end });
        uses.remove(at..first);
        uses.before(first, format!("{} ", spelling(ty.scalar)));
        uses.edit(Span::new(text.span(last).end(), text.span(ty.end - 1).end()), "");
        uses.has_stand_in |= ty.scalar.is_none();
        if let Some(close) = array {
            let size = size(text.text_of(last + 4..close));
            uses.has_stand_in |= size.is_none();
            let size = format!("[{}]", size.as_deref().unwrap_or(UNKNOWN_VALUE));
            for name in (first..=last).step_by(2) {
                uses.after(name, &size);
            }
        }
        if text.is(ty.end, T!["="]) {
            uses.replace(ty.end..ty.end + 1, ":=");
        }
    }
}

/// The size of an array that has all the indices of `low..high`.
fn size(bounds: &str) -> Option<String> {
    let (low, high) = bounds.split_once("..")?;
    if low.trim().parse::<u32>().is_err() || high.contains(',') {
        return None;
    }
    let high = high.trim();
    Some(high.parse::<u32>().map_or(format!("{high} + 1"), |high| (u64::from(high) + 1).to_string()))
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn each_group_becomes_a_declaration() {
        assert_fixes(
            "var\n  a, b: integer;\n  x: Double;\n  v: array[1..10] of boolean;\n",
            &super::HABIT,
            "  int a, b;\n  real x;\n  bool v[11];\n",
        );
        assert_fixes("var x: int\ny: float = 2.5", &super::HABIT, "int x\nreal y := 2.5");
        assert_explains("var s: string;\nwrite s", &super::HABIT);
    }
}
