//! The uses of one habit in a text, and the edits that make calc of them.

use std::ops::Range;

use super::tokens::Tokens;
use calc_lr_base::source::{Edit, Patch, Span};

/// Stand-ins are errors, which make the checker silent about all that depends on them. Their own errors
/// are in text that nobody wrote, and are dropped.
pub(super) const UNKNOWN_TYPE: &str = "float";
pub(super) const UNKNOWN_VALUE: &str = "unknown__()";

pub(super) struct Uses<'a> {
    text: &'a Tokens<'a>,
    pub(super) spans: Vec<Span>,
    edits: Vec<Edit>,
    /// What to say in place of the habit's usual message.
    pub(super) message: Option<String>,
    /// Some edit only lets the rest be checked, and does not keep the meaning. There is then no fix.
    pub(super) has_stand_in: bool,
    /// The first use is a keyword, and so a syntax error even where it parses as a name.
    pub(super) is_keyword: bool,
}

impl<'a> Uses<'a> {
    pub(super) fn new(text: &'a Tokens<'a>) -> Self {
        Self {
            text,
            spans: Vec::new(),
            edits: Vec::new(),
            message: None,
            has_stand_in: false,
            is_keyword: false,
        }
    }

    pub(super) fn note(&mut self, places: Range<usize>) {
        self.spans.push(self.text.span_of(places));
    }

    /// Notes a use that has a message of its own, which is shown if it is the first.
    pub(super) fn note_saying(&mut self, places: Range<usize>, message: impl FnOnce() -> String) {
        if self.spans.is_empty() {
            self.message = Some(message());
        }
        self.note(places);
    }

    pub(super) fn edit(&mut self, span: Span, text: impl Into<String>) {
        self.edits.push(Edit::replace(span, text));
    }

    pub(super) fn replace(&mut self, places: Range<usize>, text: impl Into<String>) {
        self.edit(self.text.span_of(places), text);
    }

    /// Notes a use, and replaces just that.
    pub(super) fn respell(&mut self, places: Range<usize>, text: &str) {
        self.note(places.clone());
        self.replace(places, text);
    }

    /// Puts a word there, with spaces if it would touch its neighbours.
    pub(super) fn replace_by_word(&mut self, places: Range<usize>, word: &str) {
        let pad = |touches: bool| if touches { " " } else { "" };
        let before = places.start > 0 && self.text.touches_next(places.start - 1);
        let after = self.text.touches_next(places.end - 1) && !matches!(self.text.word(places.end), "" | ";");
        self.replace(places, format!("{}{word}{}", pad(before), pad(after)));
    }

    pub(super) fn stand_in(&mut self, places: Range<usize>, text: impl Into<String>) {
        self.has_stand_in = true;
        self.replace(places, text);
    }

    /// Removes the tokens, with the space or the line that they leave.
    pub(super) fn remove(&mut self, places: Range<usize>) {
        if !places.is_empty() {
            self.edits.push(self.text.source.removal(self.text.span_of(places)));
        }
    }

    pub(super) fn before(&mut self, at: usize, text: impl Into<String>) {
        self.edit(Span::empty(self.text.span(at).start()), text);
    }

    pub(super) fn after(&mut self, at: usize, text: impl Into<String>) {
        self.edit(Span::empty(self.text.span(at).end()), text);
    }

    /// Ends the block that starts at `opener` after the token `last`, on a line of its own if it has several.
    pub(super) fn close_block(&mut self, opener: usize, last: usize, closer: &str) {
        let text = self.text;
        let rest = text.rest_of_line(last);
        if text.line(opener) == text.line(last) || !text.starts_line(last + 1) || rest.contains("/*") {
            self.after(last, format!(" {closer}"));
        } else {
            let line_end = Span::empty(text.span(last).end() + rest.len());
            self.edit(line_end, format!("\n{}{closer}", text.indentation(opener)));
        }
    }

    /// `None` if two edits overlap in more than the white space that a removal takes along.
    pub(super) fn patch(&mut self) -> Option<Patch> {
        self.edits.sort_by_key(Edit::span);
        let mut reached = 0;
        for edit in &mut self.edits {
            let span = edit.span();
            let shared = Span::new(span.start().min(reached), span.end().min(reached));
            if span.start() < reached && self.text.source.slice(shared).trim().is_empty() {
                *edit = Edit::replace(Span::new(reached, span.end().max(reached)), edit.text());
            }
            reached = reached.max(span.end());
        }
        Patch::new(std::mem::take(&mut self.edits))
    }
}
