//! Edits that passed their trial. One type serves help text, JSON, `--fix` and an editor.

use serde_json::{Value, json};

use crate::source::{Edit, Patch, Source, Span};
use crate::text::{clip, clip_start, count, visible};

/// How many changed lines the help shows.
const MAX_LINES: usize = 6;
/// How many characters of a line the help shows on each side of a change, and inside one.
const MAX_CONTEXT: usize = 40;
const MAX_CHANGED: usize = 100;

/// Edits that were tried: with them made, the source loses the problem and gains no error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    title: String,
    patch: Patch,
}

impl Fix {
    #[doc(hidden)]
    pub fn new(title: impl Into<String>, patch: Patch) -> Self {
        Self { title: title.into(), patch }
    }

    /// What it does, in a few words.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// In source order. No two overlap or touch.
    pub fn edits(&self) -> &[Edit] {
        self.patch.edits()
    }

    #[doc(hidden)]
    pub fn patch(&self) -> &Patch {
        &self.patch
    }

    /// The title, and the changed lines as they read in `fixed`, the source with the edits made.
    #[doc(hidden)]
    pub fn to_help(&self, fixed: &Source) -> String {
        match &self.changed_lines(fixed)[..] {
            [] => self.title.clone(),
            [(_, line)] => format!("{}: `{}`", self.title, line.trim()),
            lines => {
                let mut help = format!("{}:", self.title);
                for (number, line) in lines.iter().take(MAX_LINES) {
                    help += &format!("\n{number:3} │ {}", line.trim_end());
                }
                if lines.len() > MAX_LINES {
                    help += &format!("\n  … and {}", count(lines.len() - MAX_LINES, "more line"));
                }
                help
            }
        }
    }

    /// The lines of `fixed` that the help shows, clipped, each with its number.
    fn changed_lines(&self, fixed: &Source) -> Vec<(usize, String)> {
        // Each line, with the part of it that holds its changes.
        let mut lines: Vec<(Span, Span)> = Vec::new();
        for (edit, placed) in self.edits().iter().zip(self.patch.placed()) {
            let mut at = placed.start;
            for piece in edit.text().split('\n') {
                let (line, change) = (fixed.line_around(at), Span::new(at, at + piece.len()));
                let removes_line = edit.text().is_empty() && at == line.start();
                let is_margin = piece.trim().is_empty() && piece.len() < edit.text().len();
                match lines.last_mut() {
                    Some((last_line, changes)) if *last_line == line => *changes = changes.to(change),
                    _ if removes_line || is_margin => {}
                    _ => lines.push((line, change)),
                }
                at += piece.len() + 1;
            }
        }
        // A new line alone does not show where it goes.
        if let [(line, change)] = lines[..] {
            let neighbour = |at: usize| (fixed.line_around(at), Span::empty(fixed.line_around(at).start()));
            let text =
                self.edits().iter().map(Edit::text).find(|text| text.contains('\n')).unwrap_or_default();
            if text.starts_with('\n') {
                lines.insert(0, neighbour(line.start().saturating_sub(1)));
            } else if !text.is_empty() && change.end() == line.end() {
                lines.push(neighbour(line.end() + 1));
            }
        }
        let show = |(line, change): (Span, Span)| {
            let before = clip_start(fixed.slice(Span::new(line.start(), change.start())), MAX_CONTEXT);
            let after = clip(fixed.slice(Span::new(change.end(), line.end())), MAX_CONTEXT);
            let text = format!("{before}{}{after}", clip(fixed.slice(change), MAX_CHANGED));
            (fixed.position(line.start()).line, visible(&text.replace('\t', " ")).into_owned())
        };
        lines.into_iter().map(show).filter(|(_, line)| !line.trim().is_empty()).collect()
    }

    pub(super) fn to_json(&self, source: &Source) -> Value {
        let edits = self.edits().iter().map(|edit| {
            let (start, end) = (source.position(edit.span().start()), source.position(edit.span().end()));
            json!({
                "line": start.line,
                "column": start.column,
                "end_line": end.line,
                "end_column": end.column,
                "text": edit.text(),
            })
        });
        json!({ "title": self.title, "edits": edits.collect::<Value>() })
    }
}
