//! The smallest pieces of a rule's body. What they mean is decided later, from the whole file.

use calc_lr_base::source::Span;
use foldhash::HashSet;

use super::heads::{MAX_NAME_BYTES, PRIMES, angled_name, normalised};
use super::log::LooseError;
use crate::syntax::quoting::{is_word_character, string_end, unescape, word_end};

/// Each opening quote, with the quotes that may close it. The first is its true partner.
const QUOTES: [(char, &[char]); 7] = [
    ('"', &['"', '”']),
    ('\'', &['\'', '’']),
    ('“', &['”', '"', '“']),
    ('”', &['”']),
    ('‘', &['’', '\'', '‘']),
    ('’', &['’']),
    ('`', &['`', '\'']),
];
pub(super) const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const MAX_CLASS_BYTES: usize = 600;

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
    /// Whether it is one of `signs`.
    pub(super) fn is(&self, signs: &str) -> bool {
        matches!(self.kind, Kind::Sign(sign) if signs.contains(sign))
    }

    pub(super) fn word(&self) -> Option<&str> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    pub(super) fn name(&self) -> Option<&str> {
        if let Kind::Word(name) | Kind::Name(name) = &self.kind { Some(name) } else { None }
    }

    pub(super) fn quoted(&self) -> Option<&str> {
        if let Kind::Quoted(text) = &self.kind { Some(text) } else { None }
    }

    pub(super) fn number(&self) -> Option<u32> {
        self.word()?.parse().ok()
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
    /// The file has `[a-z]`, so `[abc]` is a class too.
    pub(super) has_classes: bool,
}

impl Lexer<'_> {
    /// The lexeme at `at`, and its end.
    pub(super) fn lexeme(&self, at: usize, first: char) -> Result<(Kind, usize), LooseError> {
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
            _ => self.quoted(at, first)?,
        };
        Ok(found.unwrap_or((Kind::Sign(first), at + first.len_utf8())))
    }

    fn word(&self, at: usize) -> (Kind, usize) {
        let text = self.text;
        let mut end = word_end(text, at);
        while let Some(next) = text[end..].chars().next() {
            let after = end + next.len_utf8();
            // No head is longer than this, so more would decide nothing.
            let left = &text[text.ceil_char_boundary(at.max(end.saturating_sub(2 * MAX_NAME_BYTES)))..end];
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
        let mut words = self.name_room(at).split(|next: char| !is_word_character(next) && next != sign);
        if self.heads.contains(words.next().unwrap_or_default().trim_end_matches(sign)) {
            return true;
        }
        let is_plain = |part: &str| {
            part.chars().nth(1).is_some() && !part.starts_with(|digit: char| digit.is_ascii_digit())
        };
        let are_operands = left == right
            || left.ends_with(PRIMES)
            || self.heads.contains(left) && self.heads.contains(right);
        sign == '-' && is_plain(left) && is_plain(right) && !are_operands
    }

    /// The text from `at` on, as far as a head could reach.
    fn name_room(&self, at: usize) -> &str {
        &self.text[at..self.text.floor_char_boundary(at + 2 * MAX_NAME_BYTES)]
    }

    /// Whether a prime after this word ends the name of a rule.
    fn is_primed(&self, word: &str) -> bool {
        let word = normalised(word) + "'";
        let stem = word.trim_end_matches(|sign: char| sign == '\'' || sign.is_ascii_digit());
        let last_letter = stem.char_indices().next_back().map_or(0, |(at, _)| at);
        let is_head = |name: &str| self.heads.contains(name) || self.heads.contains(&format!("{name}'"));
        is_head(&word) || is_head(&word[last_letter..])
    }

    /// The longest head of several words that starts with the word that ends at `end`.
    fn spaced_name(&self, at: usize, end: usize) -> Option<(Kind, usize)> {
        const MAX_WORDS: usize = 8;
        if !self.has_spaced_heads {
            return None;
        }
        let words =
            self.name_room(end).split(|sign| !is_word_character(sign) && !" -".contains(sign)).next()?;
        let breaks = words.match_indices(' ').map(|(space, _)| space).chain([words.len()]);
        let lengths = breaks.filter(|&length| words[..length].ends_with(is_word_character)).take(MAX_WORDS);
        let names = lengths.map(|length| (normalised(&self.text[at..end + length]), end + length));
        let (name, end) = names.filter(|(name, _)| self.heads.contains(name)).last()?;
        Some((Kind::Name(name), end))
    }

    fn angled(&self, at: usize) -> Option<(Kind, usize)> {
        let (name, end) = angled_name(self.text, at)?;
        let bare = &name[1..name.len() - 1];
        let is_padded = self.text[at..end].contains("< ") || self.text[at..end].contains(" >");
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
        let line = &line[..line.floor_char_boundary(MAX_CLASS_BYTES)];
        let is_escaped = |close: usize| {
            line[..close].ends_with('\\')
                && !line[..close].ends_with("\\\\")
                && line[close + 1..].split(' ').next().is_some_and(|rest| rest.contains(']'))
        };
        let (close, _) = line.match_indices(']').find(|&(close, _)| close > 0 && !is_escaped(close))?;
        let (inside, after) = (&line[..close], &line[close + 1..]);
        self.is_class(inside, after).then(|| (Kind::Class(inside.to_owned()), at + close + 2))
    }

    /// Whether `[inside]` is a class of characters, and not an option.
    fn is_class(&self, inside: &str, after: &str) -> bool {
        if inside.starts_with('^') && inside.len() > 1 {
            return true;
        }
        let after_quote = inside.trim_start().strip_prefix(['"', '\'']);
        let is_quoted = inside.len() > 2 && after_quote.is_some_and(|rest| rest.contains(['"', '\'']));
        let is_angled = inside.starts_with('<') && inside.contains('>');
        if is_quoted || is_angled || self.heads.contains(inside.trim()) || inside.contains(" | ") {
            return false;
        }
        if has_range(inside) || inside.contains("#x") || inside.contains('\\') {
            return true;
        }
        // Nobody repeats an option, or makes it optional again.
        let after_postfix = after.strip_prefix(['*', '+', '?']);
        let is_repeated = inside.len() > 1
            && after_postfix.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '[', ')', ';']));
        let is_likely = self.has_classes || is_repeated && !self.holds_head(inside);
        is_likely && !inside.contains(' ') && !is_name(inside)
    }

    /// Whether a rule's name of one letter stands in `text`, as in `[aSb]`.
    fn holds_head(&self, text: &str) -> bool {
        text.chars().any(|letter| letter.is_uppercase() && self.heads.contains(&letter.to_string()))
    }

    /// `None` if this is no quote, or a lone `'`, which is a symbol.
    fn quoted(&self, at: usize, first: char) -> Result<Option<(Kind, usize)>, LooseError> {
        let Some((_, closers)) = QUOTES.into_iter().find(|&(opener, _)| opener == first) else {
            return Ok(None);
        };
        let inside = at + first.len_utf8();
        let line = self.line_from(inside);
        let ends_symbol = |end: usize| {
            self.text[end..]
                .chars()
                .next()
                .is_none_or(|next| next.is_whitespace() || "|,;.)]}*+?".contains(next))
        };
        // ISO writes a quote in its own kind of quotes, and Wirth doubles it there.
        let own_quotes = line.len() - line.trim_start_matches(first).len();
        if matches!(own_quotes / first.len_utf8(), 2 | 3) && ends_symbol(inside + own_quotes) {
            return Ok(Some((Kind::Quoted(first.into()), inside + own_quotes)));
        }
        // A word processor often curls a quote the wrong way.
        let is_miscurled =
            |&length: &usize| !first.is_ascii() && length > 0 && !line[..length].contains([closers[0], ' ']);
        let closer = line.find(first).filter(is_miscurled).or_else(|| line.find(closers[0]));
        let Some(length) = closer.or_else(|| line.find(closers)) else {
            return if matches!(first, '"' | '“') { Err(LooseError::UnclosedQuote) } else { Ok(None) };
        };
        let (plain, plain_end) = (&line[..length], self.text.ceil_char_boundary(inside + length + 1));
        // In `"\" | "x"` the first string is one backslash.
        let is_backslash = plain == "\\" && ends_symbol(plain_end);
        Ok(Some(match self.escaped(at, first, line) {
            Some((text, end)) if ends_symbol(end) && !(is_backslash && end > plain_end + 1) => {
                (Kind::Quoted(text), end)
            }
            _ => (Kind::Quoted(plain.to_owned()), plain_end),
        }))
    }

    /// The string at `at` with its backslashes read as escapes, and its end. `line` follows its `quote`.
    fn escaped(&self, at: usize, quote: char, line: &str) -> Option<(String, usize)> {
        let inside = at + quote.len_utf8();
        let end = match quote {
            '"' => string_end(&self.text[..inside + line.len()], at).ok()?,
            _ if line.starts_with('\\') && line.get(2..)?.starts_with(quote) => inside + 2 + quote.len_utf8(),
            _ => return None,
        };
        Some((unescape(self.text.get(inside..end - quote.len_utf8())?)?, end))
    }

    /// Enough of the line to find the end of a lexeme in.
    fn line_from(&self, at: usize) -> &str {
        const MAX_LEXEME_BYTES: usize = 10_000;
        let room = &self.text[at..self.text.floor_char_boundary(at + MAX_LEXEME_BYTES)];
        room.split('\n').next().unwrap_or_default()
    }
}

pub(super) fn only_character(text: &str) -> Option<char> {
    text.parse().ok()
}

fn is_name(text: &str) -> bool {
    text.len() > 3
        && text.chars().all(|letter| letter.is_alphabetic() || letter == '_')
        && text.contains(['a', 'e', 'i', 'o', 'u', 'A', 'E', 'I', 'O', 'U'])
}

/// Whether the text holds a range such as `a-z`, and is no hyphenated name.
pub(super) fn has_range(inside: &str) -> bool {
    let characters: Vec<char> = inside.chars().collect();
    let kind = |character: char| {
        (character.is_ascii_lowercase(), character.is_ascii_uppercase(), character.is_ascii_digit())
    };
    let is_range =
        |&[low, dash, high]: &[char; 3]| dash == '-' && low < high && kind(low) == kind(high) && low != ' ';
    let has_word = characters.windows(3).any(|three| three.iter().all(char::is_ascii_lowercase));
    let is_name = has_word && inside.chars().all(|sign| sign.is_alphabetic() || " -_".contains(sign));
    characters.array_windows().any(is_range) && !is_name
}

/// The character of the `#x20` that starts `text`, and its length there.
pub(super) fn hex_character(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("#x")?.split(|digit: char| !digit.is_ascii_hexdigit()).next()?;
    let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    (!text[2 + digits.len()..].starts_with(char::is_alphabetic)).then_some((character, 2 + digits.len()))
}
