//! From a grammar's text to the model.

pub(crate) mod ast;
pub(crate) mod bnf;
mod choice;
mod definition;
mod draft;
mod expand;
mod file;
pub(crate) mod lalrpop;
mod lookalikes;
mod loose;
pub(crate) mod marks;
mod nesting;
pub(crate) mod rust_code;
mod text;
mod tokens;
pub(crate) mod yacc;

pub use definition::Definition;
pub(crate) use definition::Syntax;
pub(crate) use draft::Draft;
pub use file::{Options, Reading, Requested, read_file};
pub(crate) use file::{is_plainly_strict, read_edited};
