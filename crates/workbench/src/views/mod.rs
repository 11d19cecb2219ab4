//! Results as plain tables, trees, graphs and JSON.

pub mod diagram;
pub mod page;
pub mod sets;
pub mod states;
pub mod table;
pub mod trace;
pub mod tree;

use crate::analysis::{TermSet, members};
use crate::model::grammar::Grammar;

fn names<'a>(grammar: &'a Grammar, set: &'a TermSet) -> Vec<&'a str> {
    members(set).map(|term| grammar.terminals[term].as_str()).collect()
}
