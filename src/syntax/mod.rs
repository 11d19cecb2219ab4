//! From text to a tree. Parsing always gives a tree, and a list of errors.
//!
//! A valid program takes one pass: `lexer` feeds `driver`, which calls the grammar's actions in
//! `builder`. At the first error that pass is dropped; `repair` runs the tables alone to decide
//! which tokens to change, and the driver then builds the tree from the repaired tokens.

mod builder;
mod closing;
mod common_errors;
mod damage;
mod driver;
mod entries;
mod errors;
pub(crate) mod lexer;
mod parser;
mod repair;
mod shortcuts;
mod tables;
pub(crate) mod token;
pub(crate) mod tree;
mod view;

pub(crate) use builder::unescape;
pub(crate) use common_errors::{ForeignSpelling, straightened};
pub(crate) use entries::ParseOptions;
pub use entries::{Mode, is_unfinished};
pub(crate) use errors::SyntaxError;
pub(crate) use lexer::token_at;
pub(crate) use parser::{is_expression, is_program};
pub(crate) use repair::intended_keyword;
pub use view::Node;
pub(crate) use view::Part;
