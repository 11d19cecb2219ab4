//! Which terminal of one grammar is which of another.

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use crate::model::grammar::{Grammar, TermId};
use crate::tokens::scanner::Scanner;
use crate::tokens::words::Words;

pub(super) struct Alphabets {
    /// For each side's terminals, their partners on the other side.
    partners: [IndexVec<TermId, Option<TermId>>; 2],
}

impl Alphabets {
    /// Pairs terminals by what they match, then by name or alias, and last by how an example is lexed.
    pub(super) fn new(grammars: [&Grammar; 2]) -> Self {
        let partners = grammars.map(|grammar| index_vec![None; grammar.terminals.len()]);
        let mut alphabets = Self { partners };
        alphabets.pair(grammars.map(Grammar::end));
        alphabets.pair_by_key(grammars.map(patterns));
        alphabets.pair_by_key(grammars.map(names));
        alphabets.pair_by_key(grammars.map(texts));
        alphabets.pair_by_example(grammars);
        alphabets
    }

    pub(super) fn partner(&self, side: usize, term: TermId) -> Option<TermId> {
        self.partners[side][term]
    }

    /// The sentence in the other side's terminals, if it has them all.
    pub(super) fn translate(&self, side: usize, sentence: &[TermId]) -> Option<Vec<TermId>> {
        sentence.iter().map(|&term| self.partner(side, term)).collect()
    }

    /// Does nothing if either has a partner already.
    fn pair(&mut self, [one, other]: [TermId; 2]) {
        if self.partner(0, one).is_none() && self.partner(1, other).is_none() {
            self.partners[0][one] = Some(other);
            self.partners[1][other] = Some(one);
        }
    }

    /// Among terminals with the same key, the first one is taken.
    fn pair_by_key(&mut self, [firsts, seconds]: [Vec<(String, TermId)>; 2]) {
        let mut unpaired = HashMap::default();
        for (key, term) in seconds {
            if self.partner(1, term).is_none() {
                unpaired.entry(key).or_insert(term);
            }
        }
        for (key, term) in firsts {
            if let Some(&other) = unpaired.get(&key) {
                self.pair([term, other]);
            }
        }
    }

    /// Pairs two patterns if the second grammar lexes an example of the first as that one token.
    fn pair_by_example(&mut self, [first, second]: [&Grammar; 2]) {
        let mut unpaired = first.used_terminals();
        unpaired.retain(|&term| self.partner(0, term).is_none() && first.lexicon.spelling(term).is_none());
        if unpaired.is_empty() {
            return;
        }
        let [Ok(_), Ok(mut scanner)] = [first, second].map(Scanner::new) else { return };
        let examples = Words::new(first);
        for term in unpaired {
            if let Ok([token, _end]) = scanner.scan(examples.of(term)).as_deref()
                && let Some(other) = token.terminal
                && second.lexicon.spelling(other).is_none()
            {
                self.pair([term, other]);
            }
        }
    }

    /// The first grammar's terminals that do not match the same text as their partners, though both have a lexer.
    pub(super) fn unlike(&self, grammars: [&Grammar; 2]) -> Vec<TermId> {
        let [firsts, seconds] = grammars.map(|grammar| {
            let mut by_term: HashMap<TermId, Vec<String>> = HashMap::default();
            for (pattern, term) in patterns(grammar) {
                by_term.entry(term).or_default().push(pattern);
            }
            by_term
        });
        let differs = |&term: &TermId| {
            let Some(other) = self.partner(0, term) else { return false };
            matches!((firsts.get(&term), seconds.get(&other)), (Some(own), Some(theirs)) if own != theirs)
        };
        grammars[0].used_terminals().into_iter().filter(differs).collect()
    }
}

/// What each terminal matches, in a normal form.
fn patterns(grammar: &Grammar) -> Vec<(String, TermId)> {
    let rules = grammar.lexicon.rules.iter();
    rules.filter_map(|rule| Some((rule.matcher.hir().to_string(), rule.terminal?))).collect()
}

fn names(grammar: &Grammar) -> Vec<(String, TermId)> {
    grammar.terminals.iter_enumerated().map(|(term, name)| (name.clone(), term)).collect()
}

/// Every way to write each terminal.
fn texts(grammar: &Grammar) -> Vec<(String, TermId)> {
    let spellings = grammar
        .lexicon
        .rules
        .iter()
        .filter_map(|rule| Some((rule.matcher.spelling()?.to_owned(), rule.terminal?)));
    let keys = grammar.lexicon.keys.iter_enumerated().map(|(term, key)| (key.name(), term));
    spellings.chain(grammar.lexicon.aliases.iter().cloned()).chain(keys).collect()
}
