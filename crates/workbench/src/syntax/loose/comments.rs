//! Tells a comment from signs that are terminals.

use foldhash::HashSet;

use super::lexemes::hex_character;
use crate::syntax::quoting::is_word_character;

/// Each opener, with its closer, and whether it is a comment only at the start of a line.
const KINDS: [(&str, &str, bool); 7] = [
    ("/*", "*/", false),
    ("(*", "*)", false),
    ("//", "\n", false),
    ("-- ", "\n", true),
    ("% ", "\n", true),
    ("; ", "\n", true),
    (";;", "\n", true),
];
/// Common names of terminals, which are no sign of prose.
const TOKEN_NAMES: [&str; 8] = ["num", "int", "number", "ident", "name", "text", "char", "string"];

pub(super) struct Comments<'a> {
    text: &'a str,
    /// The words of the heads.
    names: HashSet<&'a str>,
    /// For each kind, whether some line starts with its opener.
    is_usual: [bool; KINDS.len()],
    /// For each kind, the offset of its last closer.
    last_closer: [Option<usize>; KINDS.len()],
    has_action_symbols: bool,
}

impl<'a> Comments<'a> {
    pub(super) fn new(text: &'a str, heads: impl Iterator<Item = &'a str>) -> Self {
        let names: HashSet<&str> = heads.flat_map(words_of).collect();
        Self {
            text,
            has_action_symbols: text.lines().filter(|line| has_action_symbol(line, &names)).nth(1).is_some(),
            names,
            is_usual: KINDS.map(|(opener, ..)| text.lines().any(|line| line.starts_with(opener))),
            last_closer: KINDS.map(|(_, closer, _)| text.rfind(closer)),
        }
    }

    /// The end of a `#name` at `at`, in a file that marks its actions so.
    pub(super) fn action_symbol(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        if !self.has_action_symbols || hex_character(rest).is_some() {
            return None;
        }
        let name = rest.strip_prefix('#')?;
        let length = name.find(|sign| !is_word_character(sign) && sign != '-').unwrap_or(name.len());
        name.starts_with(char::is_alphabetic).then_some(at + 1 + length)
    }

    /// If a comment starts at `at`: the length of its opener, and its end. `line` is what precedes it there.
    pub(super) fn at(&self, at: usize, line: &str) -> Option<(usize, usize)> {
        let rest = &self.text[at..];
        let kind = KINDS.iter().position(|(opener, ..)| rest.starts_with(opener))?;
        let (opener, closer, _) = KINDS[kind];
        let after = &rest[opener.len()..];
        let closer_length = if closer == "\n" { 0 } else { closer.len() };
        let is_closed =
            closer == "\n" || self.last_closer[kind].is_some_and(|last| last >= at + opener.len());
        if !is_closed || !self.is_comment(kind, line, after) {
            return None;
        }
        let length = opener.len() + after.find(closer).unwrap_or(after.len()) + closer_length;
        Some((opener.trim_end().len(), at + length))
    }

    /// Whether the opener between `line` and `after` starts a comment, and is no terminal.
    fn is_comment(&self, kind: usize, line: &str, after: &str) -> bool {
        // The text near the opener shows what it is, and a line may hold very many openers.
        const MAX_JUDGED_BYTES: usize = 400;
        let (_, closer, needs_line_start) = KINDS[kind];
        let line = &line[line.ceil_char_boundary(line.len().saturating_sub(MAX_JUDGED_BYTES))..];
        let inside =
            after[..after.floor_char_boundary(MAX_JUDGED_BYTES)].split(closer).next().unwrap_or_default();
        let mut words = words_of(inside).filter(|word| !self.names.contains(word)).peekable();
        let has_words = words.peek().is_some();
        if needs_line_start {
            return line.is_empty() && has_words;
        }
        let code = line.trim_end();
        let is_prose = words.any(|word| word.len() > 2 && !TOKEN_NAMES.contains(&word));
        // Signs that are terminals have symbols between them, and no line end.
        if inside.contains('\n') {
            return code.is_empty() || is_prose && !inside.contains("->");
        }
        let is_set_off =
            code.is_empty() || line.ends_with('\t') || line.ends_with("  ") || code.ends_with([';', '.']);
        let is_whole_line = closer == "\n" && code.is_empty() && !inside.contains('|');
        is_prose
            || self.is_usual[kind]
            || line.contains(['"', '“'])
            || is_set_off && has_words
            || is_whole_line
    }
}

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|sign| !is_word_character(sign)).filter(|word| !word.is_empty())
}

/// Whether a rule goes on after a `#name`: what follows is rules and signs, and no sentence.
fn has_action_symbol(line: &str, names: &HashSet<&str>) -> bool {
    let Some((code, rest)) = line.split_once(" #") else { return false };
    let after = rest.split_whitespace().skip(1).filter(|symbol| !symbol.starts_with('#'));
    let words: Vec<&str> = after.flat_map(words_of).collect();
    let rules = words.iter().filter(|word| names.contains(*word)).count();
    !code.trim().is_empty()
        && rest.starts_with(char::is_alphabetic)
        && hex_character(&line[code.len() + 1..]).is_none()
        && 3 * rules > 2 * words.len()
}
