//! The tables and actions that LALRPOP generates, as the rest of the parser sees them.

use std::fmt::Display;

use lalrpop_util::state_machine::ParserDefinition;

use super::token::Token;

pub(super) type State = i16;
pub(super) type Production = i16;

/// A location is a byte offset, and an error is what a `=>?` action returns.
pub(super) trait Definition:
    ParserDefinition<
        Location = usize,
        Error: Display,
        Token = Token,
        StateIndex = State,
        ReduceIndex = Production,
        NonterminalIndex = usize,
    >
{
}

impl<D> Definition for D where
    D: ParserDefinition<
            Location = usize,
            Error: Display,
            Token = Token,
            StateIndex = State,
            ReduceIndex = Production,
            NonterminalIndex = usize,
        >
{
}
