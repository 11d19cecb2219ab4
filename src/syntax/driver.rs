//! The shift-reduce loop over LALRPOP's tables and actions.
//!
//! It stands in for the loop in `lalrpop-util`, which cannot limit nesting, and whose recovery
//! costs dropped tokens × stack depth². Here recovery is planned beforehand, by `repair`.

use std::cell::Cell;

use calc_lr_base::source::Span;
use lalrpop_util::state_machine::{ParserAction, SimulatedReduce, SymbolTriple};
use lalrpop_util::{ErrorRecovery, ParseError};

use super::damage::{Damage, DamageLog};
use super::shortcuts::Shortcuts;
use super::tables::{Definition, Production, State};
use super::token::{Kind, Token};

/// The most symbols on the parse stack. One level of nesting takes from 1 to 19 of them.
pub(super) const MAX_STACK: usize = 20_000;

#[derive(Clone, Debug)]
pub(super) enum Input {
    Token(Token),
    /// A token that stands in for an error.
    Forged(Token, Damage),
    /// Tokens were left out here. If `is_attached`, they were likely part of what came before.
    Gap {
        damage: Damage,
        is_attached: bool,
    },
    /// Give up the construct in progress, by way of `!`. Nothing is `refused` at the end of the text.
    Abandon {
        refused: Option<Token>,
        dropped: Vec<Token>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    SyntaxError,
    TooDeep(Span),
    /// A `=>?` action returned this error for the text here.
    ActionFailed(Span, String),
}

/// Parses `inputs`. Before each action, `damage` tells it of the first error in its production.
pub(super) fn run<D: Definition>(
    definition: D,
    shortcuts: Shortcuts<D::Action>,
    inputs: impl Iterator<Item = Input>,
    damage: &Cell<Option<Damage>>,
) -> Result<(), Stop> {
    let mut driver = Driver {
        states: vec![definition.start_state()],
        symbols: Vec::new(),
        shifted_end: 0,
        log: DamageLog::default(),
        damage,
        shortcuts,
        terminals: Kind::all()
            .map(|kind| definition.token_to_index(&Token { kind, span: Span::default() }))
            .collect(),
        definition,
    };
    for input in inputs {
        match input {
            Input::Token(token) => driver.shift(token, None)?,
            Input::Forged(token, damage) => driver.shift(token, Some(damage))?,
            Input::Gap { damage, is_attached } => driver.log.gap(damage, is_attached),
            Input::Abandon { refused, dropped } => driver.abandon(refused, &dropped)?,
        }
    }
    driver.finish()
}

struct Driver<'a, D: Definition> {
    definition: D,
    states: Vec<State>,
    symbols: Vec<SymbolTriple<D>>,
    /// The end of the latest token.
    shifted_end: usize,
    log: DamageLog,
    damage: &'a Cell<Option<Damage>>,
    shortcuts: Shortcuts<D::Action>,
    /// LALRPOP's number for each kind of token. Its own `match` on the kind is a jump that cannot be predicted.
    terminals: Box<[Option<D::TokenIndex>]>,
}

impl<D: Definition> Driver<'_, D> {
    #[inline]
    fn top(&self) -> State {
        self.states[self.states.len() - 1]
    }

    #[inline(always)]
    fn shift(&mut self, token: Token, forged: Option<Damage>) -> Result<(), Stop> {
        let terminal = self.terminals[token.kind as usize].ok_or(Stop::SyntaxError)?;
        let target = loop {
            let action = self.shortcuts.take(&self.definition, &mut self.states, token.kind, terminal);
            if let Some(target) = action.as_shift() {
                break target;
            }
            self.reduce(action.as_reduce().ok_or(Stop::SyntaxError)?, Some(&token.span.start()))?;
        };
        if self.symbols.len() >= MAX_STACK {
            return Err(Stop::TooDeep(token.span));
        }
        if forged.is_some() || !self.log.is_empty() {
            self.log.shift(forged);
        }
        self.shifted_end = token.span.end();
        self.states.push(target);
        self.symbols.push((
            token.span.start(),
            self.definition.token_to_symbol(terminal, token),
            token.span.end(),
        ));
        Ok(())
    }

    /// `lookahead` is where the next token starts. Returns whether the reduction accepted the program.
    #[inline(always)]
    fn reduce(&mut self, production: Production, lookahead: Option<&usize>) -> Result<bool, Stop> {
        if !self.log.is_empty()
            && let SimulatedReduce::Reduce { states_to_pop, .. } = self.definition.simulate_reduce(production)
        {
            self.damage.set(self.log.reduce(states_to_pop));
        }
        match self.definition.reduce(production, lookahead, &mut self.states, &mut self.symbols) {
            None => Ok(false),
            Some(Ok(_)) => Ok(true),
            Some(Err(error)) => Err(self.action_failed(error)),
        }
    }

    /// The production's symbols have been popped, so its text starts after those that are left.
    #[cold]
    fn action_failed(&self, error: ParseError<usize, Token, D::Error>) -> Stop {
        let start = self.symbols.last().map_or(0, |&(_, _, end)| end).min(self.shifted_end);
        let message = error.map_token(|token| token.kind.name()).to_string();
        Stop::ActionFailed(Span::new(start, self.shifted_end), message)
    }

    fn abandon(&mut self, refused: Option<Token>, dropped: &[Token]) -> Result<(), Stop> {
        let located = |token: Token| (token.span.start(), token, token.span.end());
        let expected = self.definition.expected_tokens(self.top());
        let error = match refused {
            Some(token) => ParseError::UnrecognizedToken { token: located(token), expected },
            None => ParseError::UnrecognizedEof { location: self.shifted_end, expected },
        };
        let lookahead = refused.map(|token| token.span.start());
        while let Some(production) = self.definition.error_action(self.top()).as_reduce() {
            self.reduce(production, lookahead.as_ref())?;
        }
        let mut start = dropped.first().map_or(self.shifted_end, |first| first.span.start());
        let target = loop {
            if let Some(target) = self.definition.error_action(self.top()).as_shift() {
                break target;
            }
            start = self.symbols.pop().ok_or(Stop::SyntaxError)?.0;
            self.states.pop();
            self.log.pop();
        };
        self.shifted_end = dropped.last().map_or(self.shifted_end, |last| last.span.end());
        let recovery =
            ErrorRecovery { error, dropped_tokens: dropped.iter().copied().map(located).collect() };
        self.log.shift(Some(Damage::Midway));
        self.states.push(target);
        self.symbols.push((
            start,
            self.definition.error_recovery_symbol(recovery),
            self.shifted_end.max(start),
        ));
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Stop> {
        while !self
            .reduce(self.definition.eof_action(self.top()).as_reduce().ok_or(Stop::SyntaxError)?, None)?
        {
        }
        Ok(())
    }
}
