//! Steps over actions in C, C++, D, Go, Java or Rust, without understanding them.

use calc_lr_base::source::Span;

use crate::model::error::GrammarError;
use crate::syntax::rust_code::{self, raw_string, word_end};

/// In bytes. A quote with no partner this near stands alone.
const LONGEST_CHARACTERS: usize = 200;

#[derive(Clone, Copy)]
pub(crate) struct Code<'a> {
    pub(crate) text: &'a str,
    pub(crate) is_rust: bool,
}

impl Code<'_> {
    /// The offset of the next thing that is not white space or a comment.
    pub(crate) fn skip_trivia(self, mut at: usize) -> Result<usize, GrammarError> {
        if self.is_rust {
            return rust_code::skip_trivia(self.text, at);
        }
        loop {
            let rest = self.text[at..].trim_start();
            at = self.text.len() - rest.len();
            if rest.starts_with("//") {
                // In C, a backslash carries the comment on to the next line.
                at += rest
                    .match_indices('\n')
                    .find(|end| !rest[..end.0].ends_with('\\'))
                    .map_or(rest.len(), |end| end.0);
            } else if let Some(inside) = rest.strip_prefix("/*") {
                at +=
                    4 + inside.find("*/").ok_or(GrammarError::Unclosed(Span::new(at, at + 2), "comment"))?;
            } else {
                return Ok(at);
            }
        }
    }

    /// The end of the block whose `{` is at `start`.
    pub(crate) fn block_end(self, start: usize) -> Result<usize, GrammarError> {
        let (mut at, mut depth) = (start + 1, 1);
        while depth > 0 {
            at = self.skip_trivia(at)?;
            let first = self.text[at..]
                .chars()
                .next()
                .ok_or(GrammarError::Unclosed(Span::new(start, start + 1), "brace"))?;
            depth += i32::from(first == '{') - i32::from(first == '}');
            at = self.piece_end(at, first)?;
        }
        Ok(at)
    }

    /// The end of the code whose `%{` is at `start`.
    pub(crate) fn prologue_end(self, start: usize) -> Result<usize, GrammarError> {
        let mut at = start + 2;
        loop {
            at = self.skip_trivia(at)?;
            match self.text[at..].chars().next() {
                _ if self.text[at..].starts_with("%}") => return Ok(at + 2),
                Some(first) => at = self.piece_end(at, first)?,
                None => return Err(GrammarError::Unclosed(Span::new(start, start + 2), "block of code")),
            }
        }
    }

    /// The end of the word, literal or sign at `at`.
    pub(crate) fn piece_end(self, at: usize, first: char) -> Result<usize, GrammarError> {
        let (text, after) = (self.text, at + first.len_utf8());
        if self.is_rust {
            return rust_code::piece_end(text, at, first);
        }
        Ok(match first {
            '"' => self.quoted_end(at).ok_or(GrammarError::Unclosed(Span::new(at, after), "string"))?,
            '\'' if self.is_lifetime(at) => after,
            '\'' => Code { text: &text[..text.floor_char_boundary(at + LONGEST_CHARACTERS)], ..self }
                .quoted_end(at)
                .unwrap_or(after),
            '`' => {
                after
                    + 1
                    + text[after..].find('`').ok_or(GrammarError::Unclosed(Span::new(at, after), "string"))?
            }
            _ if rust_code::is_word_character(first) => {
                let end = word_end(text, at);
                match &text[at..end] {
                    "R" | "LR" | "uR" | "UR" | "u8R" => self.raw_end(end).unwrap_or(end),
                    "r" | "br" => raw_string(text, end).and_then(Result::ok).map_or(end, |raw| raw.1),
                    // C++ has `1'000`.
                    _ if first.is_ascii_digit() && text[end..].starts_with('\'') => end + 1,
                    _ => end,
                }
            }
            _ => after,
        })
    }

    /// The end of the quotes that open at `start`, if they close on that line.
    pub(crate) fn quoted_end(self, start: usize) -> Option<usize> {
        let (bytes, mut at) = (self.text.as_bytes(), start + 1);
        loop {
            match *bytes.get(at)? {
                b'\n' => return None,
                b'\\' => at += 2,
                byte if byte == bytes[start] => return Some(at + 1),
                _ => at += 1,
            }
        }
    }

    /// Rust's `&'a`, in a file that has nothing else to show its language.
    fn is_lifetime(self, at: usize) -> bool {
        let end = word_end(self.text, at + 1);
        self.text[..at].ends_with(['&', '<']) && end > at + 1 && !self.text[end..].starts_with('\'')
    }

    /// The end of C++'s `R"tag(…)tag"`, whose `R` ends at `at`.
    fn raw_end(self, at: usize) -> Option<usize> {
        const LONGEST_TAG: usize = 16;
        let rest = self.text[at..].strip_prefix('"')?;
        let tag = &rest[..rest.bytes().take(LONGEST_TAG + 1).position(|byte| byte == b'(')?];
        Some(at + 1 + rest.find(&format!("){tag}\""))? + tag.len() + 2)
    }
}

/// The text of a C string or character, given without its quotes.
pub(crate) fn unescape(inside: &str) -> Option<String> {
    let (mut text, mut rest) = (String::new(), inside);
    while let Some((before, escape)) = rest.split_once('\\') {
        let number = |from: usize, most: usize, radix: u32| {
            let length = escape[from..].chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
            Some((
                char::from_u32(u32::from_str_radix(&escape[from..from + length], radix).ok()?)?,
                from + length,
            ))
        };
        let (character, length) = match escape.chars().next()? {
            '0'..='7' => number(0, 3, 8)?,
            'x' | 'U' => number(1, 8, 16)?,
            'u' => number(1, 4, 16)?,
            letter => ("\x07\x08\x0C\n\r\t\x0B\\'\"?".chars().nth("abfnrtv\\'\"?".find(letter)?)?, 1),
        };
        text += before;
        text.push(character);
        rest = &escape[length..];
    }
    Some(text + rest)
}
