//! The lines that differ between two texts, in the unified format.

use std::ops::Range;

use imara_diff::{Algorithm, Diff, Hunk, InternedInput};

const NO_LAST_LINE_END: &str = "\\ No newline at end of file";

/// A line of a diff.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line<'a> {
    /// Starts a hunk, as `@@ -3 +3,2 @@` does.
    Header(String),
    /// The sign is `-`, `+` or a space. The text has its line end.
    Text(char, &'a str),
}

/// Each change comes with `context` unchanged lines on either side.
pub fn lines<'a>(old: &'a str, new: &'a str, context: u32) -> Vec<Line<'a>> {
    let input = &InternedInput::new(old, new);
    // This gives up on the shortest diff where finding it would be slow.
    let mut diff = Diff::compute(Algorithm::Myers, input);
    diff.postprocess_no_heuristic(input);
    let changes: Vec<Hunk> = diff.hunks().collect();
    let marked = |sign, range: Range<u32>| {
        let side = if sign == '+' { &input.after } else { &input.before };
        range.map(move |line| Line::Text(sign, input.interner[side[line as usize]]))
    };
    let mut lines = Vec::new();
    for hunk in changes.chunk_by(|one, next| next.before.start - one.before.end <= 2 * context) {
        let (first, last) = (&hunk[0], &hunk[hunk.len() - 1]);
        let above = context.min(first.before.start);
        let below = context.min(input.before.len() as u32 - last.before.end);
        let before = first.before.start - above..last.before.end + below;
        let after = first.after.start - above..last.after.end + below;
        lines.push(Line::Header(format!("@@ -{} +{} @@", header_range(&before), header_range(&after))));
        let mut shown = before.start;
        for change in hunk {
            lines.extend(marked(' ', shown..change.before.start));
            lines.extend(marked('-', change.before.clone()).chain(marked('+', change.after.clone())));
            shown = change.before.end;
        }
        lines.extend(marked(' ', shown..before.end));
    }
    lines
}

/// What `diff -u` prints for files with these names.
pub fn unified([old_name, new_name]: [&str; 2], old: &str, new: &str) -> String {
    let lines = lines(old, new, 3).into_iter().map(|line| match line {
        Line::Header(header) => header + "\n",
        Line::Text(sign, text) if text.ends_with('\n') => format!("{sign}{text}"),
        Line::Text(sign, text) => format!("{sign}{text}\n{NO_LAST_LINE_END}\n"),
    });
    format!("--- {old_name}\n+++ {new_name}\n{}", lines.collect::<String>())
}

/// An empty range is named by the line before it.
fn header_range(range: &Range<u32>) -> String {
    match range.len() {
        0 => format!("{},0", range.start),
        1 => range.end.to_string(),
        count => format!("{},{count}", range.start + 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_share_a_hunk_only_if_their_contexts_touch() {
        let old = "a\n1\n2\n3\n4\n5\n6\nb\n1\n2\n3\n4\n5\n6\n7\nc";
        let new = "1\n2\n3\n4\n5\n6\nB\n1\n2\n3\n4\n5\n6\n7\nc\nd\n";
        assert_eq!(
            unified(["old", "new"], old, new),
            "--- old\n+++ new\n@@ -1,11 +1,10 @@\n-a\n 1\n 2\n 3\n 4\n 5\n 6\n-b\n+B\n 1\n 2\n 3\n\
             @@ -13,4 +12,5 @@\n 5\n 6\n 7\n-c\n\\ No newline at end of file\n+c\n+d\n"
        );
    }

    #[test]
    fn an_insertion_is_placed_after_a_line() {
        assert_eq!(lines("a\n", "a\nb\n", 0), [Line::Header("@@ -1,0 +2 @@".into()), Line::Text('+', "b\n")]);
    }
}
