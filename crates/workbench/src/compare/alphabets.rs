//! Which terminal of one grammar is which of another.

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use crate::model::grammar::{Grammar, TermId};
use crate::model::lexicon::Matcher;
use crate::tokens::scanner::Scanner;
use crate::tokens::words::Words;

/// For each grammar's terminals, their partners in the other.
pub(super) struct Alphabets(pub(super) [IndexVec<TermId, Option<TermId>>; 2]);

/// Something that two terminals can have in common.
type Marks = fn(&Grammar) -> Vec<(String, TermId)>;

impl Alphabets {
    /// By what they match, then by name or alias, and last by how the other grammar lexes an example.
    pub(super) fn new(grammars: [&Grammar; 2]) -> Self {
        let mut alphabets = Self(grammars.map(|grammar| index_vec![None; grammar.terminals.len()]));
        alphabets.pair(grammars.map(Grammar::end));
        for marks in [matchers as Marks, names, texts] {
            let theirs: HashMap<String, TermId> = marks(grammars[1])
                .into_iter()
                .rev()
                .filter(|mark| alphabets.0[1][mark.1].is_none())
                .collect();
            for (mark, term) in marks(grammars[0]) {
                theirs.get(&mark).into_iter().for_each(|&other| alphabets.pair([term, other]));
            }
        }
        let lone: Vec<TermId> =
            grammars[0].used_terminals().into_iter().filter(|&term| alphabets.0[0][term].is_none()).collect();
        if !lone.is_empty()
            && let [Ok(_), Ok(mut scanner)] = grammars.map(Scanner::new)
        {
            let words = Words::new(grammars[0]);
            for term in lone.into_iter().filter(|&term| grammars[0].lexicon.spelling(term).is_none()) {
                if let Ok([token, _]) = scanner.scan(words.of(term)).as_deref()
                    && let Some(other) =
                        token.terminal.filter(|&other| grammars[1].lexicon.spelling(other).is_none())
                {
                    alphabets.pair([term, other]);
                }
            }
        }
        alphabets
    }

    fn pair(&mut self, [one, other]: [TermId; 2]) {
        if self.0[0][one].is_none() && self.0[1][other].is_none() {
            (self.0[0][one], self.0[1][other]) = (Some(other), Some(one));
        }
    }

    /// The first grammar's terminals that do not match the same text as their partners, though both have a lexer.
    pub(super) fn unlike(&self, grammars: [&Grammar; 2]) -> Vec<TermId> {
        let [own, theirs] = grammars.map(|grammar| {
            let mut patterns: HashMap<TermId, Vec<String>> = HashMap::default();
            matchers(grammar)
                .into_iter()
                .for_each(|(pattern, term)| patterns.entry(term).or_default().push(pattern));
            patterns
        });
        let differs = |term: &TermId| {
            own.get(term)
                .zip(self.0[0][*term].and_then(|other| theirs.get(&other)))
                .is_some_and(|(one, other)| one != other)
        };
        grammars[0].used_terminals().into_iter().filter(differs).collect()
    }
}

fn matchers(grammar: &Grammar) -> Vec<(String, TermId)> {
    let normal = |matcher: &Matcher| matcher.hir().to_string();
    grammar.lexicon.rules.iter().filter_map(|rule| Some((normal(&rule.matcher), rule.terminal?))).collect()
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
