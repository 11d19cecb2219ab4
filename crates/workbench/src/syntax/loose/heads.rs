//! How a rule starts: perhaps a number, then a name, then an arrow.

use calc_lr_base::source::Span;

use crate::syntax::quoting::is_word_character;

/// Longest first. These are never anything else at the start of a line.
const CLEAR_ARROWS: [&str; 11] = ["--->", "-->", "::=", "==>", "->", "→", "⟶", "–>", "—>", "⇒", "⩴"];
/// These are also common terminals.
const AMBIGUOUS_ARROWS: [&str; 6] = ["=>", ":=", ":-", "::", ":", "="];
pub(super) const PRIMES: [char; 4] = ['\'', '’', '′', '`'];
pub(super) const MAX_NAME_BYTES: usize = 120;

#[derive(Clone, Debug)]
pub(super) struct Head {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) arrow: Span,
    pub(super) has_clear_arrow: bool,
}

pub(super) fn after_spaces(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start_matches(|space: char| space.is_whitespace() && space != '\n').len()
}

/// A name with one kind of prime, and single spaces.
pub(super) fn normalised(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").replace(PRIMES, "'")
}

/// `<a name>` at `at`, normalised, and its end.
pub(super) fn angled_name(text: &str, at: usize) -> Option<(String, usize)> {
    let inner = text[at..].strip_prefix(['<', '⟨'])?;
    let is_inside = |character: char| {
        is_word_character(character) || " -./".contains(character) || PRIMES.contains(&character)
    };
    let length = inner.char_indices().take(MAX_NAME_BYTES).find(|&(_, character)| !is_inside(character))?.0;
    let name = &inner[..length];
    let end = text.len() - inner[length..].strip_prefix(['>', '⟩'])?.len();
    name.trim_start().starts_with(is_word_character).then(|| (format!("<{}>", normalised(name)), end))
}

/// The end of `1.`, `2)`, `(3)`, `[4a]`, `5:`, `R6.` or `7 ` at `at`.
pub(super) fn number_end(text: &str, at: usize) -> Option<usize> {
    let rest = &text[at..];
    let inner = rest.strip_prefix(['(', '[', 'R', 'r', 'P']).unwrap_or(rest);
    let is_digit = |digit: char| digit.is_ascii_digit();
    let after = inner.strip_prefix(is_digit)?.trim_start_matches(is_digit);
    let after = match rest.as_bytes()[0] {
        b'(' | b'[' => {
            after.trim_start_matches(|letter: char| letter.is_ascii_lowercase()).strip_prefix([')', ']'])?
        }
        b'0'..=b'9' if after.starts_with([' ', '\t']) => after,
        _ => after.strip_prefix(['.', ')', ':'])?,
    };
    Some(text.len() - after.len())
}

/// The arrow at `at`, and whether it is a clear one.
pub(super) fn arrow_at(text: &str, at: usize) -> Option<(Span, bool)> {
    let arrow = CLEAR_ARROWS.iter().chain(&AMBIGUOUS_ARROWS).find(|&arrow| text[at..].starts_with(arrow))?;
    Some((Span::new(at, at + arrow.len()), CLEAR_ARROWS.contains(arrow)))
}

/// The head at `at`. Its arrow may be on a later line, and only before `=` may it have several bare words.
pub(super) fn head_at(text: &str, at: usize) -> Option<Head> {
    let with_arrow = |name: String, end: usize| {
        let (arrow, has_clear_arrow) = arrow_at(text, text.len() - text[end..].trim_start().len())?;
        Some(Head { name, span: Span::new(at, end), arrow, has_clear_arrow })
    };
    if let Some((name, end)) = angled_name(text, at) {
        return with_arrow(name, end);
    }
    let is_part = |&(index, character): &(usize, char)| {
        let joins = matches!(character, '-' | '.') && text[at + index + 1..].starts_with(is_word_character);
        is_word_character(character)
            || index > 0 && (joins || character == ' ' || PRIMES.contains(&character))
    };
    let mut characters = text[at..].char_indices().take(MAX_NAME_BYTES);
    let name = text[at..at + characters.find(|character| !is_part(character))?.0].trim_end();
    if !name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return None;
    }
    let head = with_arrow(normalised(name), at + name.len())?;
    let allows_spaces = &text[head.arrow.range()] == "=" && !text[at..head.arrow.start()].contains('\n');
    (allows_spaces || !name.contains(' ')).then_some(head)
}

/// The head that starts a line at `at`, and the number before it.
pub(super) fn numbered_head_at(text: &str, at: usize) -> Option<(Option<Span>, Head)> {
    // In `R1: a = b` the head is `R1`.
    if let Some(end) = number_end(text, at)
        && let Some(head) = head_at(text, after_spaces(text, end))
        && (head.has_clear_arrow || !text[at..].starts_with(char::is_alphabetic))
    {
        return Some((Some(Span::new(at, end)), head));
    }
    Some((None, head_at(text, at)?))
}
