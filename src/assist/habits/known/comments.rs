//! `(* … *)`, `{ … }`, `-- …`, `' …`, `REM …` and `""" … """` as comments.

use crate::assist::habits::headers::OPENERS;
use crate::assist::habits::{Grouping, Habit, Tokens, Uses};
use crate::syntax::token::{Kind, T};
use calc_lr_base::source::Span;

pub(super) static HABIT: Habit = Habit {
    message: "{} does not start a comment in calc",
    label: "another language's comment",
    title: "write it as a comment of calc",
    advice: "a comment runs from `#` or `//` to the end of the line, or from `/*` to `*/`",
    grouping: Grouping::Separate,
    examples: &[
        "(* a *) write 1",
        "{ a comment } write 1",
        "-- a comment\nwrite 1",
        "' a\nwrite 1",
        "REM a\nwrite 1",
        "\"\"\"a\"\"\"\nwrite 1",
    ],
    find,
};

/// The end of a comment in braces is looked for only this far.
const MAX_BRACED_BYTES: usize = 2_000;

fn find(text: &Tokens, uses: &mut Uses) {
    let all = text.source.text();
    let is_pascal = text.count("begin") > 0;
    let last_closer = all.rfind("*)");
    let mut done = 0;
    for at in text.places() {
        let start = text.span(at).start();
        let rest = &all[start..];
        let (opener, closer) = match rest.as_bytes() {
            _ if start < done => continue,
            [b'(', b'*', ..] if last_closer > Some(start + 1) => ("(*", "*)"),
            [b'{', ..] if is_braced_comment(text, at, rest, is_pascal) => ("{", "}"),
            [b'"', b'"', b'"', ..] if text.starts_line(at) => (&rest[..3], &rest[..3]),
            [b'\'', b'\'', b'\'', ..] if text.starts_line(at) => (&rest[..3], &rest[..3]),
            [b'\'', b' ', ..] if text.starts_line(at) && text.is(at, T![Stray]) => ("'", "\n"),
            [b'R', b'E', b'M', b' ', ..] if text.starts_line(at) && text.is(at, "rem") => ("REM", "\n"),
            [b'-', b'-', ..] if is_dashed_comment(text, at) => ("--", "\n"),
            _ => continue,
        };
        let inner = start + opener.len();
        let end = match all[inner..].find(closer) {
            Some(length) => inner + length,
            None if closer == "\n" => all.len(),
            None => return,
        };
        uses.spans.push(Span::new(start, inner));
        uses.edit(Span::new(start, inner), if closer == "\n" { "#" } else { "/*" });
        if closer != "\n" {
            uses.edit(Span::new(end, end + closer.len()), "*/");
        }
        done = end + closer.len();
    }
}

/// In Pascal all braces are comments. Elsewhere they must hold words, and follow no header.
fn is_braced_comment(text: &Tokens, at: usize, rest: &str, is_pascal: bool) -> bool {
    let Some((inner, _)) = rest[1..rest.floor_char_boundary(MAX_BRACED_BYTES)].split_once('}') else {
        return false;
    };
    let is_prose = inner.contains(char::is_alphabetic) && !inner.contains([';', '=', '{', '(', '+']);
    let may_be_code = text.follows(at, [T![")"], T!["else"], T!["then"], T!["do"], T![":="], T!["="]])
        || text.has(at + 1, Kind::is_statement_word)
        || text.is(text.line(at).start, OPENERS);
    is_pascal || is_prose && !may_be_code
}

/// Two minus signs are calc, so this needs words that do not parse after them, or only more dashes.
fn is_dashed_comment(text: &Tokens, at: usize) -> bool {
    let rest = text.rest_of_line(at).trim_start_matches('-');
    let has_words = rest.starts_with(' ') && rest.trim_start().starts_with(char::is_alphabetic);
    has_words && text.has_error_on_line(at) || text.starts_line(at) && rest.trim().is_empty()
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_fixes, assert_ignores};

    #[test]
    fn each_kind_becomes_a_comment() {
        assert_fixes(
            "(* don't *)\nwrite 1 (* two\nlines *)",
            &super::HABIT,
            "/* don't */\nwrite 1 /* two\nlines */",
        );
        assert_fixes("{ the sum }\nwrite 1", &super::HABIT, "/* the sum */\nwrite 1");
        assert_fixes(
            "-- first of all\nwrite 1 -- the one",
            &super::HABIT,
            "# first of all\nwrite 1 # the one",
        );
        assert_fixes("\"\"\"It adds.\n\"\"\"\nwrite 1", &super::HABIT, "/*It adds.\n*/\nwrite 1");
    }

    #[test]
    fn two_minus_signs_may_subtract() {
        assert_ignores("int x\nwrite 1 -- x");
        assert_fixes("' a remark\nREM another\nwrite 1", &super::HABIT, "# a remark\n# another\nwrite 1");
    }
}
