//! `def f(x):`, `function f(x: integer): integer;` and other headers that start with a keyword.

use std::ops::Range;

use crate::assist::habits::types::{guess_for, parameters, spelling, type_at};
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;
use calc_lr_base::source::Span;

pub(super) static HABIT: Habit = Habit {
    message: "a function starts with `func`, and each parameter with its type",
    label: "another language's header",
    title: "write the header as calc does",
    advice: "the form is `func name(int a, real b): real … end`",
    grouping: Grouping::Separate,
    examples: &[
        "def f(int x) write x end",
        "func f(x: int) write x end",
        "func f(x) write x end",
        "func f() -> int return 1 end",
    ],
    find,
};

const KEYWORDS: [&str; 7] = ["def", "function", "procedure", "proc", "fn", "fun", "sub"];

fn find(text: &Tokens, uses: &mut Uses) {
    let is_header =
        |&at: &usize| (text.is(at, KEYWORDS) || text.is(at, T!["func"])) && text.goes_on(at + 1, T![Id]);
    let starts: Vec<usize> = text.places().filter(is_header).collect();
    for (index, &at) in starts.iter().enumerate() {
        header(text, uses, at..starts.get(index + 1).copied().unwrap_or(text.places().end));
    }
}

/// `extent` runs from the keyword to the next function's.
fn header(text: &Tokens, uses: &mut Uses, extent: Range<usize>) -> Option<()> {
    let (at, name) = (extent.start, extent.start + 1);
    let is_foreign = !text.is(at, T!["func"]);
    let (list, after) = match text.close(name + 1) {
        Some(close) => (name + 2..close, close + 1),
        None if is_foreign && text.is(name + 1, [T![";"], T![":"]]) => (name..name, name + 1),
        None => return None,
    };
    let list = parameters(text, list, guess_for(text, extent.clone()))?;
    let has_arrow = text.is_pair(after, T!["-"], T![">"]);
    let result_at = if has_arrow { after + 2 } else { text.skip(after, T![":"]) };
    let result =
        if result_at > after && !text.starts_line(result_at) { type_at(text, result_at) } else { None };
    if !is_foreign && list.is_calc && !has_arrow {
        return None;
    }
    let end = result.map_or(after + 3 * usize::from(has_arrow), |result| result.end);
    let returns_value = extent.clone().any(|at| text.is(at, T!["return"]) && !text.ends_statement(at + 1));
    let is_tail = !text.is(at, "function") || assignments_to_returns(text, uses, name, end..extent.end);
    // `Some(None)` is a result of unknown type. With a guess, that type is left for the checker's own fix to add.
    let result = match result {
        Some(result) if is_tail => Some(result.scalar),
        Some(_) => Some(None),
        None => (returns_value && text.context.guess.is_none()).then_some(None),
    };
    uses.note(at..at + 1);
    if after == name + 1 {
        // Pascal calls it by its name alone.
        let is_call = |&call: &usize| {
            call > name
                && text.word(call) == text.word(name)
                && text.starts_statement(call)
                && text.ends_statement(call + 1)
        };
        for call in text.find(T![Id]).filter(is_call) {
            uses.after(call, "()");
        }
    }
    uses.has_stand_in |= list.has_stand_in || result == Some(None) || !is_tail;
    if is_foreign {
        uses.replace(at..at + 1, T!["func"].name());
    }
    let result = result.map_or(String::new(), |scalar| format!(": {}", spelling(scalar)));
    let header = Span::new(text.span(name).end(), text.span(text.skip(end, T![";"]) - 1).end());
    uses.edit(header, format!("({}){result}", list.text));
    Some(())
}

/// Pascal gives a result by assigning to the function's name. Returns whether nothing runs after such an assignment.
fn assignments_to_returns(text: &Tokens, uses: &mut Uses, name: usize, rest: Range<usize>) -> bool {
    let mut depth = 0;
    let closes = |&at: &usize| {
        depth += i32::from(text.is(at, "begin")) - i32::from(text.is(at, T!["end"]));
        depth == 0 && text.is(at, T!["end"])
    };
    let body = rest.start..rest.clone().find(closes).unwrap_or(rest.start);
    let is_result =
        |at| [text.word(name), "result"].iter().any(|name| name.eq_ignore_ascii_case(text.word(at)));
    let declares_result = body.clone().any(|at| is_result(at) && text.is(at + 1, [T![":"], T![","]]));
    let mut is_tail = true;
    for at in body.clone().filter(|&at| !declares_result && is_result(at) && text.is(at + 1, T![":="])) {
        uses.replace(at..at + 2, T!["return"].name());
        let mut following = text.expression_end(at + 2).unwrap_or(at)..body.end;
        let next = following.find(|&at| !text.is(at, [T![";"], T!["end"]]));
        is_tail &= next.is_none_or(|next| text.is(next, T!["else"])) && !text.follows(at, T!["do"]);
    }
    is_tail
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn types_that_are_given_are_kept() {
        assert_fixes(
            "function half(a, b: integer; x: real): real;\nbegin\n  half := x\nend;\n",
            &super::HABIT,
            "func half(int a, int b, real x): real\n  return x\nend;\n",
        );
        assert_fixes(
            "def f(n: int) -> bool:\n  return n > 0\n",
            &super::HABIT,
            "func f(int n): bool\n  return n > 0\nend\n",
        );
    }

    #[test]
    fn types_that_are_not_given_are_tried() {
        assert_fixes(
            "def twice(n):\n  return 2 * n\nwrite twice(4)",
            &super::HABIT,
            "func twice(int n): int\n  return 2 * n\nend\nwrite twice(4)",
        );
        assert_fixes(
            "def half(n):\n  return n / 2\nwrite half(3)",
            &super::HABIT,
            "func half(real n): real\n  return n / 2.0\nend\nwrite half(3.0)",
        );
        assert_explains("procedure swap(var a, b: integer);\nbegin\n  a := b\nend;", &super::HABIT);
        assert_fixes(
            "procedure hi;\nbegin\n  write 1\nend;\nhi;",
            &super::HABIT,
            "func hi()\n  write 1\nend;\nhi();",
        );
    }
}
