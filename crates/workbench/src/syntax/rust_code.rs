//! Steps over Rust code without understanding it.

use crate::model::error::GrammarError;
use calc_lr_base::source::Span;

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(crate) fn word_end(text: &str, start: usize) -> usize {
    text[start..].find(|character| !is_word_character(character)).map_or(text.len(), |length| start + length)
}

/// The offset of the next thing that is not white space or a comment.
pub(crate) fn skip_trivia(text: &str, mut at: usize) -> Result<usize, GrammarError> {
    loop {
        let rest = text[at..].trim_start();
        at = text.len() - rest.len();
        if rest.starts_with("//") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if rest.starts_with("/*") {
            at = comment_end(text, at)?;
        } else {
            return Ok(at);
        }
    }
}

fn comment_end(text: &str, start: usize) -> Result<usize, GrammarError> {
    let (mut at, mut depth) = (start + 2, 1);
    while depth > 0 {
        match text.as_bytes()[at..] {
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            [_, ..] => at += 1,
            [] => return Err(GrammarError::Unclosed(Span::new(start, start + 2), "comment")),
        }
    }
    Ok(at)
}

/// The end of the string whose opening quote is at `start`.
pub(crate) fn string_end(text: &str, start: usize) -> Result<usize, GrammarError> {
    let mut at = start + 1;
    loop {
        match text.as_bytes().get(at) {
            Some(b'"') => return Ok(at + 1),
            Some(byte) => at += if *byte == b'\\' { 2 } else { 1 },
            None => return Err(GrammarError::Unclosed(Span::new(start, start + 1), "string")),
        }
    }
}

/// For a raw string whose `r` ends at `at`: its contents, and its end.
pub(crate) fn raw_string(text: &str, at: usize) -> Option<Result<(&str, usize), GrammarError>> {
    let hashes = text[at..].bytes().take_while(|&byte| byte == b'#').count();
    let rest = text[at + hashes..].strip_prefix('"')?;
    let found = rest.split_once(&format!("\"{}", "#".repeat(hashes)));
    let unclosed = GrammarError::Unclosed(Span::new(at - 1, at + hashes + 1), "string");
    Some(found.map(|(inside, after)| (inside, text.len() - after.len())).ok_or(unclosed))
}

/// The end of the word, literal, lifetime or sign at `at`.
pub(crate) fn piece_end(text: &str, at: usize, first: char) -> Result<usize, GrammarError> {
    let rest = &text[at + first.len_utf8()..];
    let after = text.len() - rest.len();
    Ok(match first {
        '"' => string_end(text, at)?,
        '\'' => match rest.chars().next() {
            Some('\\') => rest
                .bytes()
                .skip(2)
                .take(10)
                .position(|byte| byte == b'\'')
                .map_or(after, |length| after + length + 3),
            Some(inner) if rest[inner.len_utf8()..].starts_with('\'') => after + inner.len_utf8() + 1,
            _ => word_end(text, after),
        },
        _ if is_word_character(first) => {
            let end = word_end(text, at);
            let raw = matches!(&text[at..end], "r" | "br" | "cr").then(|| raw_string(text, end)).flatten();
            raw.transpose()?.map_or(end, |raw| raw.1)
        }
        _ => after,
    })
}

/// The offset of the first of `stops`, or of a closing bracket, that is outside all brackets.
pub(crate) fn code_end(text: &str, mut at: usize, stops: &[char]) -> Result<usize, GrammarError> {
    let mut open = Vec::new();
    loop {
        at = skip_trivia(text, at)?;
        let Some(first) = text[at..].chars().next() else {
            return open.last().map_or(Ok(at), |&opener| {
                Err(GrammarError::Unclosed(Span::new(opener, opener + 1), "bracket"))
            });
        };
        let closes = matches!(first, ')' | ']' | '}');
        if open.is_empty() && (closes || stops.contains(&first)) {
            return Ok(at);
        } else if closes {
            open.pop();
        } else if matches!(first, '(' | '[' | '{') {
            open.push(at);
        }
        at = piece_end(text, at, first)?;
    }
}

/// The text of a string, given without its quotes.
pub(crate) fn unescape(inside: &str) -> Option<String> {
    let (mut text, mut rest) = (String::new(), inside);
    while let Some((before, escape)) = rest.split_once('\\') {
        let code = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        let (character, after) = match escape.split_at_checked(1)? {
            ("n", after) => ('\n', after),
            ("r", after) => ('\r', after),
            ("t", after) => ('\t', after),
            ("0", after) => ('\0', after),
            ("x", after) => (code(after.get(..2)?)?, &after[2..]),
            ("u", after) => after
                .strip_prefix('{')?
                .split_once('}')
                .and_then(|(digits, after)| Some((code(digits)?, after)))?,
            (itself @ ("\\" | "\"" | "'"), after) => (itself.chars().next()?, after),
            _ => return None,
        };
        text += before;
        text.push(character);
        rest = after;
    }
    Some(text + rest)
}
