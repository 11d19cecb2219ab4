//! BASIC's `for i := 1 to 9 step 2`.

use super::counting::{append_statement, counted_header, may_change, unknown_header};
use crate::assist::habits::headers::{Header, body_closer};
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::T;

pub(super) static HABIT: Habit = Habit {
    message: "`for` counts by one, and has no {}",
    label: "as in BASIC",
    title: "write the loop as calc does",
    advice: "`downto` counts down, and any other step needs a `while`",
    grouping: Grouping::Separate,
    examples: &["for i := 1 to 9 step 2 do write i end", "for i := 1 to 9 by 2 do write i end"],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    let mut declared = Vec::new();
    for at in text.find(T!["for"]) {
        let Some(word) = Header::at(text, at).map(|header| header.end) else { continue };
        let is_step = !text.starts_line(word)
            && ["step", "by"].iter().any(|step| step.eq_ignore_ascii_case(text.word(word)));
        if !is_step || text.follows(word, T!["do"]) {
            continue;
        }
        let (Some(end), Some(direction)) = (text.expression_end(word + 1), text.expression_end(at + 3))
        else {
            continue;
        };
        let step = text.number(word + 1..end).filter(|&step| step != 0);
        let body = text.skip(end, T!["do"]);
        let name = text.word(at + 1);
        uses.note(word..word + 1);
        let is_up = step.is_some_and(i64::is_positive) && text.is(direction, T!["to"]);
        let (first, last) = (text.text_of(at + 3..direction), text.text_of(direction + 1..word));
        match (step.map(i64::unsigned_abs), body_closer(text, body)) {
            (Some(1), _) => uses.replace(at..body, counted_header(name, first, is_up, last)),
            (Some(step), Some(closer)) if !may_change(text, body..closer, direction + 1..word) => {
                let (test, sign) = if is_up { ("<=", '+') } else { (">=", '-') };
                let ty = if declared.contains(&name) { "" } else { "int " };
                declared.push(name);
                let indentation = text.indentation(at);
                uses.replace(
                    at..body,
                    format!("{ty}{name} := {first}\n{indentation}while {name} {test} {last} do"),
                );
                append_statement(text, uses, closer, &format!("{name} := {name} {sign} {step}"));
            }
            _ => uses.stand_in(at..body, unknown_header(name)),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn a_step_of_one_needs_no_word() {
        assert_fixes(
            "for i := 3 to 1 step -1 do write i end",
            &super::HABIT,
            "for i := 3 downto 1 do write i end",
        );
    }

    #[test]
    fn a_longer_step_is_a_while() {
        assert_fixes(
            "for i := 1 to 9 step 2 do\n  write i\nend",
            &super::HABIT,
            "int i := 1\nwhile i <= 9 do\n  write i\n  i := i + 2\nend",
        );
        assert_explains("int n := 2\nfor i := 1 to 9 step n do write i end", &super::HABIT);
        assert_explains("int n := 6\nfor i := 1 to n step 2 do n := n - 1 end", &super::HABIT);
    }
}
