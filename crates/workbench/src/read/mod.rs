//! From a grammar's text to the model.

pub(crate) mod ast;
mod bnf;
pub(crate) mod bnf_lexer;
mod definition;
mod expand;
mod file;
mod lalrpop;
pub(crate) mod lalrpop_lexer;
mod nesting;
mod precedence;
mod resolve;
pub(crate) mod rust_code;
mod text;
mod tokens;

pub use definition::Definition;
#[cfg(fuzzing)]
pub(crate) use definition::read;
pub use file::{Reading, read_file};
