//! Keywords in capitals, as Pascal allows, and Python's `True` and `False`.

use crate::assist::habits::habit::{Company, Habit};
use crate::assist::habits::tokens::Tokens;
use crate::assist::habits::uses::Uses;
use crate::syntax::token::{Kind, T};

pub(super) static HABIT: Habit = Habit {
    message: "keywords are lower case, so {} is not one",
    label: "not a keyword",
    title: "write it in lower case",
    words: "calc tells capitals from small letters",
    company: Company::Joins,
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in
        text.find(T![Id]).filter(|&at| text.word(at).starts_with(|first: char| first.is_ascii_uppercase()))
    {
        if let Some(keyword) = Kind::all().find(|kind| kind.is_keyword() && text.is(at, kind.name())) {
            uses.is_keyword |= uses.spans.is_empty() && !keyword.is_leaf();
            uses.note(at..at + 1);
            uses.replace(at..at + 1, keyword.name());
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_ignores, assert_mends};

    #[test]
    fn all_become_lower_case() {
        assert_mends(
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
