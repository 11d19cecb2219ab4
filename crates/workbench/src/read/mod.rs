//! From a grammar's text to the model.

pub(crate) mod block_marks;
pub(crate) mod bnf;
mod definition;
mod detect;
mod draft;
mod expand;
mod file;
pub(crate) mod lalrpop;
mod lookalikes;
pub(crate) mod marks;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod text;
pub(crate) mod tokens;
pub(crate) mod yacc;

pub use definition::Definition;
pub(crate) use definition::Syntax;
pub(crate) use draft::Draft;
pub use file::{Options, Reading, Requested, read_file};
pub(crate) use file::{is_plainly_strict, read_edited};
