//! Grammars for unit tests.

use calc_lr_base::source::Source;

use super::{Options, read_file};
use crate::model::grammar::{Grammar, TermId};

/// `text` is BNF, with no error.
pub(crate) fn grammar(text: &str) -> Grammar {
    let source = Source::new("test.bnf", text).unwrap();
    read_file(&source, &Options::default()).definition.unwrap().bottom_up
}

/// The terminals with these names, which stand between spaces.
pub(crate) fn terms(grammar: &Grammar, names: &str) -> Vec<TermId> {
    names.split_whitespace().map(|name| grammar.terminals.position(|own| own == name).unwrap()).collect()
}
