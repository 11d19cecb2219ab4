//! C's `c ? a : b`.

use crate::habits::habit::{Company, Habit};
use crate::habits::tokens::Tokens;
use crate::habits::uses::{UNKNOWN_VALUE, Uses};
use crate::syntax::token::{Kind, T};

pub(super) static HABIT: Habit = Habit {
    message: "calc has no `? :`",
    label: "as in C",
    title: "",
    words: "choose with an `if`, and assign the value in each of its arms",
    company: Company::Independent,
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let mut done = 0;
    for at in text.find("?").filter(|&at| text.has(at.wrapping_sub(1), Kind::ends_operand)) {
        let colon = text.expression_end(at + 1).filter(|&colon| at >= done && text.is(colon, T![":"]));
        if let Some(end) = colon.and_then(|colon| text.expression_end(colon + 1)) {
            uses.note(at..at + 1);
            uses.stand_in(at..end, format!(" + {UNKNOWN_VALUE}"));
            done = end;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::habits::known::testing::assert_explains;

    #[test]
    fn it_is_one_error() {
        assert_explains("int a\nreal x := a > 0 ? 1.0 : 2.0\nwrite x", &super::HABIT);
    }
}
