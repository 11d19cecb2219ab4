//! What the fronts offer for a grammar: one function for each `calc-lr grammar` subcommand.
//!
//! [`check`] and [`fix`] take a text. For the others, [`load`] reads the text once, and they take the
//! [`Grammar`] that it gives. Their [`Answer`]s are only data. A [`Printer`] writes any answer
//! in any format, and makes the rows of a large one as it goes.

mod answer;
mod check;
mod compare;
mod diagram;
mod eval;
mod every_tree;
mod grammar;
mod parse;
mod print;
mod rewrite;
mod sentences;
mod tables;
mod usage;

pub use answer::{Answer, Diagnostics, Message, ServiceError};
pub use check::{CheckOptions, Checked, check, fix};
pub use compare::{Comparisons, compare};
pub use diagram::diagram;
pub use eval::{EvalOptions, EvalView, Evaluated, Evaluator, evaluator};
pub use every_tree::{Trees, every_tree};
pub use grammar::{Grammar, load};
pub use parse::{Parse, ParseView, Tokens, parse, tokens};
pub use print::{OutputFormat, Print, PrintError, Printer, write_tree};
pub use rewrite::{Generated, descent, markers, transform, translator};
pub use sentences::{Coverage, GenerateOptions, Sentences, coverage, generate};
pub use tables::{ParseTable, Sets, States, sets, states, table};
pub use usage::UsageError;

pub use crate::check::{Fixed, all_diagnostics};
pub use crate::navigation::GrammarNavigator;
pub use crate::read::{Options, Requested};
pub use crate::rewrite::transform::Steps;
