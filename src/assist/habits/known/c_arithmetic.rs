//! `a ^ b` and `010` in a whole C program. Both are calc too, with other values.

use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "{} means something else in calc",
    label: "as in C",
    title: "write it as calc does",
    advice: "`^` is a power, and a number that starts with 0 is still decimal",
    grouping: Grouping::Separate,
    examples: &["int main() { write 010 }"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let is_main = |at| text.word(at) == "main" && text.follows(at, T!["int"]) && text.is(at + 1, T!["("]);
    if !text.find(T![Id]).any(is_main) {
        return;
    }
    let is_octal = |at| {
        let digits = text.word(at);
        text.is(at, T![IntConst]) && digits.starts_with('0') && digits.trim_start_matches('0').len() > 1
    };
    for at in text.places().filter(|&at| text.is(at, T!["^"]) || is_octal(at)) {
        uses.note(at..at + 1);
        uses.stand_in(at..at + 1, if text.is(at, T!["^"]) { "+" } else { "0" });
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_ignores;

    #[test]
    fn they_are_calc_outside_a_c_program() {
        assert_ignores("int main := 010 ^ 2");
    }
}
