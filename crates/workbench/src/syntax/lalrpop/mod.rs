//! The syntax of lalrpop files.

pub(crate) mod items;
pub(crate) mod lexer;
pub(crate) mod recovery;
pub(crate) mod syntax_errors;
