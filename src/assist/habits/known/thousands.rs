//! `1,000,000`.

use crate::assist::habits::{ASSIGN_SIGNS, Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "a number has no commas between its thousands",
    label: "one number",
    title: "leave them out",
    advice: "write the digits together",
    grouping: Grouping::CoversTypeClashes,
    examples: &["int n := 1,000,000"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let is_group = |comma: usize| {
        let digits = text.word(comma + 1).bytes().take_while(u8::is_ascii_digit).count();
        text.is_pair(comma - 1, T![IntConst], T![","])
            && text.is_pair(comma, T![","], [T![IntConst], T![RealConst]])
            && digits == 3
    };
    for at in text.find(T![IntConst]).filter(|&at| text.word(at).len() <= 3 && (at < 2 || !is_group(at - 1)))
    {
        let commas: Vec<usize> = (at + 1..).step_by(2).take_while(|&comma| is_group(comma)).collect();
        // One group could be a fraction, and `f(100,200,300)` has three arguments.
        let is_padded = commas.iter().any(|&comma| text.word(comma + 1).starts_with('0'));
        let is_clear = match commas.len() {
            0 => false,
            1 => text.word(at + 2).starts_with("000"),
            _ => is_padded || text.follows(at, ASSIGN_SIGNS),
        };
        if is_clear && text.has_error_on_line(at) {
            uses.note(at..at + 2 * commas.len() + 1);
            for comma in commas {
                uses.replace(comma..comma + 1, "");
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn the_commas_go() {
        assert_fixes(
            "real x := 1,000,000\nwrite 2,000 + 1",
            &super::HABIT,
            "real x := 1000000.0\nwrite 2000 + 1",
        );
        assert_ignores("write min(100,000)");
    }
}
