//! Results as plain tables, trees, graphs and JSON.

pub(crate) mod page;
pub(crate) mod sets;
pub(crate) mod states;
pub(crate) mod table;
pub(crate) mod trace;
pub(crate) mod tree;

use super::grammar::Grammar;
use super::sets::{TermSet, members};

fn names<'a>(grammar: &'a Grammar, set: &'a TermSet) -> Vec<&'a str> {
    members(set).map(|term| grammar.terminals[term].as_str()).collect()
}
