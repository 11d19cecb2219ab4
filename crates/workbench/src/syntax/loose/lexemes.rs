//! The smallest pieces of a rule's body. What they mean is decided later, from the whole file.

use calc_lr_base::source::Span;

use super::heads::{LONGEST_NAME, PRIMES, angled_name, normalised};
use super::log::Unreadable;
use crate::syntax::quoting::{is_word_character, string_end, unescape, word_end};
use foldhash::HashSet;

const QUOTES: [(char, &[char]); 7] = [
    ('"', &['"', '”']),
    ('\'', &['\'', '’']),
    ('“', &['”', '"', '“']),
    ('”', &['”']),
    ('‘', &['’', '\'', '‘']),
    ('’', &['’']),
    ('`', &['`', '\'']),
];
/// In bytes.
const LONGEST_CLASS: usize = 600;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Letters and digits, perhaps with hyphens and primes.
    Word(String),
    /// `<a name>`, or the several words of one.
    Name(String),
    Quoted(String),
    /// What is inside the brackets of `[a-z]`.
    Class(String),
    /// `#x20`.
    Character(char),
    Ellipsis,
    Sign(char),
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme {
    pub(super) kind: Kind,
    pub(super) span: Span,
    pub(super) starts_line: bool,
}

impl Lexeme {
    pub(super) fn is(&self, signs: &str) -> bool {
        matches!(self.kind, Kind::Sign(sign) if signs.contains(sign))
    }

    pub(super) fn touches(&self, next: &Lexeme) -> bool {
        self.span.end() == next.span.start()
    }
}

pub(super) struct Lexer<'a> {
    pub(super) text: &'a str,
    /// The names of the rules.
    pub(super) heads: &'a HashSet<String>,
    pub(super) has_angled_heads: bool,
    pub(super) has_spaced_heads: bool,
    /// It has `[a-z]`, so `[abc]` is a class too.
    pub(super) has_classes: bool,
}

impl Lexer<'_> {
    /// The lexeme at `at`, and its end.
    pub(super) fn lexeme(&self, at: usize, first: char) -> Result<(Kind, usize), Unreadable> {
        let rest = &self.text[at..];
        let dots = rest.len() - rest.trim_start_matches('.').len();
        let found = match first {
            _ if is_word_character(first) => Some(self.word(at)),
            '<' | '⟨' => self.angled(at),
            '[' => self.class(at),
            '#' => hex_character(rest).map(|(character, length)| (Kind::Character(character), at + length)),
            '…' => Some((Kind::Ellipsis, at + first.len_utf8())),
            '.' if dots > 1 => Some((Kind::Ellipsis, at + dots)),
            '∣' | '¦' | '│' => Some((Kind::Sign('|'), at + first.len_utf8())),
            _ => self.quoted(at, first).transpose()?,
        };
        Ok(found.unwrap_or((Kind::Sign(first), at + first.len_utf8())))
    }

    fn word(&self, at: usize) -> (Kind, usize) {
        let text = self.text;
        let mut end = word_end(text, at);
        while let Some(next) = text[end..].chars().next() {
            let after = end + next.len_utf8();
            // No head is longer than this, so more would decide nothing.
            let left = &text[text.ceil_char_boundary(at.max(end.saturating_sub(2 * LONGEST_NAME)))..end];
            let joins = match next {
                '-' | '.' if text[after..].starts_with(is_word_character) => {
                    self.is_hyphenated(left, next, &text[after..word_end(text, after)], at)
                }
                _ if PRIMES.contains(&next) => self.is_primed(left) || !self.line_from(after).contains(next),
                _ => false,
            };
            if !joins {
                break;
            }
            end = word_end(text, after);
        }
        self.spaced_name(at, end).unwrap_or((Kind::Word(normalised(&text[at..end])), end))
    }

    /// `if-stmt` is one name, and `E-T` and `expr-term` are subtractions.
    fn is_hyphenated(&self, left: &str, sign: char, right: &str, at: usize) -> bool {
        let whole = self
            .name_room(at)
            .split(|next: char| !is_word_character(next) && next != sign)
            .next()
            .unwrap_or_default();
        let is_plain = |part: &str| {
            part.chars().nth(1).is_some() && !part.starts_with(|digit: char| digit.is_ascii_digit())
        };
        let are_rules = self.heads.contains(left) && self.heads.contains(right);
        self.heads.contains(whole.trim_end_matches(sign))
            || sign == '-'
                && is_plain(left)
                && is_plain(right)
                && !are_rules
                && left != right
                && !left.ends_with(PRIMES)
    }

    /// The text from `at` on, as far as a head could reach.
    fn name_room(&self, at: usize) -> &str {
        &self.text[at..self.text.floor_char_boundary(at + 2 * LONGEST_NAME)]
    }

    /// Whether a prime after this word ends the name of a rule.
    fn is_primed(&self, word: &str) -> bool {
        let word = normalised(word) + "'";
        let last_letter = word
            .trim_end_matches(|sign: char| sign == '\'' || sign.is_ascii_digit())
            .char_indices()
            .next_back()
            .map_or(0, |last| last.0);
        [&word[..], &word[last_letter..]]
            .iter()
            .any(|name| self.heads.contains(*name) || self.heads.contains(&format!("{name}'")))
    }

    /// The longest head of several words that starts with the word that ends at `end`.
    fn spaced_name(&self, at: usize, end: usize) -> Option<(Kind, usize)> {
        const MOST_WORDS: usize = 8;
        let rest = self.has_spaced_heads.then(|| self.name_room(end))?;
        let words = rest.split(|sign: char| !is_word_character(sign) && !" -".contains(sign)).next()?;
        let ends = words
            .match_indices(' ')
            .map(|space| space.0)
            .chain([words.len()])
            .filter(|&length| words[..length].ends_with(is_word_character));
        let names =
            ends.take(MOST_WORDS).map(|length| (normalised(&self.text[at..end + length]), end + length));
        names.filter(|name| self.heads.contains(&name.0)).last().map(|(name, end)| (Kind::Name(name), end))
    }

    fn angled(&self, at: usize) -> Option<(Kind, usize)> {
        let (name, end) = angled_name(self.text, at)?;
        let (bare, is_padded) = (
            &name[1..name.len() - 1],
            self.text[at..end].contains("< ") || self.text[at..end].contains(" >"),
        );
        let stands_alone = !self.text[..at].ends_with(is_word_character) && !name.contains(' ');
        if self.heads.contains(&name) {
            Some((Kind::Name(name), end))
        } else if self.heads.contains(bare) {
            (!is_padded && bare.len() > 1 && stands_alone).then(|| (Kind::Name(bare.to_owned()), end))
        } else {
            (!is_padded && (self.has_angled_heads || stands_alone)).then_some((Kind::Name(name), end))
        }
    }

    fn class(&self, at: usize) -> Option<(Kind, usize)> {
        let line = self.line_from(at + 1);
        let line = &line[..line.floor_char_boundary(LONGEST_CLASS)];
        let is_escaped = |close: usize| {
            line[..close].ends_with('\\')
                && !line[..close].ends_with("\\\\")
                && line[close + 1..].split(' ').next().is_some_and(|rest| rest.contains(']'))
        };
        let inside = &line[..line
            .match_indices(']')
            .map(|close| close.0)
            .find(|&close| close > 0 && !is_escaped(close))?];
        let is_quoted = inside.len() > 2
            && inside.trim_start().starts_with(['"', '\''])
            && inside.trim_start()[1..].contains(['"', '\''])
            && inside != "\"'";
        let is_symbols = is_quoted
            || inside.starts_with('<') && inside.contains('>')
            || self.heads.contains(inside.trim())
            || inside.contains(" | ");
        // Nobody repeats an option, or makes it optional again.
        let is_repeated = inside.len() > 1
            && matches!(
                line.as_bytes()[inside.len() + 1..],
                [b'*' | b'+' | b'?'] | [b'*' | b'+' | b'?', b' ' | b'[' | b')' | b';', ..]
            );
        let is_class = inside.starts_with('^') && inside.len() > 1
            || !is_symbols && (has_range(inside) || inside.contains("#x") || inside.contains('\\'))
            || !is_symbols
                && (self.has_classes || is_repeated && !self.holds_head(inside))
                && !inside.contains(' ')
                && !is_name(inside);
        is_class.then(|| (Kind::Class(inside.to_owned()), at + inside.len() + 2))
    }

    /// Whether a rule's name of one letter stands in it, as in `[aSb]`.
    fn holds_head(&self, text: &str) -> bool {
        text.chars().any(|letter| letter.is_uppercase() && self.heads.contains(&letter.to_string()))
    }

    /// `None` if this is no quote, or a lone `'`, which is a symbol.
    fn quoted(&self, at: usize, first: char) -> Option<Result<(Kind, usize), Unreadable>> {
        let (_, closers) = QUOTES.into_iter().find(|pair| pair.0 == first)?;
        let (text, inside) = (self.text, at + first.len_utf8());
        let line = self.line_from(inside);
        let is_free = |end: usize| {
            text[end..].chars().next().is_none_or(|next| next.is_whitespace() || "|,;.)]}*+?".contains(next))
        };
        // ISO writes a quote in its own kind of quotes, and Wirth doubles it there.
        let own_quotes = line.len() - line.trim_start_matches(first).len();
        if matches!(own_quotes / first.len_utf8(), 2 | 3) && is_free(inside + own_quotes) {
            return Some(Ok((Kind::Quoted(first.into()), inside + own_quotes)));
        }
        // A word processor often curls a quote the wrong way.
        let miscurled = line.find(first).filter(|&length| {
            !first.is_ascii()
                && length > 0
                && !line[..length].contains(closers[0])
                && !line[..length].contains(' ')
        });
        let plain = miscurled
            .or_else(|| line.find(closers[0]))
            .or_else(|| line.find(closers))
            .map(|length| (&line[..length], text.ceil_char_boundary(inside + length + 1)));
        let escaped = || {
            let end = if first == '"' {
                string_end(&text[..inside + line.len()], at).ok()?
            } else {
                inside + 2 + first.len_utf8()
            };
            let is_closed = first == '"' || line.starts_with('\\') && line.get(2..)?.starts_with(first);
            let spelling = unescape(text.get(inside..end - first.len_utf8()).filter(|_| is_closed)?)?;
            // In `"\" | "x"` the first string is one backslash.
            (is_free(end) && !(plain?.0 == "\\" && is_free(plain?.1) && end > plain?.1 + 1))
                .then_some((spelling, end))
        };
        let found = escaped().or_else(|| plain.map(|(spelling, end)| (spelling.to_owned(), end)));
        match found {
            Some((spelling, end)) => Some(Ok((Kind::Quoted(spelling), end))),
            None => matches!(first, '"' | '“').then_some(Err(Unreadable::UnclosedQuote)),
        }
    }

    /// Enough of the line to find the end of a lexeme in.
    fn line_from(&self, at: usize) -> &str {
        const LONGEST_LEXEME: usize = 10_000;
        self.text[at..self.text.floor_char_boundary(at + LONGEST_LEXEME)]
            .split('\n')
            .next()
            .unwrap_or_default()
    }
}

fn is_name(text: &str) -> bool {
    text.len() > 3
        && text.chars().all(|letter| letter.is_alphabetic() || letter == '_')
        && text.contains(['a', 'e', 'i', 'o', 'u', 'A', 'E', 'I', 'O', 'U'])
}

/// Whether it is all ranges such as `a-z`, and single characters.
pub(super) fn has_range(inside: &str) -> bool {
    let characters: Vec<char> = inside.chars().collect();
    let kind = |character: char| {
        (character.is_ascii_lowercase(), character.is_ascii_uppercase(), character.is_ascii_digit())
    };
    let is_range = |three: &[char]| {
        three[1] == '-' && three[0] < three[2] && kind(three[0]) == kind(three[2]) && three[0] != ' '
    };
    let has_word = characters.windows(3).any(|three| three.iter().all(char::is_ascii_lowercase));
    characters.windows(3).any(is_range)
        && !(has_word && inside.chars().all(|sign| sign.is_alphabetic() || " -_".contains(sign)))
}

/// The character of the `#x20` that starts `text`, and its length there.
pub(super) fn hex_character(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("#x")?.split(|digit: char| !digit.is_ascii_hexdigit()).next()?;
    let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    (!text[2 + digits.len()..].starts_with(char::is_alphabetic)).then_some((character, 2 + digits.len()))
}
