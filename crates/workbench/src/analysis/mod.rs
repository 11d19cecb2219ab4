//! What follows from a grammar: its sets, automata, tables and classes.

mod classes;
mod conflicts;
mod forest;
pub(crate) mod ll;
mod lr;
mod precedence;
mod resolved;
pub(crate) mod routes;
mod sets;
mod shortest;
mod table;
#[cfg(test)]
pub(crate) mod testing;

pub use classes::Analysis;
pub(crate) use conflicts::Conflicts;
pub(crate) use forest::{Forest, Move, NodeId, Visit};
pub(crate) use lr::{Item, ItemConflict, Lr1Test, StateId};
pub(crate) use precedence::Winner;
pub(crate) use resolved::{CountedCells, Counts, ResolvedConflict, ResolvedTable};
pub use sets::Augmented;
pub(crate) use sets::{TermSet, members};
pub(crate) use shortest::{INFINITE_LENGTH, RECOVERY_LENGTH, Shortest, add};
pub(crate) use table::Action;
pub use table::Table;
