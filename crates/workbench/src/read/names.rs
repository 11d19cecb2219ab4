//! Says which symbol a term of the syntax tree stands for. It is the readers' own resolution, for an editor, and so
//! also takes the items that have syntax errors.

use calc_lr_base::source::Source;

use super::{bnf, yacc};
use crate::model::lexicon::Key;
use crate::syntax::ast::Term;
use crate::syntax::{Dialect, SyntaxTree};

pub(crate) enum Names {
    /// Each symbol has one spelling.
    Lalrpop,
    Yacc(Box<yacc::Symbols>),
    Bnf(bnf::Symbols),
}

impl Names {
    pub(crate) fn new(tree: &SyntaxTree, source: &Source) -> Self {
        let items = tree.items.iter();
        match tree.dialect {
            Dialect::Lalrpop => Self::Lalrpop,
            Dialect::Yacc => Self::Yacc(Box::new(yacc::Symbols::new(items, tree.is_for_grmtools))),
            Dialect::Strict(_) | Dialect::Loose { .. } => {
                Self::Bnf(bnf::Symbols::new(items, tree.dialect, source))
            }
        }
    }

    /// `None` for a term that names no symbol, such as a group.
    pub(crate) fn key(&mut self, term: &Term) -> Option<Key> {
        match (self, term.name()) {
            (Self::Yacc(symbols), _) if term.text().is_some() => Key::of(&symbols.resolve(term).kind),
            (Self::Bnf(symbols), Some(name)) => Key::of(&symbols.classify(name)),
            (_, Some(name)) => Some(Key::Name(name.to_owned())),
            (_, None) => Key::of(&term.kind).filter(|key| *key != Key::Recovery),
        }
    }
}
