//! The header of a block: its keyword, up to where its body starts.

use super::tokens::{ASSIGN_SIGNS, Tokens};
use super::types::type_at;
use super::uses::Uses;
use crate::syntax::token::{Kind, T};

/// The keywords of the blocks that stop at `end`.
pub(super) const OPENERS: fn(Kind) -> bool = |kind| kind.closer() == Some(T!["end"]);
pub(super) const CLOSERS: fn(Kind) -> bool = Kind::is_like_end;

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) start: usize,
    /// The place after it.
    pub(super) end: usize,
    /// The `then` or `do` that it does not have.
    missing_word: Option<Kind>,
}

impl Header {
    /// The header at `at`. An `else if` on one line counts as one header.
    pub(super) fn at(text: &Tokens, at: usize) -> Option<Self> {
        let (end, word) = match text.kind(at)? {
            T!["else"] if text.goes_on(at + 1, T!["if"]) => (text.expression_end(at + 2)?, Some(T!["then"])),
            T!["else"] => (at + 1, None),
            T!["if"] | T!["elsif"] => (text.expression_end(at + 1)?, Some(T!["then"])),
            T!["while"] => (text.expression_end(at + 1)?, Some(T!["do"])),
            T!["for"] if text.is(at + 2, ASSIGN_SIGNS) => {
                let direction =
                    text.expression_end(at + 3).filter(|&at| text.is(at, [T!["to"], T!["downto"]]))?;
                (text.expression_end(direction + 1)?, Some(T!["do"]))
            }
            T!["func"] => {
                let end = text.close(at + 2)? + 1;
                let has_colon = text.is(end, T![":"]) && !text.starts_line(end + 1);
                match type_at(text, end + 1) {
                    Some(result) if has_colon => (result.end, None),
                    _ => (end, None),
                }
            }
            _ => return None,
        };
        let has_word = word.is_some_and(|word| text.is(end, word));
        Some(Self {
            start: at,
            end: end + usize::from(has_word),
            missing_word: if has_word { None } else { word },
        })
    }

    /// Whether it starts another arm of an `if`.
    pub(super) fn continues(self, text: &Tokens) -> bool {
        text.has(self.start, Kind::is_block_divider)
    }

    /// Whether another arm may follow its body.
    pub(super) fn has_condition_of_if(self, text: &Tokens) -> bool {
        text.is(self.start, [T!["if"], T!["elsif"]]) || self.is_else_if(text)
    }

    pub(super) fn is_else_if(self, text: &Tokens) -> bool {
        text.is(self.start, T!["else"]) && self.end > self.start + 1
    }

    /// Makes `elsif` of `else if`, and adds a missing `then` or `do`.
    pub(super) fn complete(self, text: &Tokens, uses: &mut Uses) {
        if self.is_else_if(text) {
            uses.replace(self.start..self.start + 2, T!["elsif"].name());
        }
        if let Some(word) = self.missing_word {
            uses.after(self.end - 1, format!(" {}", word.name()));
        }
    }
}

/// The `end` or `}` of the body that starts at `body`.
pub(super) fn body_closer(text: &Tokens, body: usize) -> Option<usize> {
    if text.is(body, "{") {
        return text.partner(body);
    }
    let mut depth = 0;
    (body..text.places().end).find(|&at| {
        depth += i32::from(text.is(at, OPENERS)) - i32::from(text.is(at, CLOSERS));
        depth < 0
    })
}
