//! C's `int main() { … }`.

use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "a program has no `main`; its statements run from the top",
    label: "as in C",
    title: "put its statements at the top level",
    advice: "write the statements outside any function",
    grouping: Grouping::Separate,
    examples: &["int main() { write 1 }"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for name in text.find(T![Id]).filter(|&at| text.word(at) == "main") {
        let start = name - usize::from(text.follows(name, T!["int"]) || text.follows(name, "void"));
        let Some(open) = text.close(name + 1).map(|close| close + 1) else { continue };
        let Some(close) = text.closer_of(open, "{") else { continue };
        if text.starts_statement(start) {
            let last = close - 1 - usize::from(text.follows(close, T![";"]));
            let returns = text.follows(last, T!["return"]) && text.is(last, T![IntConst]);
            uses.note(start..name + 1);
            uses.remove(start..open + 1);
            uses.remove(if returns { last - 1 } else { close }..close + 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn its_body_stays() {
        assert_fixes("int main(void) {\n  write 1;\n  return 0;\n}\n", &super::HABIT, "  write 1;\n");
        assert_ignores("func main() write 1 end\nmain()");
    }
}
