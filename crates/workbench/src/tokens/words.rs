//! One ordinary word for each terminal, to write examples in.

use index_vec::IndexVec;

use super::scanner::Scanner;
use super::spelling::Speller;
use crate::model::grammar::{Grammar, TermId};
use crate::model::lexicon::Key;

/// The first of these that a pattern matches is its word.
const USUAL: [&str; 22] = [
    "x", "name", "1", "42", "1.5", "X", "Name", "a", "foo", "\"text\"", "'a'", "'text'", "0x1F", "0b1", "'a",
    "_x", "$x", "@x", "#x", ":x", "1e3", "0",
];

pub(crate) struct Words(IndexVec<TermId, String>);

impl Words {
    /// Each word reads back as its terminal, if any text does.
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let mut words: IndexVec<TermId, String> =
            grammar.terminals.indices().map(|term| grammar.typed(term)).collect();
        let Ok(scanner) = Scanner::new(grammar) else { return Self(words) };
        let mut speller = Speller::without_samples(scanner);
        for rule in grammar.lexicon.rules.iter().rev() {
            let Some(term) = rule.terminal else { continue };
            // A name such as `id` is its own best example. `Number` or `STRING` would pass for a name.
            let is_plain = |name: &&str| {
                !name.contains(char::is_uppercase) && !matches!(grammar.lexicon.keys[term], Key::Pattern(_))
            };
            let own = Some(grammar.terminals[term].as_str()).filter(is_plain);
            let usual = own
                .into_iter()
                .chain(rule.matcher.spelling())
                .chain(USUAL)
                .find(|word| speller.reads_as(word, &[term]));
            let word = usual
                .map(str::to_owned)
                .or_else(|| speller.samples_of(rule).into_iter().min_by_key(String::len));
            if let Some(word) = word.filter(|word| !word.trim().is_empty() && !word.contains('\n')) {
                words[term] = word;
            }
        }
        Self(words)
    }

    pub(crate) fn of(&self, term: TermId) -> &str {
        &self.0[term]
    }

    pub(crate) fn sentence(&self, terms: &[TermId]) -> String {
        terms.iter().map(|&term| self.of(term)).collect::<Vec<_>>().join(" ")
    }
}
