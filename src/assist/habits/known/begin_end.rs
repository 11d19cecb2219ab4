//! Pascal's `begin … end`.

use super::delimiters::{Delimiters, rewrite};
use crate::assist::habits::headers::CLOSERS;
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "a body has no {}; it runs from its header to its `end`",
    label: "as in Pascal",
    title: "leave out `begin`",
    advice: "each `if`, `while`, `for` and `func` has one `end`, and the program itself has none",
    grouping: Grouping::PartOfOthers,
    examples: &["begin write 1 end", "while false do begin write 1 end"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    // Until such a header is rewritten, its body would pass for the program's, and lose its `end`.
    uses.has_stand_in |= text.count(["procedure", "function"]) > 0;
    let begins = text.count("begin");
    if begins > 0
        && let Some(spare_ends) = text.count(CLOSERS).checked_sub(begins)
    {
        let is_closer = |text: &Tokens, at| text.is(at, T!["end"]) || text.is(at, "end");
        rewrite(text, uses, Delimiters { opener: "begin", is_closer, spare_ends });
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn each_header_gets_one_end() {
        assert_fixes(
            "int i;\nbegin\n  while i < 2 do\n  begin\n    if i > 0 then write 1 else begin write 2 end;\n    i := i + 1\n  end;\n  for k := 1 to 2 do\n    write k;\nend.\n",
            &super::HABIT,
            "int i;\n  while i < 2 do\n    if i > 0 then write 1 else write 2 end;\n    i := i + 1\n  end;\n  for k := 1 to 2 do\n    write k;\n  end\n",
        );
        assert_ignores("int begin\nif true then begin := 1 end");
    }
}
