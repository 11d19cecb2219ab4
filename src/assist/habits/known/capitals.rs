//! Keywords in capitals, as Pascal allows, and Python's `True` and `False`.

use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::{Kind, T};

pub(super) static HABIT: Habit = Habit {
    message: "keywords are lower case, so {} is not one",
    label: "not a keyword",
    title: "write it in lower case",
    advice: "calc tells capitals from small letters",
    grouping: Grouping::PartOfOthers,
    examples: &["WRITE 1", "write True"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in
        text.find(T![Id]).filter(|&at| text.word(at).starts_with(|first: char| first.is_ascii_uppercase()))
    {
        if let Some(keyword) = Kind::keywords().find(|kind| text.is(at, kind.name())) {
            uses.is_keyword |= uses.spans.is_empty() && !keyword.is_leaf();
            uses.respell(at..at + 1, keyword.name());
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn all_become_lower_case() {
        assert_fixes(
            "INT i\nWHILE (i < 1) DO i := 1 END\nWrite True",
            &super::HABIT,
            "int i\nwhile (i < 1) do i := 1 end\nwrite true",
        );
    }

    #[test]
    fn a_name_may_be_in_capitals() {
        assert_ignores("int End\nwrite End");
    }
}
