//! Words and quoted strings, as every notation's lexer finds them.

use calc_lr_base::source::Span;

use super::problem::SyntaxProblem;

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn word_end(text: &str, start: usize) -> usize {
    text[start..].find(|character| !is_word_character(character)).map_or(text.len(), |length| start + length)
}

pub(super) fn line_end(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |length| at + length)
}

/// The end of the string whose opening quote is at `start`.
pub(super) fn string_end(text: &str, start: usize) -> Result<usize, SyntaxProblem> {
    let mut at = start + 1;
    loop {
        match text.as_bytes().get(at) {
            Some(b'"') => return Ok(at + 1),
            Some(b'\\') => at += 2,
            Some(_) => at += 1,
            None => return Err(SyntaxProblem::Unclosed(Span::new(start, start + 1), "string")),
        }
    }
}

/// For a raw string whose `r` ends at `at`: its contents, and its end. `None` if no quote follows the `r`.
pub(super) fn raw_string(text: &str, at: usize) -> Result<Option<(&str, usize)>, SyntaxProblem> {
    let hashes = text[at..].bytes().take_while(|&byte| byte == b'#').count();
    let Some(rest) = text[at + hashes..].strip_prefix('"') else { return Ok(None) };
    match rest.split_once(&format!("\"{}", "#".repeat(hashes))) {
        Some((inside, after)) => Ok(Some((inside, text.len() - after.len()))),
        None => Err(SyntaxProblem::Unclosed(Span::new(at - 1, at + hashes + 1), "string")),
    }
}

/// The text of a Rust string, given without its quotes.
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

/// The text of a C string or character, given without its quotes.
pub(super) fn unescape_c(inside: &str) -> Option<String> {
    let (mut text, mut rest) = (String::new(), inside);
    while let Some((before, escape)) = rest.split_once('\\') {
        let number = |from: usize, max_digits: usize, radix: u32| {
            let length =
                escape[from..].chars().take(max_digits).take_while(|digit| digit.is_digit(radix)).count();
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
