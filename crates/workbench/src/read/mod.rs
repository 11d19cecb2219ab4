//! From a syntax tree to the model: names are resolved, and macros and repetitions are expanded.

pub(crate) mod bnf;
mod definition;
mod detect;
mod expand;
mod file;
pub(crate) mod health;
pub(crate) mod lalrpop;
mod lookalikes;
mod names;
mod problem;
mod resolved;
#[cfg(test)]
pub(crate) mod testing;
mod tokens;
mod warning;
mod yacc;

pub use definition::Definition;
pub(crate) use definition::expand_what_parses;
pub use file::{Options, ReadOutcome, Requested, read_file};
pub(crate) use file::{is_plainly_strict, parse_file, read_edited, read_leniently};
pub(crate) use names::Names;
