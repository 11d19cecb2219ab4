//! C's `for (int i = 0; i < n; i++)`.

use std::ops::Range;

use super::counting::{append_statement, counted_header, may_change, shifted, unknown_header};
use super::increments::Increment;
use crate::assist::habits::headers::body_closer;
use crate::assist::habits::types::{spelling, type_at};
use crate::assist::habits::{ASSIGN_SIGNS, Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;
use crate::syntax::tree::Scalar;

pub(super) static HABIT: Habit = Habit {
    message: "`for` counts from one bound to another, and has no three parts",
    label: "as in C",
    title: "write the loop as calc does",
    advice: "the form is `for i := 1 to n do … end`; any other loop is a `while`",
    grouping: Grouping::Separate,
    examples: &["for (int i := 0; i < 3; i := i + 1) do write i end"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let mut declared = Vec::new();
    for at in text.find(T!["for"]) {
        let Some(close) = text.close(at + 1) else { continue };
        let [start, test, step] = &text.split(at + 2..close, T![";"])[..] else { continue };
        let ty = type_at(text, start.start);
        let name = ty.map_or(text.skip(start.start, ["let", "var"]), |ty| ty.end);
        let is_simple = text.is(name + 1, ASSIGN_SIGNS) && text.expression_end(name + 2) == Some(start.end);
        let body = text.skip(close + 1, T!["do"]);
        let closer = body_closer(text, body);
        let end = closer.or_else(|| (body..text.places().end).find(|&at| text.is(at, T![";"])));
        let parts = Loop {
            name,
            first: name + 2..start.end,
            test,
            step,
            body: body..end.unwrap_or(body),
            is_declared: name > start.start,
        };
        uses.note(at..at + 2);
        if is_simple && let Some(header) = parts.counted(text) {
            uses.replace(at..body, header);
        } else if is_simple
            && let Some(closer) = closer
            && let Some(step) = parts.step(text)
        {
            let word = text.word(name);
            let indentation = text.indentation(at);
            let is_new = parts.is_declared && !declared.contains(&word);
            declared.push(word);
            let scalar = ty.map_or(Some(Scalar::Int), |ty| ty.scalar);
            let ty = if is_new { format!("{} ", spelling(scalar)) } else { String::new() };
            let first = text.text_of(parts.first);
            let test = text.text_of(test.clone());
            uses.replace(at..body, format!("{ty}{word} := {first}\n{indentation}while {test} do"));
            append_statement(text, uses, closer, &step);
        } else if start.is_empty() && step.is_empty() {
            let test = if test.is_empty() { "true" } else { text.text_of(test.clone()) };
            uses.replace(at..body, format!("while {test} do"));
        } else {
            let counter = if text.is(name, T![Id]) { text.word(name) } else { "_" };
            uses.stand_in(at..body, unknown_header(counter));
        }
    }
}

struct Loop<'a> {
    name: usize,
    first: Range<usize>,
    test: &'a Range<usize>,
    step: &'a Range<usize>,
    body: Range<usize>,
    is_declared: bool,
}

impl Loop<'_> {
    /// Calc's own header, if the loop counts by one, and nothing can tell the two apart.
    fn counted(&self, text: &Tokens) -> Option<String> {
        let word = text.word(self.name);
        let bound = self.test.start + 2..self.test.end;
        let change = self.increment(text)?;
        let offset = match (change.is_up, text.kind(self.test.start + 1)?) {
            (true, T!["<"]) => -1,
            (false, T![">"]) => 1,
            (true, T!["<="]) | (false, T![">="]) => 0,
            _ => return None,
        };
        // Calc's counter is the loop's own, so an outer variable would miss its last value.
        let next_use = || {
            (self.body.end..text.places().end).find(|&at| text.kind(at).is_none() || text.word(at) == word)
        };
        let is_read_later = !self.is_declared && next_use().is_some_and(|at| !text.is(at + 1, ASSIGN_SIGNS));
        let is_plain = text.word(self.test.start) == word
            && text.text_of(change.place) == word
            && !text
                .outermost(bound.clone())
                .any(|at| text.is(at, [T!["&&"], T!["||"], T!["and"], T!["or"]]))
            && !may_change(text, self.body.clone(), self.test.clone())
            && !is_read_later;
        let first = text.text_of(self.first.clone());
        is_plain.then(|| counted_header(word, first, change.is_up, &shifted(text, bound, offset)))
    }

    /// The third part, if it is only `i++` or the like.
    fn increment(&self, text: &Tokens) -> Option<Increment> {
        Increment::at(text, self.step.start).filter(|change| change.end == self.step.end)
    }

    /// The third part, as a statement of calc.
    fn step(&self, text: &Tokens) -> Option<String> {
        if let Some(change) = self.increment(text) {
            return Some(format!("{}{}", text.text_of(change.place.clone()), change.assignment(text)));
        }
        let place = text.word(self.step.start);
        let sign = self.step.start + 1;
        let value = sign + 1..self.step.end;
        if text.expression_end(value.start) != Some(value.end) {
            return None;
        }
        match text.kind(sign)? {
            T!["="] | T![":="] => Some(format!("{place} := {}", text.text_of(value))),
            T![BadAssign] if text.is_operand(&value) => {
                Some(format!("{place} := {place} {} {}", &text.word(sign)[..1], text.text_of(value)))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn one_that_counts_by_one_is_a_for() {
        assert_fixes(
            "for (int i = 0; i < 3; i++) {\n  write i;\n}",
            &super::HABIT,
            "for i := 0 to 2 do\n  write i;\nend",
        );
        assert_fixes(
            "int n\nfor (int i = n; i > n / 2; --i)\n  write i;",
            &super::HABIT,
            "int n\nfor i := n downto n / 2 + 1 do\n  write i;\nend",
        );
    }

    #[test]
    fn any_other_is_a_while() {
        assert_fixes(
            "for (int i = 1; i < 9; i *= 2) {\n  write i;\n}",
            &super::HABIT,
            "int i := 1\nwhile i < 9 do\n  write i;\n  i := i * 2\nend",
        );
        assert_fixes(
            "int i;\nfor (i = 0; i < 3; i++) { }\nwrite i",
            &super::HABIT,
            "int i;\ni := 0\nwhile i < 3 do i := i + 1 end\nwrite i",
        );
        assert_explains("for (int i = 0, j = 1; i < 3; i++) { write i; }", &super::HABIT);
        assert_fixes(
            "int v[1]\nfor (int i = 0; i < v[0]; i++) { v[0] := 1; }",
            &super::HABIT,
            "int v[1]\nint i := 0\nwhile i < v[0] do v[0] := 1; i := i + 1 end",
        );
    }
}
