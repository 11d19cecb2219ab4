//! `int[3] a`, `new int[3]` and `[1, 2, 3]`.

use std::ops::Range;

use foldhash::HashSet;

use crate::assist::habits::types::{spelling, type_at};
use crate::assist::habits::{ASSIGN_SIGNS, Grouping, Habit, Tokens, Uses};
use crate::syntax::token::{Kind, T};
use crate::syntax::tree::Scalar;

pub(super) static HABIT: Habit = Habit {
    message: "an array is declared with its size after its name",
    label: "another language's array",
    title: "write it as calc does",
    advice: "the form is `int v[3]`; its elements start at zero, and are assigned one at a time",
    grouping: Grouping::Separate,
    examples: &[
        "int[3] v",
        "int v[2] := [1, 2]",
        "int v[2] := {1, 2}",
        "int v[2] write v(0)",
        "int v[2] write v.length",
    ],
    find,
};

fn find(text: &Tokens, uses: &mut Uses) {
    for at in text.places().filter(|&at| text.starts_statement(at)) {
        declaration(text, uses, at);
    }
    let is_declared = |&at: &usize| text.has(at.wrapping_sub(1), Kind::is_type) && text.is(at + 1, T!["["]);
    let mut arrays: HashSet<&str> = text.find(T![Id]).filter(is_declared).map(|at| text.word(at)).collect();
    for at in text.find(T!["func"]) {
        arrays.remove(text.word(at + 1));
    }
    for at in text.find(T![Id]).filter(|&at| arrays.contains(text.word(at)) && text.touches_next(at)) {
        if let Some(close) = text.close(at + 1)
            && text.has_error_on_line(at)
        {
            uses.note_saying(at..at + 2, || "an index stands in square brackets".to_owned());
            uses.replace(at + 1..at + 2, "[");
            uses.replace(close..close + 1, "]");
        }
    }
    for at in
        text.find(["length", "size"]).filter(|&at| text.follows(at, ".") && text.follows(at - 1, T![Id]))
    {
        uses.note_saying(at - 1..at + 1, || "the length of an array is `len(…)`".to_owned());
        uses.before(at - 2, "len(");
        uses.replace(at - 1..text.close(at + 1).unwrap_or(at) + 1, ")");
    }
}

fn declaration(text: &Tokens, uses: &mut Uses, at: usize) -> Option<()> {
    let size_at = |at: usize| Some(at + 1..text.closer_of(at, T!["["])?);
    let ty = type_at(text, at);
    let after_type = ty.map_or(text.skip(at, ["let", "var", "const"]), |ty| ty.end);
    let early_size = if ty.is_some() { size_at(after_type) } else { None };
    let name = early_size.as_ref().map_or(after_type, |size| size.end + 1);
    let late_size = if ty.is_some() { size_at(name + 1) } else { None };
    let sign = late_size.as_ref().map_or(name + 1, |size| size.end + 1);
    let value = sign + 1;
    let (mut list, mut made_size) = (None, None);
    if text.is(sign, ASSIGN_SIGNS) {
        list = text.closer_of(value, ["[", "{"]).map(|close| value + 1..close);
        if text.is(value, "new") {
            made_size = type_at(text, value + 1).and_then(|ty| size_at(ty.end));
        }
    }
    if !text.is(name, T![Id]) || early_size.is_none() && list.is_none() {
        return None;
    }
    let mut end = list.as_ref().or(made_size.as_ref()).map_or(sign, |last| last.end + 1);
    let items = list.clone().map_or(Vec::new(), |list| text.split(list, T![","]));
    let mut size = [made_size, late_size, early_size].into_iter().flatten().find(|size| !size.is_empty());
    // Python's `[0] * n`.
    let is_repeated = text.is(end, T!["*"])
        && list.clone().is_some_and(|list| matches!(text.text_of(list), "0" | "0.0" | "false"));
    if is_repeated && let Some(count_end) = text.operand_end(end + 1) {
        size = Some(end + 1..count_end);
        end = count_end;
    }
    let scalar = ty.map_or_else(|| scalar_of(text, list.clone()?), |ty| ty.scalar);
    let size = size.map_or(items.len().to_string(), |size| text.text_of(size).to_owned());
    if list.is_some() {
        uses.note_saying(at..end, || "an array has no list of values".to_owned());
    } else {
        uses.note(at..name);
    }
    uses.has_stand_in |= scalar.is_none() || size == "0" || items.iter().any(Range::is_empty);
    let word = text.word(name);
    let mut statements = format!("{} {word}", spelling(scalar));
    if scalar.is_some() {
        statements += &format!("[{size}]");
    }
    if scalar.is_some() && !is_repeated {
        for (index, item) in items.into_iter().enumerate() {
            statements += &format!("\n{}{word}[{index}] := {}", text.indentation(at), text.text_of(item));
        }
    }
    uses.replace(at..end, statements);
    Some(())
}

/// The type of a list of literals.
fn scalar_of(text: &Tokens, list: Range<usize>) -> Option<Scalar> {
    let kinds: Vec<Kind> =
        list.filter_map(|at| text.kind(at)).filter(|kind| !matches!(kind, T![","] | T!["-"])).collect();
    let all = |wanted: &[Kind]| !kinds.is_empty() && kinds.iter().all(|kind| wanted.contains(kind));
    if all(&[T![IntConst]]) {
        Some(Scalar::Int)
    } else if all(&[T![IntConst], T![RealConst]]) {
        Some(Scalar::Real)
    } else {
        all(&[T!["true"], T!["false"]]).then_some(Scalar::Bool)
    }
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_fixes};

    #[test]
    fn the_size_moves() {
        assert_fixes("int[3] a\nwrite a.length", &super::HABIT, "int a[3]\nwrite len(a)");
        assert_fixes("int[] a = new int[3];", &super::HABIT, "int a[3];");
        assert_fixes("v = [0] * 10", &super::HABIT, "int v[10]");
    }

    #[test]
    fn a_list_becomes_assignments() {
        assert_fixes("int a[] = {4, 5};", &super::HABIT, "int a[2]\na[0] := 4\na[1] := 5;");
        assert_fixes("v := [1, 2.5]", &super::HABIT, "real v[2]\nv[0] := 1.0\nv[1] := 2.5");
        assert_explains("v = []\nwrite v[0], len(v)", &super::HABIT);
        assert_fixes("int v[3]\nv(1) := v(0)", &super::HABIT, "int v[3]\nv[1] := v[0]");
    }
}
