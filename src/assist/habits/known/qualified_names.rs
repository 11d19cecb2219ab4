//! `math.sqrt` and `std::sqrt`.

use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "a name takes no {} before it",
    label: "a module of another language",
    title: "leave it out",
    advice: "the built-in functions are called by their names alone",
    grouping: Grouping::CoversTypeClashes,
    examples: &["write math.sqrt(2.0)"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.find(["math", "std", "np", "numpy"]) {
        let name = if text.is_pair(at + 1, T![":"], T![":"]) { at + 3 } else { text.skip(at + 1, ".") };
        if name > at + 1 && text.is(name, [T![Id], T!["trunc"]]) {
            uses.note(at..name);
            let is_constant = text.is(name, "pi") && !text.is(name + 1, T!["("]);
            if is_constant { uses.replace(at..name + 1, "pi()") } else { uses.replace(at..name, "") }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_fixes;

    #[test]
    fn the_module_goes() {
        assert_fixes(
            "write math.sqrt(16), Math.PI, std::abs(1)",
            &super::HABIT,
            "write sqrt(16.0), pi(), abs(1)",
        );
    }
}
