//! What every other folder works on: a grammar, its tokens, and what can be wrong with them.

pub mod error;
pub mod grammar;
pub(crate) mod graph;
pub(crate) mod inline;
pub mod lexicon;
pub(crate) mod method;
pub(crate) mod precedence;
pub(crate) mod requirements;
mod symbol;
