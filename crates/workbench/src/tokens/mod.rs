//! From text to a grammar's tokens, and back.

pub mod scanner;
pub mod spelling;
