//! From text to a grammar's tokens, and back.

pub mod alphabet;
pub mod automaton;
pub(crate) mod engine;
pub(crate) mod explanation;
pub(crate) mod kinds;
pub mod listing;
mod names;
pub(crate) mod priorities;
pub(crate) mod problem;
pub mod scanner;
pub mod spelling;
pub(crate) mod words;
