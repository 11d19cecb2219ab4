//! The syntax of yacc files.

pub(crate) mod code;
pub(crate) mod items;
pub(crate) mod lexer;
