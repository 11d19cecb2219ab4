//! Skips the reductions that only pass a value on.
//!
//! An operand goes through a chain of those, one for each precedence level. Where the chain ends
//! depends only on the top two states and the lookahead, so it is worked out once and remembered.

use lalrpop_util::state_machine::{ParserAction, SimulatedReduce};

use super::tables::{Definition, Production, State};
use super::token::Kind;

/// Filling a large table would cost a short text more than the table saves.
const TEXT_BYTES_PER_SLOT: usize = 4;
/// With more, the slots in use lie on too many pages of memory.
const MAX_SLOTS: usize = 1 << 13;

/// Where a chain of copy productions ends.
#[derive(Clone, Copy)]
struct Shortcut<Action> {
    /// Two states and a lookahead. No key is 0, because state 0 is never on top of another.
    key: u64,
    state: State,
    action: Action,
}

pub(super) struct Shortcuts<Action> {
    /// The productions whose action only passes a value on, in order.
    copies: &'static [Production],
    /// A hash table whose size is a power of two. A new shortcut replaces the one in its slot.
    slots: Box<[Shortcut<Action>]>,
}

impl<Action: Copy> Shortcuts<Action> {
    pub(super) fn new(
        definition: &impl Definition<Action = Action>,
        copies: &'static [Production],
        text_bytes: usize,
    ) -> Self {
        let empty = Shortcut { key: 0, state: 0, action: definition.eof_action(0) };
        let count = (text_bytes / TEXT_BYTES_PER_SLOT).next_power_of_two().min(MAX_SLOTS);
        Self { copies, slots: vec![empty; count].into() }
    }

    /// Makes the copy reductions on top of `states`, and returns the action after them.
    #[inline(always)]
    pub(super) fn take<D: Definition<Action = Action>>(
        &mut self,
        definition: &D,
        states: &mut [State],
        lookahead: Kind,
        terminal: D::TokenIndex,
    ) -> Action {
        let [.., below, top] = states else { return definition.action(states[0], terminal) };
        let key = (*below as u64) << 32 | (*top as u64) << 16 | lookahead as u64;
        let hash = (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 48) as usize;
        let shortcut = &mut self.slots[hash & (self.slots.len() - 1)];
        if shortcut.key != key {
            *shortcut = follow_copies(definition, self.copies, (*below, *top), terminal, key);
        }
        *top = shortcut.state;
        shortcut.action
    }
}

#[cold]
fn follow_copies<D: Definition>(
    definition: &D,
    copies: &[Production],
    (below, mut state): (State, State),
    terminal: D::TokenIndex,
    key: u64,
) -> Shortcut<D::Action> {
    loop {
        let action = definition.action(state, terminal);
        let copy = action.as_reduce().filter(|production| copies.binary_search(production).is_ok());
        match copy.map(|production| definition.simulate_reduce(production)) {
            Some(SimulatedReduce::Reduce { nonterminal_produced, .. }) => {
                state = definition.goto(below, nonterminal_produced)
            }
            _ => return Shortcut { key, state, action },
        }
    }
}
