//! Divides the code in a grammar into tokens, without understanding it.
//!
//! The grammar's own comments are those of its code, so this is also the only scanner of comments in `.lalrpop` and
//! Yacc files.

use calc_lr_base::source::Span;

use super::problem::SyntaxProblem;
use super::quoting::{is_word_character, line_end, raw_string, string_end, word_end};
use super::token::{CodeKind, Token, TokenKind};

/// In bytes. A `'` with no partner this near stands alone.
const MAX_CHARACTER_LENGTH: usize = 200;
/// An `R"…"` that is also a word and a plain string is a raw string only if it ends this near.
const MAX_RAW_STRING_LENGTH: usize = 1 << 14;
const MAX_TAG_LENGTH: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    Rust,
    /// Also C++, D, Go and Java, whose strings and comments are much the same.
    C,
}

#[derive(Clone, Copy)]
pub(super) struct Code<'a> {
    pub(super) text: &'a str,
    pub(super) language: Language,
}

impl<'a> Code<'a> {
    pub(super) fn rust(text: &'a str) -> Self {
        Self { text, language: Language::Rust }
    }

    /// The offset of the next thing that is not white space or a comment.
    pub(super) fn skip_trivia(self, at: usize) -> Result<usize, SyntaxProblem> {
        self.lex_trivia(at, TokenKind::Comment, &mut Vec::new())
    }

    /// Like [`Self::skip_trivia`], and adds each comment to `tokens` as a `kind`.
    pub(super) fn lex_trivia(
        self,
        mut at: usize,
        kind: TokenKind,
        tokens: &mut Vec<Token>,
    ) -> Result<usize, SyntaxProblem> {
        loop {
            let rest = self.text[at..].trim_start();
            let start = self.text.len() - rest.len();
            let end = match rest.as_bytes() {
                [b'/', b'/', ..] => Some(self.line_comment_end(start)),
                [b'/', b'*', ..] => self.block_comment_end(start),
                _ => return Ok(start),
            };
            tokens.push(Token::new(kind, start, end.unwrap_or(self.text.len())));
            at = end.ok_or(SyntaxProblem::Unclosed(Span::new(start, start + 2), "comment"))?;
        }
    }

    fn line_comment_end(self, start: usize) -> usize {
        let mut end = line_end(self.text, start);
        // In C, a backslash carries the comment on to the next line.
        while self.language == Language::C && end < self.text.len() && self.text[..end].ends_with('\\') {
            end = line_end(self.text, end + 1);
        }
        end
    }

    fn block_comment_end(self, start: usize) -> Option<usize> {
        let (mut at, mut depth) = (start + 2, 1);
        while depth > 0 {
            match self.text.as_bytes()[at..] {
                [b'/', b'*', ..] if self.language == Language::Rust => (at, depth) = (at + 2, depth + 1),
                [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
                [_, ..] => at += 1,
                [] => return None,
            }
        }
        Some(at)
    }

    /// Lexes Rust up to the first of `stops`, or of a closing bracket, that is outside all brackets. Returns its offset.
    pub(super) fn lex_until(
        self,
        mut at: usize,
        stops: &[char],
        tokens: &mut Vec<Token>,
    ) -> Result<usize, SyntaxProblem> {
        let mut open = Vec::new();
        loop {
            at = self.lex_trivia(at, TokenKind::Code(CodeKind::Comment), tokens)?;
            let Some(first) = self.text[at..].chars().next() else { break };
            let closes = matches!(first, ')' | ']' | '}');
            if open.is_empty() && (closes || stops.contains(&first)) {
                break;
            } else if closes {
                open.pop();
            } else if matches!(first, '(' | '[' | '{') {
                open.push(at);
            }
            at = self.lex_one(at, first, tokens)?;
        }
        match open.last() {
            Some(&opener) => Err(SyntaxProblem::Unclosed(Span::new(opener, opener + 1), "bracket")),
            None => Ok(at),
        }
    }

    /// Lexes the Yacc action whose `{` is at `start`, and returns its end.
    pub(super) fn lex_action(self, start: usize, tokens: &mut Vec<Token>) -> Result<usize, SyntaxProblem> {
        let (mut at, mut depth) = (start, 0);
        loop {
            at = self.lex_trivia(at, TokenKind::Code(CodeKind::Comment), tokens)?;
            let Some(first) = self.text[at..].chars().next() else {
                return Err(SyntaxProblem::Unclosed(Span::new(start, start + 1), "brace"));
            };
            at = match first {
                '$' | '@' => self.lex_reference(at, tokens),
                _ => self.lex_one(at, first, tokens)?,
            };
            depth += i32::from(first == '{') - i32::from(first == '}');
            if depth == 0 {
                return Ok(at);
            }
        }
    }

    /// Lexes `$$`, `$1`, `@-1`, `$<type>2`, `$name` or `$[name]`.
    fn lex_reference(self, start: usize, tokens: &mut Vec<Token>) -> usize {
        let text = self.text;
        let is_type = |&end: &usize| !text[start..end].contains(['{', '}', '"', '\n']);
        let at = self.tag_end(start + 1).filter(is_type).unwrap_or(start + 1);
        let mut push = |kind, start, end| {
            tokens.push(Token::new(TokenKind::Code(kind), start, end));
            end
        };
        push(CodeKind::Sigil, start, at);
        let digits_end = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
        match text.as_bytes()[at..] {
            [b'$', ..] => push(CodeKind::Sign, at, at + 1),
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => push(CodeKind::Position, at, digits_end(at + 1)),
            [b'[', ..] => {
                push(CodeKind::Sign, at, at + 1);
                push(CodeKind::Label, at + 1, yacc_name_end(text, at + 1))
            }
            _ => push(CodeKind::Label, at, word_end(text, at)),
        }
    }

    /// The end of the `<a<b>>` at `start`, if there is one.
    pub(super) fn tag_end(self, start: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        if bytes.get(start) != Some(&b'<') {
            return None;
        }
        let mut depth = 0;
        for at in (start..bytes.len()).take(MAX_TAG_LENGTH) {
            match bytes[at] {
                b'%' => return None,
                b'<' => depth += 1,
                b'>' if bytes[at - 1] != b'-' => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                return Some(at + 1);
            }
        }
        None
    }

    /// The end of the code whose `%{` is at `start`.
    pub(super) fn prologue_end(self, start: usize) -> Result<usize, SyntaxProblem> {
        let mut at = start + 2;
        loop {
            at = self.skip_trivia(at)?;
            match self.text[at..].chars().next() {
                _ if self.text[at..].starts_with("%}") => return Ok(at + 2),
                Some(first) => at = self.token(at, first)?.1,
                None => return Err(SyntaxProblem::Unclosed(Span::new(start, start + 2), "block of code")),
            }
        }
    }

    fn lex_one(self, at: usize, first: char, tokens: &mut Vec<Token>) -> Result<usize, SyntaxProblem> {
        let (kind, end) = self.token(at, first)?;
        tokens.push(Token::new(TokenKind::Code(kind), at, end));
        Ok(end)
    }

    /// The word, literal or sign at `at`, and its end.
    pub(super) fn token(self, at: usize, first: char) -> Result<(CodeKind, usize), SyntaxProblem> {
        let literal_end = match self.language {
            Language::Rust => self.rust_literal_end(at, first)?,
            Language::C => self.c_literal_end(at, first)?,
        };
        if let Some(end) = literal_end {
            return Ok((CodeKind::String, end));
        }
        let is_lifetime = first == '\'' && self.language == Language::Rust;
        if !is_word_character(first) && !is_lifetime {
            return Ok((CodeKind::Sign, at + first.len_utf8()));
        }
        let end = word_end(self.text, at + first.len_utf8());
        // C++ has `1'000`.
        let has_separator =
            self.language == Language::C && first.is_ascii_digit() && self.text[end..].starts_with('\'');
        Ok((CodeKind::Word, end + usize::from(has_separator)))
    }

    fn rust_literal_end(self, at: usize, first: char) -> Result<Option<usize>, SyntaxProblem> {
        let after = at + first.len_utf8();
        let rest = &self.text[after..];
        Ok(match (first, rest.chars().next()) {
            ('"', _) => Some(string_end(self.text, at)?),
            ('\'', Some('\\')) => {
                let length = rest.bytes().skip(2).take(10).position(|byte| byte == b'\'');
                length.map(|length| after + length + 3)
            }
            ('\'', Some(inner)) if rest[inner.len_utf8()..].starts_with('\'') => {
                Some(after + inner.len_utf8() + 1)
            }
            ('r', _) => raw_string(self.text, after)?.map(|(_, end)| end),
            ('b' | 'c', Some('r')) => raw_string(self.text, after + 1)?.map(|(_, end)| end),
            _ => None,
        })
    }

    fn c_literal_end(self, at: usize, first: char) -> Result<Option<usize>, SyntaxProblem> {
        let text = self.text;
        let unclosed = || SyntaxProblem::Unclosed(Span::new(at, at + 1), "string");
        Ok(match first {
            '"' => Some(self.quoted_end(at).ok_or_else(unclosed)?),
            '\'' if self.is_lifetime(at) => None,
            '\'' => self.up_to(at + MAX_CHARACTER_LENGTH).quoted_end(at),
            '`' => Some(at + 2 + text[at + 1..].find('`').ok_or_else(unclosed)?),
            _ => {
                let end = word_end(text, at);
                let is_also_plain = || {
                    let quote = text.len() - text[end..].trim_start_matches('#').len();
                    text[quote..].starts_with('"') && self.quoted_end(quote).is_some()
                };
                let reach = || if is_also_plain() { self.up_to(end + MAX_RAW_STRING_LENGTH) } else { self };
                match &text[at..end] {
                    "R" | "LR" | "uR" | "UR" | "u8R" => reach().cpp_raw_string_end(end),
                    "r" | "br" => raw_string(reach().text, end).ok().flatten().map(|(_, end)| end),
                    _ => None,
                }
            }
        })
    }

    fn up_to(self, end: usize) -> Self {
        Self { text: &self.text[..self.text.floor_char_boundary(end)], ..self }
    }

    /// The end of the quotes that open at `start`, if they close on that line.
    pub(super) fn quoted_end(self, start: usize) -> Option<usize> {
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

    /// Rust's `&'a`, in a Yacc file that has nothing else to show its language.
    fn is_lifetime(self, at: usize) -> bool {
        let end = word_end(self.text, at + 1);
        self.text[..at].ends_with(['&', '<']) && end > at + 1 && !self.text[end..].starts_with('\'')
    }

    /// The end of `R"delimiter(…)delimiter"`, whose `R` ends at `at`.
    fn cpp_raw_string_end(self, at: usize) -> Option<usize> {
        const MAX_DELIMITER_LENGTH: usize = 16;
        let rest = self.text[at..].strip_prefix('"')?;
        let delimiter = &rest[..rest.bytes().take(MAX_DELIMITER_LENGTH + 1).position(|byte| byte == b'(')?];
        Some(at + 1 + rest.find(&format!("){delimiter}\""))? + delimiter.len() + 2)
    }
}

/// A name in a Yacc file may hold `.` and `-`.
pub(super) fn yacc_name_end(text: &str, mut at: usize) -> usize {
    loop {
        at = word_end(text, at);
        if !text[at..].starts_with(['.', '-']) || text[at..].starts_with("->") {
            return at;
        }
        at += 1;
    }
}
