//! `let x = 5`, and `var`, `const` or `auto` in the place of a type.

use std::ops::Range;

use foldhash::HashMap;

use crate::assist::habits::tokens::DECLARING_WORDS;
use crate::assist::habits::types::{spelling, type_at};
use crate::assist::habits::{ASSIGN_SIGNS, Grouping, Habit, Tokens, Uses};
use crate::check::undeclared_names;
use crate::syntax::token::T;
use crate::syntax::tree::Scalar;
use calc_lr_base::source::{Edit, Patch};

pub(super) static HABIT: Habit = Habit {
    message: "a declaration starts with its type, not with {}",
    label: "another language's declaration",
    title: "declare it with its type",
    advice: "the form is `int n := 5`, and the types are `int`, `real` and `bool`",
    grouping: Grouping::Separate,
    examples: &["var x := 1", "let x := 1", "const int x := 1"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let mut untyped: Vec<Range<usize>> = Vec::new();
    for at in text.find(DECLARING_WORDS).filter(|&at| text.starts_statement(at)) {
        let ty = type_at(text, at + 1).filter(|ty| text.goes_on(ty.end, T![Id]));
        let name = ty.map_or(text.skip(at + 1, "mut"), |ty| ty.end);
        if !text.is(name, T![Id]) || text.is(name + 1, T!["("]) {
            continue;
        }
        uses.note(at..at + 1);
        if text.is(name + 1, T!["="]) {
            uses.replace(name + 1..name + 2, ":=");
        }
        if ty.is_some() { uses.remove(at..at + 1) } else { untyped.push(at..name) }
    }
    let types = if text.context.guess.is_some() { types_of(text, &untyped) } else { HashMap::default() };
    for words in untyped {
        let scalar = types.get(text.word(words.end)).copied();
        uses.has_stand_in |= scalar.is_none();
        uses.replace(words, spelling(scalar));
    }
}

/// The type that each name has, by its values, in the text without these words.
fn types_of(text: &Tokens, words: &[Range<usize>]) -> HashMap<String, Scalar> {
    let removal = |words: &Range<usize>| {
        // A name with no value would not be a statement.
        let has_value = text.is(words.end + 1, ASSIGN_SIGNS);
        Edit::replace(text.span_of(words.clone()), if has_value { "" } else { "read" })
    };
    let patch = Patch::new(words.iter().map(removal).collect()).unwrap_or_default();
    let (tree, names) = undeclared_names(&patch.apply(text.source.text()), text.context.options);
    names.values().map(|name| (tree.name(name.name.id).to_owned(), name.scalar)).collect()
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::assert_fixes;

    #[test]
    fn the_values_give_the_types() {
        assert_fixes(
            "let d = 3.5\nconst n = 2;\nvar big = d > 1.0\nlet sum = 0\nsum := sum + d\nconst int k = 1",
            &super::HABIT,
            "real d := 3.5\nint n := 2;\nbool big := d > 1.0\nreal sum := 0.0\nsum := sum + d\nint k := 1",
        );
        assert_fixes("const PI = 3.14\nwrite PI", &super::HABIT, "real PI := 3.14\nwrite PI");
    }
}
