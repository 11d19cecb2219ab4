//! Other languages' spellings of calc's keywords: `integer`, `double`, `elif`, `endif`.

use crate::assist::habits::types::type_at;
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::{Kind, T};
use crate::syntax::tree::Scalar;
use calc_lr_base::text::quote;

pub(super) static HABIT: Habit = Habit {
    message: "",
    label: "another language's word",
    title: "use calc's word",
    advice: "the types are `int`, `real` and `bool`, and every block but `do … od` stops at `end`",
    grouping: Grouping::PartOfOthers,
    examples: &[
        "integer x",
        "double x",
        "if true then write 1 elif false then write 2 end",
        "if true then write 1 endif",
    ],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let mut done = 0;
    for at in text.find(T![Id]) {
        let ty = type_at(text, at).and_then(|ty| Some((ty.scalar?, ty.end)));
        let (end, word) = match ty {
            _ if at < done => continue,
            Some((scalar, end)) if text.goes_on(end, T![Id]) || text.follows(at, T![":"]) => {
                (end, scalar.spelling())
            }
            Some((Scalar::Real, end)) if text.goes_on(end, T!["("]) && text.is(at, "double") => {
                (end, "float")
            }
            _ if text.is(at, ["elif", "elseif"]) && text.has(at + 1, Kind::starts_operand) => {
                (at + 1, "elsif")
            }
            _ if text.is(at, CLOSING_WORDS) && !text.has(at.wrapping_sub(1), Kind::awaits_operand) => {
                (at + 1, "end")
            }
            _ => continue,
        };
        uses.note_saying(at..end, || format!("{} is spelt `{word}` in calc", quote(text.text_of(at..end))));
        uses.replace(at..end, word);
        done = end;
    }
}

const CLOSING_WORDS: [&str; 7] = ["endif", "endwhile", "endfor", "endfunc", "endfunction", "wend", "done"];

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn each_is_respelt() {
        assert_fixes(
            "unsigned long n\ndouble x := double(n)\nif true then write 1 elif false then write 2 endif",
            &super::HABIT,
            "int n\nreal x := float(n)\nif true then write 1 elsif false then write 2 end",
        );
        assert_ignores("bool done\nwrite done");
    }
}
