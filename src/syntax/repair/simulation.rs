//! Parsing with no actions, cheap enough to try many guesses from one stack.

use std::cell::Cell;

use lalrpop_util::state_machine::{ParserAction, ParserDefinition, SimulatedReduce};

use crate::syntax::tables::{Definition, State};
use crate::syntax::token::{Kind, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lookahead {
    Token(Kind),
    /// The grammar's `!`.
    Error,
    End,
}

impl From<Option<Token>> for Lookahead {
    fn from(token: Option<Token>) -> Self {
        token.map_or(Self::End, |token| Self::Token(token.kind))
    }
}

pub(super) enum Move {
    Shift(State),
    Reduce { length: usize, head: usize },
    Accept,
    Refuse,
}

/// The tables without their type parameters.
pub(super) trait Tables {
    fn next_move(&self, state: State, lookahead: Lookahead) -> Move;
    fn goto(&self, state: State, head: usize) -> State;
}

impl<D: Definition> Tables for D {
    fn next_move(&self, state: State, lookahead: Lookahead) -> Move {
        let action = match lookahead {
            Lookahead::Token(kind) => match self.token_to_index(&Token { kind, span: Default::default() }) {
                Some(terminal) => self.action(state, terminal),
                None => return Move::Refuse,
            },
            Lookahead::Error => self.error_action(state),
            Lookahead::End => self.eof_action(state),
        };
        match action.as_reduce().map(|production| self.simulate_reduce(production)) {
            Some(SimulatedReduce::Reduce { states_to_pop, nonterminal_produced }) => {
                Move::Reduce { length: states_to_pop, head: nonterminal_produced }
            }
            Some(SimulatedReduce::Accept) => Move::Accept,
            None => action.as_shift().map_or(Move::Refuse, Move::Shift),
        }
    }

    fn goto(&self, state: State, head: usize) -> State {
        ParserDefinition::goto(self, state, head)
    }
}

/// A parse stack, with the token that each state shifted.
#[derive(Clone)]
pub(super) struct Stack<'t> {
    tables: &'t dyn Tables,
    states: Vec<State>,
    tokens: Vec<Option<Token>>,
    /// Moves made by all simulations, so that the search for repairs can be limited.
    pub(super) effort: Cell<u64>,
}

impl<'t> Stack<'t> {
    pub(super) fn new(tables: &'t dyn Tables) -> Self {
        Self { tables, states: vec![0], tokens: vec![None], effort: Cell::new(0) }
    }

    pub(super) fn fresh(&self) -> Self {
        Self::new(self.tables)
    }

    pub(super) fn depth(&self) -> usize {
        self.states.len() - 1
    }

    /// The symbols from the top down: a token, or `None` for a nonterminal.
    pub(super) fn symbols(&self) -> impl Iterator<Item = Option<Token>> + Clone {
        self.tokens.iter().rev().copied()
    }

    pub(super) fn simulation(&self) -> Simulation<'_> {
        Simulation { base: self, kept: self.states.len(), own: Vec::new() }
    }

    /// Shifts `token`, or changes nothing if it cannot come next.
    pub(super) fn shift(&mut self, token: Token) {
        self.advance(Lookahead::Token(token.kind), Some(token));
    }

    /// Does what the driver does for `Input::Abandon`.
    pub(super) fn abandon(&mut self) {
        while let Move::Reduce { length, head } = self.next_move(Lookahead::Error) {
            self.reduce(length, head);
        }
        while self.depth() > 0 && !matches!(self.next_move(Lookahead::Error), Move::Shift(_)) {
            self.states.pop();
            self.tokens.pop();
        }
        self.advance(Lookahead::Error, None);
    }

    fn advance(&mut self, lookahead: Lookahead, token: Option<Token>) {
        let effort = self.effort.get();
        let accepted = self.simulation().feed(lookahead);
        self.effort.set(effort);
        if !accepted {
            return;
        }
        while let Move::Reduce { length, head } = self.next_move(lookahead) {
            self.reduce(length, head);
        }
        if let Move::Shift(target) = self.next_move(lookahead) {
            self.states.push(target);
            self.tokens.push(token);
        }
    }

    fn next_move(&self, lookahead: Lookahead) -> Move {
        self.tables.next_move(self.states[self.depth()], lookahead)
    }

    fn reduce(&mut self, length: usize, head: usize) {
        self.states.truncate(self.states.len() - length);
        self.tokens.truncate(self.states.len());
        self.states.push(self.tables.goto(self.states[self.depth()], head));
        self.tokens.push(None);
    }
}

/// A continuation of a stack that leaves it unchanged: its first `kept` states, then `own`.
#[derive(Clone)]
pub(super) struct Simulation<'a> {
    base: &'a Stack<'a>,
    kept: usize,
    own: Vec<State>,
}

impl Simulation<'_> {
    /// Whether the lookahead was shifted or accepted. After false, the simulation is of no further use.
    pub(super) fn feed(&mut self, lookahead: Lookahead) -> bool {
        loop {
            self.base.effort.set(self.base.effort.get() + 1);
            match self.base.tables.next_move(self.top(), lookahead) {
                Move::Shift(target) => {
                    self.push(target);
                    return true;
                }
                Move::Reduce { length, head } => {
                    let from_own = length.min(self.own.len());
                    self.own.truncate(self.own.len() - from_own);
                    self.kept -= length - from_own;
                    self.push(self.base.tables.goto(self.top(), head));
                }
                Move::Accept => return true,
                Move::Refuse => return false,
            }
        }
    }

    /// A copy that has shifted `kind`, if that can come next.
    pub(super) fn then(&self, kind: Kind) -> Option<Self> {
        let lookahead = Lookahead::Token(kind);
        if matches!(self.base.tables.next_move(self.top(), lookahead), Move::Refuse) {
            return None;
        }
        let mut next = self.clone();
        next.feed(lookahead).then_some(next)
    }

    pub(super) fn then_all(&self, kinds: &[Kind]) -> Option<Self> {
        let Some((&first, rest)) = kinds.split_first() else { return Some(self.clone()) };
        rest.iter().try_fold(self.then(first)?, |simulation, &kind| simulation.then(kind))
    }

    /// Exactly the tokens that could come next.
    pub(super) fn acceptable(&self) -> Vec<Kind> {
        Kind::all().filter(|&kind| self.then(kind).is_some()).collect()
    }

    /// Whether the two will behave alike from here on.
    pub(super) fn same_stack(&self, other: &Self) -> bool {
        self.kept == other.kept && self.own == other.own
    }

    fn top(&self) -> State {
        self.own.last().copied().unwrap_or(self.base.states[self.kept - 1])
    }

    fn push(&mut self, state: State) {
        // Sharing whatever can be shared makes equal stacks look equal.
        if self.own.is_empty() && self.base.states.get(self.kept) == Some(&state) {
            self.kept += 1;
        } else {
            self.own.push(state);
        }
    }
}
