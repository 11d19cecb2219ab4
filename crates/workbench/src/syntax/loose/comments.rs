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
const TOKEN_NAMES: [&str; 8] = ["num", "int", "number", "ident", "name", "text", "char", "string"];

pub(super) struct Comments<'a> {
    text: &'a str,
    /// The words of the heads.
    names: HashSet<&'a str>,
    /// For each kind: whether some line starts with one, and where the last closer is.
    is_usual: [bool; KINDS.len()],
    last_closer: [Option<usize>; KINDS.len()],
    has_action_symbols: bool,
}

impl<'a> Comments<'a> {
    pub(super) fn new(text: &'a str, heads: impl Iterator<Item = &'a str>) -> Self {
        let names: HashSet<&str> =
            heads.flat_map(|head| head.split(|sign| !is_word_character(sign))).collect();
        Self {
            text,
            has_action_symbols: text.lines().filter(|line| has_action_symbol(line, &names)).nth(1).is_some(),
            names,
            is_usual: KINDS.map(|kind| text.lines().any(|line| line.starts_with(kind.0))),
            last_closer: KINDS.map(|kind| text.rfind(kind.1)),
        }
    }

    /// The end of a `#name` at `at`, in a file that marks its actions so.
    pub(super) fn action_symbol(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        let name =
            rest.strip_prefix('#').filter(|_| self.has_action_symbols && hex_character(rest).is_none())?;
        let length = name.find(|sign| !is_word_character(sign) && sign != '-').unwrap_or(name.len());
        name.starts_with(char::is_alphabetic).then_some(at + 1 + length)
    }

    /// If a comment starts at `at`: the length of its opener, and its end. `line` is what precedes it there.
    pub(super) fn at(&self, at: usize, line: &str) -> Option<(usize, usize)> {
        let rest = &self.text[at..];
        let kind = KINDS.iter().position(|kind| rest.starts_with(kind.0))?;
        let (opener, closer, needs_line) = KINDS[kind];
        (closer == "\n" || self.last_closer[kind].is_some_and(|last| last >= at + opener.len()))
            .then_some(())?;
        // The text near the opener shows what it is, and a line may hold very many openers.
        const MOST_JUDGED: usize = 400;
        let line = &line[line.ceil_char_boundary(line.len().saturating_sub(MOST_JUDGED))..];
        let after = &rest[opener.len()..];
        let inside = after[..after.floor_char_boundary(MOST_JUDGED)].split(closer).next()?;
        let code = line.trim_end();
        let words = || {
            inside
                .split(|sign| !is_word_character(sign))
                .filter(|word| !word.is_empty() && !self.names.contains(word))
        };
        let is_prose = words().any(|word| word.len() > 2 && !TOKEN_NAMES.contains(&word));
        let is_set_off =
            code.is_empty() || line.ends_with(['\t']) || line.ends_with("  ") || code.ends_with([';', '.']);
        let is_comment = match needs_line {
            true => line.is_empty() && words().next().is_some(),
            // Signs that are terminals have symbols between them, and no line end.
            false if closer != "\n" && inside.contains('\n') => {
                line.trim().is_empty() || is_prose && !inside.contains("->")
            }
            false => {
                is_prose
                    || self.is_usual[kind]
                    || line.contains(['"', '“'])
                    || is_set_off
                        && (words().next().is_some()
                            || closer == "\n" && !inside.contains('|') && code.is_empty())
            }
        };
        let length = is_comment.then(|| opener.len() + after.find(closer).unwrap_or(after.len()))?;
        Some((opener.trim_end().len(), at + length + if closer == "\n" { 0 } else { closer.len() }))
    }
}

/// Whether a rule goes on after a `#name`: what follows is rules and signs, and no sentence.
fn has_action_symbol(line: &str, names: &HashSet<&str>) -> bool {
    let Some((code, rest)) = line.split_once(" #") else { return false };
    let after = rest.split_whitespace().skip(1).filter(|symbol| !symbol.starts_with('#'));
    let words: Vec<&str> = after
        .flat_map(|symbol| symbol.split(|sign| !is_word_character(sign)))
        .filter(|word| !word.is_empty())
        .collect();
    let rules = words.iter().filter(|word| names.contains(*word)).count();
    !code.trim().is_empty()
        && rest.starts_with(char::is_alphabetic)
        && hex_character(&line[code.len() + 1..]).is_none()
        && 3 * rules > 2 * words.len()
}
