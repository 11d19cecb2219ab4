//! From a grammar's text to the model.

pub(crate) mod ast;
pub(crate) mod bnf;
mod definition;
mod expand;
mod file;
pub(crate) mod lalrpop;
mod nesting;
pub(crate) mod rust_code;
mod text;
mod tokens;

pub use definition::Definition;
#[cfg(fuzzing)]
pub(crate) use definition::read;
pub use file::{Reading, read_file};
