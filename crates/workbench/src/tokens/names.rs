//! Input for a grammar whose lexer is elsewhere: the names of its terminals.

use foldhash::HashMap;

use crate::model::grammar::{Grammar, Notation, TermId};
use crate::syntax::rust_code::is_word_character;

pub(super) struct Names<'g> {
    terms: HashMap<&'g str, TermId>,
    /// For Yacc, where `(NUM+NUM)` needs no spaces: the length of the longest name.
    longest: Option<usize>,
}

impl<'g> Names<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let is_yacc = grammar.notation == Notation::Yacc;
        let own = grammar.terminals.iter_enumerated().map(|(term, name)| (name.as_str(), term));
        let own =
            own.filter(|&(_, term)| term != grammar.end() && (is_yacc || Some(term) != grammar.recovery));
        let (ends, aliases): (Vec<_>, Vec<_>) = grammar
            .lexicon
            .aliases
            .iter()
            .rev()
            .map(|(alias, term)| (alias.as_str(), *term))
            .partition(|alias| alias.1 == grammar.end());
        // Of two that are spelt alike, the later stays.
        let terms: HashMap<_, _> = aliases.into_iter().chain(own).chain(ends).collect();
        Self { longest: terms.keys().map(|name| name.len()).max().filter(|_| is_yacc), terms }
    }

    /// The token that a line end is, if the grammar has `'\n'` and `text` never spells it out.
    pub(super) fn line_end(&self, text: &str) -> Option<TermId> {
        self.terms.get("\n").copied().filter(|_| self.longest.is_some() && !text.contains("\\n"))
    }

    /// The length of the name that starts `rest`, and its terminal if it has one.
    pub(super) fn first_in(&self, rest: &str) -> (usize, Option<TermId>) {
        let find = |name: &str| self.terms.get(name).copied();
        let word = || rest.split(char::is_whitespace).next().unwrap_or(rest);
        // A name with a space in it is typed in quotes; any other may be.
        let quoted = || {
            let inside = rest.strip_prefix('"')?.split_once('"')?.0;
            Some((inside.len() + 2, find(inside)?))
        };
        let found = match self.longest {
            Some(longest) => {
                let splits_word = |end: usize| {
                    rest[..end].ends_with(is_word_character) && rest[end..].starts_with(is_word_character)
                };
                let is_one_piece =
                    |end: usize| rest.starts_with(['"', '\'']) || !rest[..end].contains(char::is_whitespace);
                let mut ends = (1..=longest.min(rest.len())).rev().filter(|&end| rest.is_char_boundary(end));
                ends.find_map(|end| {
                    Some((
                        end,
                        find(&rest[..end])
                            .filter(|_| (end == 1 || !splits_word(end)) && is_one_piece(end))?,
                    ))
                })
                .filter(|&(end, _)| !splits_word(end) || self.is_spelt_out(rest))
            }
            None => {
                find(word()).or_else(|| find(&format!("\"{}\"", word()))).map(|term| (word().len(), term))
            }
        };
        let found = found.or_else(quoted);
        let unknown = || match self.longest {
            Some(_) => rest
                .find(|sign| !is_word_character(sign))
                .unwrap_or(rest.len())
                .max(rest.ceil_char_boundary(1)),
            None => word().len(),
        };
        (found.map_or_else(unknown, |found| found.0), found.map(|found| found.1))
    }

    /// Whether the letters that start `text` are each a token, as in `aab`.
    fn is_spelt_out(&self, text: &str) -> bool {
        const MOST_CHECKED: usize = 40;
        let mut letters = text
            .matches(|_| true)
            .take(MOST_CHECKED)
            .take_while(|letter| letter.starts_with(is_word_character));
        letters.all(|letter| self.terms.contains_key(letter))
    }
}
