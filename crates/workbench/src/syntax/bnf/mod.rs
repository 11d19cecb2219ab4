//! The syntax of bnf files.

pub(crate) mod lexer;
