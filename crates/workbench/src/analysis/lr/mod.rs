//! LR analysis. Every method shares the LR(0) automaton, and differs only in its lookaheads.

mod lalr;
mod lr0;
mod lr1_test;

pub(crate) use lalr::{Lalr, Node};
pub(crate) use lr0::{Item, ItemConflict, Lr0, State, StateId};
pub(crate) use lr1_test::Lr1Test;
