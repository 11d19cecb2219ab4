//! Habits from Python, C and Pascal. Each has a file in `known`, with its recognition, wording, edits and tests.
//!
//! They are looked for only in a text that has errors. Each in turn rewrites its uses as calc, so that
//! what follows is judged as if the habit had not been there. A habit stands down once the grammar takes one of
//! its `examples`.

mod conventions;
mod habit;
mod headers;
mod known;
mod tokens;
mod translation;
mod types;
mod uses;

use habit::{Grouping, Habit};
use tokens::{ASSIGN_SIGNS, Tokens};
pub(crate) use translation::Translation;
use uses::{UNKNOWN_TYPE, UNKNOWN_VALUE, Uses};
