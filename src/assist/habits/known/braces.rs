//! Bodies between `{` and `}`.

use super::delimiters::{Delimiters, rewrite};
use crate::assist::habits::headers::CLOSERS;
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};

pub(super) static HABIT: Habit = Habit {
    message: "a body has no braces; it runs to its `end`",
    label: "as in C",
    title: "use `end` in place of braces",
    advice: "leave out each `{`, and write `end` for each `}` that no `else` follows",
    grouping: Grouping::PartOfOthers,
    examples: &["if true { write 1 }", "{ write 1 }"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    if text.count("{") > 0 && text.count("}") > 0 {
        let is_closer = |text: &Tokens, at| text.is(at, "}");
        rewrite(text, uses, Delimiters { opener: "{", is_closer, spare_ends: text.count(CLOSERS) });
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_fixes;

    #[test]
    fn all_are_one_error() {
        assert_fixes(
            "int i\nwhile (i < 2) {\n  if (i > 0) {\n    write i\n  } else if (i < 0) {\n    write 0\n  }\n  else\n  {\n    write 9\n  }\n  i := i + 1\n}\n",
            &super::HABIT,
            "int i\nwhile (i < 2) do\n  if (i > 0) then\n    write i\n  elsif (i < 0) then\n    write 0\n  else\n    write 9\n  end\n  i := i + 1\nend\n",
        );
    }

    #[test]
    fn a_body_without_them_is_one_statement() {
        assert_fixes(
            "func f(int n): int {\n  if (n < 2) return 1;\n  if (n < 3)\n    return 2;\n  else\n    write n;\n  return n;\n}",
            &super::HABIT,
            "func f(int n): int\n  if (n < 2) then return 1; end\n  if (n < 3) then\n    return 2;\n  else\n    write n;\n  end\n  return n;\nend",
        );
    }

    #[test]
    fn bodies_that_have_their_end_keep_it() {
        assert_fixes(
            "while false do if true {write 1} end",
            &super::HABIT,
            "while false do if true then write 1 end end",
        );
        assert_fixes("if true then { write 1 } end", &super::HABIT, "if true then write 1 end");
    }
}
