//! `read(x)`, `readln(x)`, `scanf("%d", &x)` and `x = int(input())`.

use crate::assist::habits::types::{spelling, type_at};
use crate::assist::habits::{ASSIGN_SIGNS, Grouping, Habit, Tokens, UNKNOWN_VALUE, Uses};
use crate::syntax::straightened;
use crate::syntax::token::{Kind, T};
use calc_lr_base::source::Span;

pub(super) static HABIT: Habit = Habit {
    message: "input is `read`, and a list of variables with no brackets",
    label: "another language's input",
    title: "use `read`",
    advice: "`read` takes the next word of input as the type of its variable; `read int n` declares one too",
    grouping: Grouping::Separate,
    examples: &["int x read(x)", "int x readln(x)", "int x := input()"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.places() {
        let is_word = text.is(at, T!["read"]) || text.is(at, ["readln", "input", "scanf"]);
        let is_statement = is_word && !text.has(at.wrapping_sub(1), Kind::awaits_operand);
        match text.close(at + 1) {
            Some(close) if is_statement => call(text, uses, at, close),
            _ if is_statement && !text.is(at, T!["read"]) && text.goes_on(at + 1, T![Id]) => {
                uses.respell(at..at + 1, T!["read"].name());
            }
            _ if is_word => {
                assignment(text, uses, at);
            }
            _ => {}
        }
    }
}

fn call(text: &Tokens, uses: &mut Uses, at: usize, close: usize) {
    uses.note(at..at + 2);
    let first = if text.is(at, "scanf") { at + 4 } else { at + 2 };
    if first >= close || !text.is(text.skip(first, "&"), T![Id]) {
        return uses.stand_in(at..close + 1, "write \"\"");
    }
    uses.edit(Span::new(text.span(at).start(), text.span(first).start()), "read ");
    for at in text.outermost(first..close).filter(|&at| text.is(at, "&")) {
        uses.replace(at..at + 1, "");
    }
    uses.replace(close..close + 1, "");
}

/// Python's way, in which `input` at `at` is called for its result.
fn assignment(text: &Tokens, uses: &mut Uses, at: usize) -> Option<()> {
    let close = text.close(at + 1)?;
    let is_argument = at >= 2 && text.close(at - 1) == Some(close + 1);
    let conversion = if is_argument { type_at(text, at - 2) } else { None };
    let value = if conversion.is_some() { at - 2..close + 2 } else { at..close + 1 };
    if !text.ends_statement(value.end) || !text.follows(value.start, ASSIGN_SIGNS) {
        uses.note(at..at + 1);
        uses.stand_in(value, UNKNOWN_VALUE);
        return None;
    }
    let name = value.start.checked_sub(2).filter(|&name| text.is(name, T![Id]))?;
    let word = text.word(name);
    let is_typed = name > 0 && !text.starts_line(name) && type_at(text, name - 1).is_some();
    // Asking for the kind ends the search once the budget is spent.
    let is_new = !(0..name).any(|earlier| text.word(earlier) == word || text.kind(earlier).is_none());
    let scalar = if is_typed { type_at(text, name - 1)?.scalar } else { conversion.and_then(|ty| ty.scalar) };
    let ty = if is_new || is_typed { format!("{} ", spelling(scalar)) } else { String::new() };
    let question = match text.text_of(at + 2..close) {
        "" => String::new(),
        question if close == at + 3 => format!("write {}\n{}", straightened(question), text.indentation(at)),
        question => format!("write {question}\n{}", text.indentation(at)),
    };
    uses.note(at..at + 1);
    uses.has_stand_in |= is_new && scalar.is_none();
    uses.replace(name - usize::from(is_typed)..value.end, format!("{question}read {ty}{word}"));
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn the_brackets_go() {
        assert_fixes(
            "int a, v[2]\nread(a)\nreadln(a, v[0]);\nscanf(\"%d %d\", &a, &v[1]);",
            &super::HABIT,
            "int a, v[2]\nread a\nread a, v[0];\nread a, v[1];",
        );
    }

    #[test]
    fn a_conversion_gives_the_type() {
        assert_fixes(
            "n = int(input(\"How many?\"))\nx = float(input())\nn = int(input())",
            &super::HABIT,
            "write \"How many?\"\nread int n\nread real x\nread n",
        );
        assert_explains("n = input()\nwrite n", &super::HABIT);
        assert_explains("int x := int(input()) * 2", &super::HABIT);
    }
}
