//! Rust identifiers for a grammar's symbols.

use foldhash::{HashMap, HashSet};

/// Each sign, followed by the word for it.
const SIGNS: &str = "+plus -minus *star /slash (open )close [open_bracket ]close_bracket {open_brace }close_brace ,comma .dot \
                     ;semicolon :colon =equals <less >greater !bang ?question ~tilde ^caret &ampersand |bar %percent #hash @at \
                     $dollar 'prime \"quote \\backslash `backtick";

const MAX_NAME_CHARS: usize = 60;

/// The words of a name: `E'` gives `e` and `prime`, and `StmtList` gives `stmt` and `list`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in name.chars().take(MAX_NAME_CHARS) {
        match SIGNS.split(' ').find_map(|sign| sign.strip_prefix(character)) {
            Some(word) => spaced += &format!("_{word}_"),
            None if !character.is_ascii_alphanumeric() => spaced.push('_'),
            None if character.is_ascii_uppercase() && previous.is_ascii_lowercase() => {
                spaced.extend(['_', character]);
            }
            None => spaced.push(character),
        }
        previous = character;
    }
    spaced.split('_').filter(|word| !word.is_empty()).map(str::to_ascii_lowercase).collect()
}

#[derive(Clone)]
pub(super) struct Names {
    taken: HashSet<String>,
    /// The number that each name last got.
    numbers: HashMap<String, usize>,
}

impl Names {
    pub(super) fn new() -> Self {
        let taken = ["Self", "EndOfInput", "NoToken", "check_depth"].map(str::to_owned);
        Self { taken: taken.into_iter().collect(), numbers: HashMap::default() }
    }

    pub(super) fn function(&mut self, name: &str) -> String {
        self.unique([vec!["parse".into()], words(name)].concat().join("_"))
    }

    /// It always holds `_`, so it is no keyword.
    pub(super) fn variable(&mut self, symbol: &str, attribute: &str) -> String {
        let part = |name: &str, otherwise: &str| {
            let joined = words(name).join("_");
            if joined.starts_with(char::is_alphabetic) { joined } else { otherwise.into() }
        };
        self.unique(format!("{}_{}", part(symbol, "symbol"), part(attribute, "value")))
    }

    pub(super) fn variant(&mut self, name: &str) -> String {
        let joined: String =
            words(name).iter().map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect();
        self.unique(if joined.starts_with(char::is_alphabetic) { joined } else { format!("Token{joined}") })
    }

    fn unique(&mut self, name: String) -> String {
        let number = self.numbers.entry(name.clone()).or_insert(1);
        let mut candidate = name.clone();
        while !self.taken.insert(candidate.clone()) {
            *number += 1;
            candidate = format!("{name}{number}");
        }
        candidate
    }
}
