//! What follows from a grammar: its sets, automata, tables and classes.

pub mod classes;
pub(crate) mod conflicts;
pub(crate) mod forest;
pub(crate) mod ll;
pub(crate) mod lr;
pub(crate) mod precedence;
pub(crate) mod resolved;
pub(crate) mod routes;
pub mod sets;
pub(crate) mod shortest;
pub mod table;
