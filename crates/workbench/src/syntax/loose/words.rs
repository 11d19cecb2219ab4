//! Takes apart a word in which symbols have no space between them: `aSb`, `TE'`, `ifEthenS`.

use foldhash::HashSet;

use super::lexemes::only_character;

/// Terminals of several letters that people write even where every other has one.
const USUAL_WORDS: [&str; 32] = [
    "begin", "else", "epsilon", "false", "float", "ident", "number", "print", "real", "then", "true",
    "while", "char", "bool", "and", "end", "eps", "for", "int", "let", "lit", "mod", "not", "num", "var",
    "div", "do", "id", "if", "op", "or", "fi",
];

pub(super) struct Splitter<'a> {
    heads: &'a HashSet<String>,
    /// No alternative has a space between two words, and some word holds a rule's name.
    is_compact: bool,
    /// The terminals of one character that stand alone, or beside a rule's name.
    letters: HashSet<char>,
    /// Some letter stands directly beside a rule's name.
    has_letters_beside_rules: bool,
}

impl<'a> Splitter<'a> {
    pub(super) fn new<'w>(
        heads: &'a HashSet<String>,
        words: impl Iterator<Item = &'w str> + Clone,
        has_spaces: bool,
    ) -> Self {
        let letter = |word: &str| if heads.contains(word) { None } else { only_character(word) };
        let letters = words.clone().filter_map(letter).collect();
        let mut splitter = Self { heads, is_compact: !has_spaces, letters, has_letters_beside_rules: false };
        let parts: Vec<Vec<&str>> = words.filter_map(|word| splitter.split_at_rules(word)).collect();
        let beside: Vec<char> = parts.iter().flatten().filter_map(|part| letter(part)).collect();
        splitter.has_letters_beside_rules = !beside.is_empty();
        splitter.letters.extend(beside);
        let has_short_heads = heads.len() > 1 && heads.iter().all(|head| is_short_name(head));
        splitter.is_compact &= !parts.is_empty() || has_short_heads && splitter.letters.len() > 1;
        splitter
    }

    /// The symbols of a word, in order.
    pub(super) fn split<'w>(&self, word: &'w str) -> Vec<&'w str> {
        if let Some(parts) = self.split_at_rules(word) {
            return parts;
        }
        let is_spelt_out =
            self.has_letters_beside_rules && word.chars().all(|letter| self.letters.contains(&letter));
        let is_run_together = self.is_compact && !looks_like_word(word) && !word.contains(['_', '-']);
        if (is_spelt_out || is_run_together) && !self.is_known(word) { letters_of(word) } else { vec![word] }
    }

    fn is_known(&self, word: &str) -> bool {
        self.heads.contains(word) || USUAL_WORDS.contains(&word.to_lowercase().as_str())
    }

    /// `None` unless the word holds a rule's name, and something more.
    fn split_at_rules<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        if self.is_known(word) || word.contains(['_', '-']) {
            return None;
        }
        let (mut parts, mut rules) = (Vec::new(), 0);
        let mut rest = word;
        while !rest.is_empty() {
            let length = if let Some(length) = self.rule_at(rest) {
                rules += 1;
                parts.push(&rest[..length]);
                length
            } else {
                let first = rest.ceil_char_boundary(1);
                let length =
                    rest[first..].find(char::is_uppercase).map_or(rest.len(), |length| first + length);
                parts.extend(self.terminals(&rest[..length])?);
                length
            };
            rest = &rest[length..];
        }
        // `Term` is a word, although `T` is a rule.
        let is_capitalised = rules == 1
            && self.heads.contains(parts[0])
            && word.len() > 3
            && looks_like_word(&word.to_lowercase());
        (rules > 0 && parts.len() > 1 && !is_capitalised).then_some(parts)
    }

    /// The length of the longest name of a rule that starts `text` with a capital.
    fn rule_at(&self, text: &str) -> Option<usize> {
        const MAX_GLUED_NAME_BYTES: usize = 24;
        let is_name = |&length: &usize| {
            text.get(..length).is_some_and(|name| self.heads.contains(name))
                && !text[length..].starts_with('\'')
        };
        let length = (1..=text.len().min(MAX_GLUED_NAME_BYTES)).rev().find(is_name)?;
        let (name, rest) = text.split_at(length);
        // `Exprs` and `NounPhrase` are names of their own, unless all is run together.
        let stands_apart = is_short_name(name) || self.is_compact && !rest.starts_with(char::is_lowercase);
        (name.starts_with(char::is_uppercase) && stands_apart).then_some(length)
    }

    /// The terminals in a run of text between the names of rules. `None` if it is rather part of a name.
    fn terminals<'w>(&self, mut run: &'w str) -> Option<Vec<&'w str>> {
        const MAX_RUN_BYTES: usize = 200;
        if run.len() > MAX_RUN_BYTES {
            return None;
        }
        let mut parts = Vec::new();
        while !run.is_empty() {
            let usual = USUAL_WORDS.into_iter().find(|usual| run.starts_with(usual)).map(str::len);
            let is_letter = !run.starts_with('\'')
                && (self.is_compact || !run.starts_with(char::is_uppercase) && !looks_like_word(run));
            if usual.is_none() && !is_letter {
                return None;
            }
            let (part, rest) = run.split_at(usual.unwrap_or(run.ceil_char_boundary(1)));
            parts.push(part);
            run = rest;
        }
        let has_undefined = parts.iter().any(|part| part.starts_with(char::is_uppercase));
        let are_letters = parts.iter().all(|part| part.len() == 1);
        let has_small_letters = || self.letters.iter().any(|letter| letter.is_lowercase());
        (!has_undefined || are_letters && has_small_letters()).then_some(parts)
    }
}

/// `E`, `T'` or `A1`.
fn is_short_name(name: &str) -> bool {
    name.chars().skip(1).all(|rest| rest == '\'' || rest.is_numeric())
}

/// `digit` does, and `abc`, `aab` and `xyz` do not.
fn looks_like_word(text: &str) -> bool {
    let is_mixed = text.chars().skip(1).any(char::is_uppercase) && text.contains(char::is_lowercase);
    let text = text.to_lowercase();
    text.len() > 2
        && !is_mixed
        && text.contains(['a', 'e', 'i', 'o', 'u'])
        && !text.chars().all(|letter| ('a'..='h').contains(&letter) || letter.is_ascii_digit())
}

/// A prime stays with its letter.
fn letters_of(word: &str) -> Vec<&str> {
    let starts: Vec<usize> =
        word.match_indices(|letter| letter != '\'').map(|(at, _)| at).chain([word.len()]).collect();
    starts.array_windows().map(|&[start, end]| &word[start..end]).collect()
}
