//! How a rule starts: perhaps a number, then a name, then an arrow.

use calc_lr_base::source::Span;

use crate::syntax::quoting::is_word_character;

/// Longest first. These are never anything else at the start of a line.
const CLEAR_ARROWS: [&str; 11] = ["--->", "-->", "::=", "==>", "->", "→", "⟶", "–>", "—>", "⇒", "⩴"];
/// These are also common terminals.
const DOUBTFUL_ARROWS: [&str; 6] = ["=>", ":=", ":-", "::", ":", "="];
pub(super) const PRIMES: [char; 4] = ['\'', '’', '′', '`'];
/// In bytes.
pub(super) const LONGEST_NAME: usize = 120;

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
    let length = inner.char_indices().take(LONGEST_NAME).find(|&(_, character)| !is_inside(character))?.0;
    let (name, rest) = (&inner[..length], inner[length..].strip_prefix(['>', '⟩'])?);
    name.trim_start()
        .starts_with(is_word_character)
        .then(|| (format!("<{}>", normalised(name)), text.len() - rest.len()))
}

/// The end of `1.`, `2)`, `(3)`, `[4a]`, `5:`, `R6.` or `7 ` at `at`.
pub(super) fn number_end(text: &str, at: usize) -> Option<usize> {
    let rest = &text[at..];
    let inner = rest.strip_prefix(['(', '[', 'R', 'r', 'P']).unwrap_or(rest);
    let after = Some(inner.trim_start_matches(|digit: char| digit.is_ascii_digit()))
        .filter(|after| after.len() < inner.len())?;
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
    let find = |arrows: &[&str]| {
        Some(Span::new(at, at + arrows.iter().find(|&arrow| text[at..].starts_with(arrow))?.len()))
    };
    find(&CLEAR_ARROWS).map(|arrow| (arrow, true)).or_else(|| Some((find(&DOUBTFUL_ARROWS)?, false)))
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
    let mut characters = text[at..].char_indices().take(LONGEST_NAME);
    let name = text[at..at + characters.find(|character| !is_part(character))?.0].trim_end();
    let head = with_arrow(normalised(name), at + name.len())
        .filter(|_| name.starts_with(|first: char| first.is_alphabetic() || first == '_'))?;
    (!name.contains(' ') || &text[head.arrow.range()] == "=" && !text[at..head.arrow.start()].contains('\n'))
        .then_some(head)
}

/// The head that starts a line at `at`, and the number before it.
pub(super) fn numbered_head_at(text: &str, at: usize) -> Option<(Option<Span>, Head)> {
    let numbered = number_end(text, at)
        .and_then(|end| Some((Some(Span::new(at, end)), head_at(text, after_spaces(text, end))?)));
    // In `R1: a = b` the head is `R1`.
    let is_number =
        |(_, head): &(_, Head)| head.has_clear_arrow || !text[at..].starts_with(char::is_alphabetic);
    numbered.filter(is_number).or_else(|| Some((None, head_at(text, at)?)))
}
