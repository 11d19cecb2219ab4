//! `f(x) := x * x`, a function as mathematics writes it.

use crate::assist::habits::types::{guess_for, parameters};
use crate::assist::habits::{ASSIGN_SIGNS, Grouping, Habit, Tokens, UNKNOWN_TYPE, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "a function is declared with `func`, not by a formula",
    label: "as in mathematics",
    title: "declare it with `func`",
    advice: "the form is `func name(real x): real return … end`",
    grouping: Grouping::Separate,
    examples: &["f(int x) := x * x"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for name in text.find(T![Id]).filter(|&at| text.starts_statement(at) && !text.is_own(text.word(at))) {
        let Some(close) = text.close(name + 1).filter(|&close| text.is(close + 1, ASSIGN_SIGNS)) else {
            continue;
        };
        let Some(end) = text.expression_end(close + 2) else { continue };
        let guess = guess_for(text, close..end);
        let Some(list) = parameters(text, name + 2..close, guess) else { continue };
        uses.note(name..close + 2);
        uses.has_stand_in |= guess.is_none();
        uses.before(name, "func ");
        // With a guess, the result type is left for the checker's own fix to add.
        let result = if guess.is_some() { String::new() } else { format!(": {UNKNOWN_TYPE}") };
        let space = if text.touches_next(close + 1) { " " } else { "" };
        uses.replace(name + 1..close + 2, format!("({}){result} return{space}", list.text));
        uses.after(end - 1, " end");
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_fixes;

    #[test]
    fn the_calls_decide_the_type() {
        assert_fixes(
            "f(x) := x * x\nwrite f(3)",
            &super::HABIT,
            "func f(int x): int return x * x end\nwrite f(3)",
        );
        assert_fixes(
            "f(x)=x+1\nwrite f(0.5)",
            &super::HABIT,
            "func f(real x): real return x+1.0 end\nwrite f(0.5)",
        );
    }
}
