//! Input for a grammar whose lexer is elsewhere: the names of its terminals.

use foldhash::HashMap;

use crate::model::grammar::{Grammar, Notation, TermId};
use crate::syntax::quoting::is_word_character;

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
        let aliases = grammar.lexicon.aliases.iter().rev().map(|(alias, term)| (alias.as_str(), *term));
        let (of_end, of_others): (Vec<_>, Vec<_>) = aliases.partition(|&(_, term)| term == grammar.end());
        // Of two that are spelt alike, the later stays.
        let terms: HashMap<_, _> = of_others.into_iter().chain(own).chain(of_end).collect();
        let longest = if is_yacc { terms.keys().map(|name| name.len()).max() } else { None };
        Self { terms, longest }
    }

    /// The token that a line end is, if the grammar has `'\n'` and `text` never spells it out.
    pub(super) fn line_end(&self, text: &str) -> Option<TermId> {
        if self.longest.is_none() || text.contains("\\n") { None } else { self.find("\n") }
    }

    fn find(&self, name: &str) -> Option<TermId> {
        self.terms.get(name).copied()
    }

    /// The length and the terminal of the name that starts `rest`.
    pub(super) fn name_at_start(&self, rest: &str) -> Option<(usize, TermId)> {
        let bare = match self.longest {
            Some(longest) => self.longest_name(rest, longest),
            None => {
                let word = first_word(rest);
                self.find(word).or_else(|| self.find(&format!("\"{word}\""))).map(|term| (word.len(), term))
            }
        };
        // A name with a space in it is typed in quotes; any other may be.
        bare.or_else(|| {
            let (inside, _) = rest.strip_prefix('"')?.split_once('"')?;
            Some((inside.len() + 2, self.find(inside)?))
        })
    }

    /// How much of `rest`, which starts with no name, to report.
    pub(super) fn unknown_length(&self, rest: &str) -> usize {
        if self.longest.is_none() {
            return first_word(rest).len();
        }
        let word = rest.find(|sign| !is_word_character(sign)).unwrap_or(rest.len());
        word.max(rest.ceil_char_boundary(1))
    }

    /// A name ends inside a word only if it is one letter, and the word is spelt out in tokens.
    fn longest_name(&self, rest: &str, longest: usize) -> Option<(usize, TermId)> {
        let splits_word = |end: usize| {
            rest[..end].ends_with(is_word_character) && rest[end..].starts_with(is_word_character)
        };
        let is_quoted = rest.starts_with(['"', '\'']);
        for end in (1..=longest.min(rest.len())).rev().filter(|&end| rest.is_char_boundary(end)) {
            if let Some(term) = self.find(&rest[..end])
                && (is_quoted || !rest[..end].contains(char::is_whitespace))
                && (!splits_word(end) || (end == 1 && self.is_spelt_out(rest)))
            {
                return Some((end, term));
            }
        }
        None
    }

    /// Whether the letters that start `text` are each a token, as in `aab`.
    fn is_spelt_out(&self, text: &str) -> bool {
        const MAX_CHECKED: usize = 40;
        let mut letters = text.chars().take(MAX_CHECKED).take_while(|&letter| is_word_character(letter));
        letters.all(|letter| self.find(letter.encode_utf8(&mut [0; 4])).is_some())
    }
}

fn first_word(text: &str) -> &str {
    text.split(char::is_whitespace).next().unwrap_or(text)
}
