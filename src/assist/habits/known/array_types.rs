//! `int[3] a`, `new int[3]` and `[1, 2, 3]`.

use std::ops::Range;

use foldhash::HashSet;

use crate::assist::habits::habit::{Company, Habit};
use crate::assist::habits::tokens::Tokens;
use crate::assist::habits::types::{spelling, type_at};
use crate::assist::habits::uses::Uses;
use crate::syntax::token::{Kind, T};
use crate::syntax::tree::Scalar;

pub(super) static HABIT: Habit = Habit {
    message: "an array is declared with its size after its name",
    label: "another language's array",
    title: "write it as calc does",
    words: "the form is `int v[3]`; its elements start at zero, and are assigned one at a time",
    company: Company::Independent,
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
        if let Some(close) = text.close(at + 1).filter(|_| text.has_error_on_line(at)) {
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
    let size_at = |at: usize| text.partner(at).filter(|_| text.is(at, T!["["])).map(|close| at + 1..close);
    let ty = type_at(text, at);
    let after_type = ty.map_or(text.skip(at, ["let", "var", "const"]), |ty| ty.end);
    let early_size = size_at(after_type).filter(|_| ty.is_some());
    let name = early_size.as_ref().map_or(after_type, |size| size.end + 1);
    let late_size = size_at(name + 1).filter(|_| ty.is_some());
    let sign = late_size.as_ref().map_or(name + 1, |size| size.end + 1);
    let value = Some(sign + 1).filter(|_| text.is(sign, [T!["="], T![":="]]));
    let list =
        value.filter(|&open| text.is(open, ["[", "{"])).and_then(|open| Some(open + 1..text.partner(open)?));
    let made_size =
        value.filter(|&new| text.is(new, "new")).and_then(|new| size_at(type_at(text, new + 1)?.end));
    if !text.is(name, T![Id]) || early_size.is_none() && list.is_none() {
        return None;
    }
    let mut end = list.as_ref().or(made_size.as_ref()).map_or(sign, |last| last.end + 1);
    let items = list.clone().map_or(Vec::new(), |list| text.split(list, T![","]));
    let mut size = [made_size, late_size, early_size].into_iter().flatten().find(|size| !size.is_empty());
    // Python's `[0] * n`.
    let is_repeated = text.is(end, T!["*"])
        && list.clone().is_some_and(|list| matches!(text.text_of(list), "0" | "0.0" | "false"));
    if let Some(count_end) = text.operand_end(end + 1).filter(|_| is_repeated) {
        (size, end) = (Some(end + 1..count_end), count_end);
    }
    let scalar = ty.map_or_else(|| scalar_of(text, list.clone()?), |ty| ty.scalar);
    let size = size.map_or(items.len().to_string(), |size| text.text_of(size).to_owned());
    if list.is_some() {
        uses.note_saying(at..end, || "an array has no list of values".to_owned());
    } else {
        uses.note(at..name);
    }
    uses.has_stand_in |= scalar.is_none() || size == "0" || items.iter().any(Range::is_empty);
    let (indentation, word) = (text.indentation(at), text.word(name));
    let assignments = items.into_iter().enumerate().filter(|_| !is_repeated && scalar.is_some());
    let assignments =
        assignments.map(|(index, item)| format!("\n{indentation}{word}[{index}] := {}", text.text_of(item)));
    let size = if scalar.is_some() { format!("[{size}]") } else { String::new() };
    uses.replace(at..end, format!("{} {word}{size}{}", spelling(scalar), assignments.collect::<String>()));
    Some(())
}

/// The type of a list of literals.
fn scalar_of(text: &Tokens, list: Range<usize>) -> Option<Scalar> {
    let kinds: Vec<Kind> =
        list.filter_map(|at| text.kind(at)).filter(|kind| !matches!(kind, T![","] | T!["-"])).collect();
    let all = |wanted: &[Kind]| !kinds.is_empty() && kinds.iter().all(|kind| wanted.contains(kind));
    let choices: [(&[Kind], Scalar); 3] = [
        (&[T![IntConst]], Scalar::Int),
        (&[T![IntConst], T![RealConst]], Scalar::Real),
        (&[T!["true"], T!["false"]], Scalar::Bool),
    ];
    choices.into_iter().find(|choice| all(choice.0)).map(|choice| choice.1)
}

#[cfg(test)]
mod tests {
    use crate::assist::habits::known::testing::{assert_explains, assert_mends};

    #[test]
    fn the_size_moves() {
        assert_mends("int[3] a\nwrite a.length", &super::HABIT, "int a[3]\nwrite len(a)");
        assert_mends("int[] a = new int[3];", &super::HABIT, "int a[3];");
        assert_mends("v = [0] * 10", &super::HABIT, "int v[10]");
    }

    #[test]
    fn a_list_becomes_assignments() {
        assert_mends("int a[] = {4, 5};", &super::HABIT, "int a[2]\na[0] := 4\na[1] := 5;");
        assert_mends("v := [1, 2.5]", &super::HABIT, "real v[2]\nv[0] := 1.0\nv[1] := 2.5");
        assert_explains("v = []\nwrite v[0], len(v)", &super::HABIT);
        assert_mends("int v[3]\nv(1) := v(0)", &super::HABIT, "int v[3]\nv[1] := v[0]");
    }
}
