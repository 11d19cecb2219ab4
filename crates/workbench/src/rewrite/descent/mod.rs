//! Writes a recursive-descent parser in Rust, for an LL(1) grammar: a recogniser, or a translator.

mod expressions;
mod names;
mod program;
mod recogniser;
mod tokens;
mod translator;

pub use recogniser::recogniser;
pub use translator::translator;
