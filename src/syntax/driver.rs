//! The shift-reduce loop over LALRPOP's tables and actions.
//!
//! It stands in for the loop in `lalrpop-util`, which cannot limit nesting, and whose recovery
//! costs dropped tokens × stack depth². Here recovery is planned beforehand, by `repair`.

use std::cell::Cell;
use std::convert::Infallible;

use lalrpop_util::state_machine::{ParserAction, ParserDefinition, SimulatedReduce, SymbolTriple};
use lalrpop_util::{ErrorRecovery, ParseError};

use super::generated::{COPIES, STATE_COUNT};
use super::lexer::Token;
use calc_lr_base::source::Span;

/// The most symbols on the parse stack. One level of nesting takes from 1 to 19 of them.
pub(super) const MAX_STACK: usize = 20_000;

pub(super) type State = i16;

/// The generated tables and actions. A location counts the mended mistakes before that point.
pub(super) trait Calc:
    ParserDefinition<
        Location = u32,
        Error = Infallible,
        Token = Token,
        StateIndex = State,
        ReduceIndex = i16,
        NonterminalIndex = usize,
    >
{
}

impl<D> Calc for D where
    D: ParserDefinition<
            Location = u32,
            Error = Infallible,
            Token = Token,
            StateIndex = State,
            ReduceIndex = i16,
            NonterminalIndex = usize,
        >
{
}

/// Where a mistake fell in its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Damage {
    /// The statement could have ended just before it.
    AfterComplete,
    Midway,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Input {
    Token(Token),
    /// A token that stands in for a mistake.
    Forged(Token, Damage),
    /// Tokens were left out here. If they `cling`, they were likely part of what came before.
    Gap {
        damage: Damage,
        cling: bool,
    },
    /// Give up the construct in progress, by way of `!`.
    Abandon,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    Mistake,
    TooDeep(Span),
}

/// Parses `inputs`. Before each action, `damage` tells it of the first mistake in its production.
pub(super) fn run<D: Calc>(
    definition: D,
    inputs: impl Iterator<Item = Input>,
    damage: &Cell<Option<Damage>>,
) -> Result<(), Stop> {
    let states = vec![definition.start_state()];
    let shortcuts = [Shortcut { key: 0, state: 0, action: definition.eof_action(0) }; SHORTCUTS];
    let mut driver =
        Driver { definition, states, symbols: Vec::new(), mistakes: Vec::new(), shortcuts, damage };
    for input in inputs {
        match input {
            Input::Token(token) => driver.shift(token, None)?,
            Input::Forged(token, damage) => driver.shift(token, Some(damage))?,
            Input::Gap { damage, cling } => driver.gap(damage, cling),
            Input::Abandon => driver.abandon()?,
        }
    }
    driver.finish()
}

const SHORTCUTS: usize = 4096;
// A shortcut's key has 12 bits for each state.
const _: () = assert!(STATE_COUNT <= 1 << 12);

/// No key is 0, because state 0 is never on top of another.
#[derive(Clone, Copy)]
struct Shortcut<Action> {
    key: u32,
    state: State,
    action: Action,
}

#[cold]
fn follow_copies<D: Calc>(
    definition: &D,
    (below, mut state): (State, State),
    terminal: D::TokenIndex,
    key: u32,
) -> Shortcut<D::Action> {
    loop {
        let action = definition.action(state, terminal);
        let copy = action.as_reduce().filter(|&production| COPIES.get(production as usize) == Some(&true));
        match copy.map(|production| definition.simulate_reduce(production)) {
            Some(SimulatedReduce::Reduce { nonterminal_produced, .. }) => {
                state = definition.goto(below, nonterminal_produced)
            }
            _ => return Shortcut { key, state, action },
        }
    }
}

struct Driver<'a, D: Calc> {
    definition: D,
    states: Vec<State>,
    symbols: Vec<SymbolTriple<D>>,
    mistakes: Vec<Damage>,
    shortcuts: [Shortcut<D::Action>; SHORTCUTS],
    damage: &'a Cell<Option<Damage>>,
}

impl<D: Calc> Driver<'_, D> {
    #[inline]
    fn top(&self) -> State {
        self.states[self.states.len() - 1]
    }

    #[inline]
    fn location(&self) -> u32 {
        self.mistakes.len() as u32
    }

    #[inline(always)]
    fn shift(&mut self, token: Token, forged: Option<Damage>) -> Result<(), Stop> {
        let terminal = self.definition.token_to_index(&token).ok_or(Stop::Mistake)?;
        let target = loop {
            let action = self.action_after_copies(token, terminal);
            if let Some(target) = action.as_shift() {
                break target;
            }
            self.reduce(action.as_reduce().ok_or(Stop::Mistake)?);
        };
        if self.symbols.len() >= MAX_STACK {
            return Err(Stop::TooDeep(token.span));
        }
        let start = self.location();
        self.mistakes.extend(forged);
        self.states.push(target);
        self.symbols.push((start, self.definition.token_to_symbol(terminal, token), self.location()));
        Ok(())
    }

    /// Makes the reductions that only pass a value on, and returns the action after them.
    ///
    /// An operand goes through a chain of those, one for each precedence level. Where the chain ends
    /// depends only on the top two states and the lookahead, so it is worked out once and remembered.
    #[inline(always)]
    fn action_after_copies(&mut self, token: Token, terminal: D::TokenIndex) -> D::Action {
        let [.., below, top] = &mut self.states[..] else {
            return self.definition.action(self.top(), terminal);
        };
        let key = (*below as u32) << 20 | (*top as u32) << 8 | token.kind as u32;
        let shortcut = &mut self.shortcuts[(key.wrapping_mul(0x9E37_79B1) >> 20) as usize % SHORTCUTS];
        if shortcut.key != key {
            *shortcut = follow_copies(&self.definition, (*below, *top), terminal, key);
        }
        *top = shortcut.state;
        shortcut.action
    }

    /// Returns whether the reduction accepted the program.
    #[inline(always)]
    fn reduce(&mut self, production: i16) -> bool {
        if !self.mistakes.is_empty()
            && let SimulatedReduce::Reduce { states_to_pop, .. } = self.definition.simulate_reduce(production)
        {
            let handle = &self.symbols[self.symbols.len() - states_to_pop..];
            let damaged = handle.first().zip(handle.last()).filter(|(first, last)| first.0 < last.2);
            self.damage.set(damaged.map(|(first, _)| self.mistakes[first.0 as usize]));
        }
        self.definition.reduce(production, None, &mut self.states, &mut self.symbols).is_some()
    }

    fn gap(&mut self, damage: Damage, cling: bool) {
        self.mistakes.push(damage);
        let location = self.location();
        if let (true, Some(last)) = (cling, self.symbols.last_mut()) {
            last.2 = location;
        }
    }

    fn abandon(&mut self) -> Result<(), Stop> {
        while let Some(production) = self.definition.error_action(self.top()).as_reduce() {
            self.reduce(production);
        }
        let target = loop {
            if let Some(target) = self.definition.error_action(self.top()).as_shift() {
                break target;
            }
            self.symbols.pop().ok_or(Stop::Mistake)?;
            self.states.pop();
        };
        let start = self.location();
        self.mistakes.push(Damage::Midway);
        let error =
            ErrorRecovery { error: ParseError::InvalidToken { location: start }, dropped_tokens: Vec::new() };
        self.states.push(target);
        self.symbols.push((start, self.definition.error_recovery_symbol(error), self.location()));
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Stop> {
        while !self.reduce(self.definition.eof_action(self.top()).as_reduce().ok_or(Stop::Mistake)?) {}
        Ok(())
    }
}
