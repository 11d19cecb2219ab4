//! C's `int f(int x)`, with the result type first.

use crate::assist::habits::types::{parameters, spelling, type_at};
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "a function starts with `func`, and its result type comes last",
    label: "as in C",
    title: "write the header as calc does",
    advice: "the form is `func name(int a, real b): real … end`",
    grouping: Grouping::Separate,
    examples: &["int f(int x) return x end"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.places().filter(|&at| text.starts_statement(at) && !text.follows(at, T![":"])) {
        let start = text.skip(at, "static");
        let result = type_at(text, start);
        let name = result.map_or(text.skip(start, "void"), |result| result.end);
        let Some(close) = text.close(name + 1) else { continue };
        if name == start || !text.goes_on(name, T![Id]) {
            continue;
        }
        let Some(list) = parameters(text, name + 2..close, None).filter(|list| !list.has_untyped) else {
            continue;
        };
        if text.word(name) == "main" && text.is(close + 1, "{") {
            continue;
        }
        uses.note(at..name + 1);
        if text.is(close + 1, T![";"]) {
            // A function can be called before it is declared, so it needs no prototype.
            uses.remove(at..close + 2);
            continue;
        }
        uses.has_stand_in |= list.has_stand_in || result.is_some_and(|result| result.scalar.is_none());
        uses.replace(at..name, T!["func"].name());
        if !list.is_calc {
            uses.replace(name + 2..close, list.text);
        }
        if let Some(result) = result
            && !text.is(close + 1, T![":"])
        {
            uses.after(close, format!(": {}", spelling(result.scalar)));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_fixes;

    #[test]
    fn the_result_type_moves() {
        assert_fixes(
            "int sq(int x)\n  return x * x\nend",
            &super::HABIT,
            "func sq(int x): int\n  return x * x\nend",
        );
        assert_fixes(
            "void f(void);\ndouble g(double x, int v[])\n{\n  return x;\n}\nvoid f(void) { write 1; }",
            &super::HABIT,
            "func g(real x, int v[]): real\n  return x;\nend\nfunc f() write 1; end",
        );
    }
}
