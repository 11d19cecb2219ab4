//! What follows from a grammar: its sets, automata, tables and classes.

pub mod classes;
pub(crate) mod conflicts;
pub(crate) mod forest;
pub(crate) mod ll;
pub(crate) mod lr;
pub(crate) mod routes;
pub(crate) mod rulings;
pub mod sets;
pub(crate) mod settled;
pub(crate) mod shortest;
pub mod table;
