//! A grammar file as it is written: one tree that loses nothing, in every notation.
//!
//! The tree has two layers over the same text. [`Tokens`] holds everything but white space, with the comments and the
//! tokens inside actions. The [`Item`](item::Item)s are the rules and declarations. Both survive a syntax error.
//! Each notation has a lexer and a parser that build the tree, and a [`Writer`] that edits its text.

pub(crate) mod ast;
pub(crate) mod blocks;
pub(crate) mod bnf;
mod code;
mod document;
pub(crate) mod item;
mod itemwise;
pub(crate) mod lalrpop;
pub(crate) mod loose;
mod nesting;
mod notation;
mod problem;
pub(crate) mod quoting;
#[cfg(test)]
mod tests;
mod token;
mod tree;
mod writer;
pub(crate) mod yacc;

use calc_lr_base::source::Source;

pub(crate) use document::Document;
pub(crate) use notation::Dialect;
pub use notation::Notation;
pub use problem::SyntaxProblem;
pub(crate) use token::{CodeKind, Token, TokenKind};
pub(crate) use tree::SyntaxTree;
pub(crate) use writer::{LevelChange, Line, Writer};

pub(crate) fn parse(source: &Source, dialect: Dialect) -> SyntaxTree {
    match dialect {
        Dialect::Lalrpop => lalrpop::parse(source),
        Dialect::Yacc => yacc::parse(source.text()),
        Dialect::Strict(notation) => bnf::parse(source.text(), notation),
        Dialect::Loose { is_ebnf } => loose::parse(source, is_ebnf),
    }
}

/// The writer for the notation of `tree`, which was parsed from `source`.
pub(crate) fn writer<'a>(tree: &'a SyntaxTree, source: &'a Source) -> Box<dyn Writer + 'a> {
    let document = Document { tree, source };
    match tree.dialect {
        Dialect::Lalrpop => Box::new(lalrpop::LalrpopWriter(document)),
        Dialect::Yacc => Box::new(yacc::YaccWriter(document)),
        Dialect::Strict(_) | Dialect::Loose { .. } => Box::new(bnf::BnfWriter(document)),
    }
}
