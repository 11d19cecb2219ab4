//! Textbook grammars, and ways to write down what the algorithms make of them.

use super::{Analysis, Item, StateId, TermSet, members};
use crate::model::grammar::{Grammar, Symbol};
use crate::read::testing::{grammar, terms};

/// SLR(1), and neither LR(0) nor LL(1).
pub(crate) const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
/// The same language, in LL(1).
pub(crate) const LL_EXPRESSIONS: &str = "E -> T X\nX -> + T X | ε\nT -> F Y\nY -> * F Y | ε\nF -> ( E ) | id";
/// LALR(1), and not SLR(1).
pub(crate) const ASSIGNMENTS: &str = "S -> L = R | R\nL -> * R | id\nR -> L";
/// LR(1), and not LALR(1).
pub(crate) const NOT_LALR: &str = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c";
pub(crate) const DANGLING_ELSE: &str = "S -> if c S | if c S else S | x";

pub(crate) fn analyse(text: &str) -> Analysis {
    let grammar = grammar(text);
    Analysis::new(&grammar, grammar.starts[0]).unwrap()
}

pub(crate) fn symbol(grammar: &Grammar, name: &str) -> Symbol {
    grammar.find(name).map_or_else(|| Symbol::Term(terms(grammar, name)[0]), Symbol::Nonterm)
}

/// The state of the LR(0) automaton that the symbols of `path` lead to.
pub(crate) fn state_after(analysis: &Analysis, path: &str) -> StateId {
    path.split_whitespace().fold(StateId::new(0), |state, name| {
        analysis.lr0.states[state].target(symbol(&analysis.grammar, name)).unwrap()
    })
}

pub(crate) fn show_item(grammar: &Grammar, item: Item) -> String {
    grammar.show(item.production, Some(item.dot()))
}

/// The names, sorted and between spaces.
pub(crate) fn show_set(grammar: &Grammar, set: &TermSet) -> String {
    let mut names: Vec<&str> = members(set).map(|term| grammar.terminals[term].as_str()).collect();
    names.sort_unstable();
    names.join(" ")
}
