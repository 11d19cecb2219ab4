//! Other languages' names for what calc has built in: `pow`, `log`, `fabs`, `PI`.

use std::ops::Range;

use crate::assist::habits::{Grouping, Habit, Tokens, UNKNOWN_VALUE, Uses};
use crate::syntax::token::T;
use calc_lr_base::source::Span;

pub(super) static HABIT: Habit = Habit {
    message: "there is no function {}",
    label: "another language's function",
    title: "use calc's own",
    advice: "a power is written with `^`; `ln` is the natural logarithm, and dividing by another gives any base",
    grouping: Grouping::CoversTypeClashes,
    examples: &["write pow(2, 3)", "write log(2.0)", "write PI"],
    find,
};

const RENAMED: [(&str, &str); 6] =
    [("log", "ln"), ("fabs", "abs"), ("fmin", "min"), ("fmax", "max"), ("arctan", "atan"), ("length", "len")];

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.find(T![Id]) {
        let name = text.word(at);
        let say = |advice: &str| format!("there is no function `{name}`; {advice}");
        match text.arguments(at + 1).as_ref().map(|(arguments, end)| (&arguments[..], *end)) {
            Some(([base, exponent], end)) if text.is(at, ["pow", "power"]) => {
                uses.note_saying(at..at + 1, || say("a power is written with `^`"));
                // In `pow(27, 1/3)` the division was surely not meant to give 0.
                let has = |kind| exponent.clone().any(|at| text.is(at, kind));
                uses.has_stand_in |= has(T!["/"]) && !has(T![RealConst]);
                power(text, uses, at..end, base, exponent);
            }
            Some((_, end)) if text.is(at, "sqr") => {
                uses.note_saying(at..at + 1, || say("a square is `^ 2`, and a square root is `sqrt`"));
                uses.stand_in(at..end, UNKNOWN_VALUE);
            }
            Some((arguments, end))
                if text.is(at, ["log10", "log2"]) || text.is(at, "log") && arguments.len() == 2 =>
            {
                uses.note(at..at + 1);
                uses.stand_in(at..end, UNKNOWN_VALUE);
            }
            Some(_) if !text.follows(at, ".") => {
                if let Some(&(_, own)) = RENAMED.iter().find(|&&(foreign, _)| text.is(at, foreign)) {
                    let what = if own == "ln" { "the natural logarithm is" } else { "calc calls it" };
                    uses.note_saying(at..at + 1, || say(&format!("{what} `{own}`")));
                    uses.replace(at..at + 1, own);
                }
            }
            None if matches!(name, "PI" | "Pi" | "M_PI" | "π")
                && text.is(at, name)
                && !text.context.options.is_untyped =>
            {
                uses.note_saying(at..at + 1, || {
                    format!("`{name}` is not declared; calc has the function `pi`")
                });
                uses.replace(at..at + 1, "pi()");
            }
            _ => {}
        }
    }
}

/// Leaves the arguments where they are, so that each can hold another such call.
fn power(text: &Tokens, uses: &mut Uses, call: Range<usize>, base: &Range<usize>, exponent: &Range<usize>) {
    let brackets = |is_needed: bool| if is_needed { ("(", ")") } else { ("", "") };
    let is_bare = |part: &Range<usize>| text.is_operand(part) && !text.is(part.start, ["pow", "power"]);
    let (open, close) = brackets(text.is(call.end, [T!["^"], T!["**"]]));
    let (base_open, base_close) = brackets(!is_bare(base));
    uses.edit(
        Span::new(text.span(call.start).start(), text.span(base.start).start()),
        format!("{open}{base_open}"),
    );
    let after = |part: &Range<usize>, until: usize| Span::new(text.span_of(part.clone()).end(), until);
    let end = text.span(call.end - 1).end();
    // No int has a negative power.
    let point =
        if text.is(exponent.start, T!["-"]) && text.number(base.clone()).is_some() { ".0" } else { "" };
    let (exponent_open, exponent_close) = brackets(!is_bare(exponent));
    uses.edit(
        after(base, text.span(exponent.start).start()),
        format!("{point}{base_close} ^ {exponent_open}"),
    );
    uses.edit(after(exponent, end), format!("{exponent_close}{close}"));
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes, assert_ignores};

    #[test]
    fn a_power_keeps_its_grouping() {
        assert_fixes(
            "write pow(1 + 1, 3), pow(pow(2, 3), 2), pow(2, 0.5), pow(2, -1)",
            &super::HABIT,
            "write (1 + 1) ^ 3, (2 ^ 3) ^ 2, 2.0 ^ 0.5, 2.0 ^ (-1)",
        );
    }

    #[test]
    fn a_function_is_renamed() {
        assert_fixes("write log(10), PI", &super::HABIT, "write ln(10.0), pi()");
        assert_explains("write log10(100)", &super::HABIT);
        assert_ignores("func log(int n) end\nlog(1)");
        assert_explains("write pow(27, 1/3)", &super::HABIT);
        assert_explains("write sqr(3)", &super::HABIT);
        assert_ignores("real PI := 3.0\nwrite PI");
    }
}
