//! Plans the recovery from syntax errors, by running the tables with no actions.
//!
//! Each error gets the best change of one token (`search`). If none fits, the construct is given
//! up at the grammar's nearest `!`, and tokens are skipped to a place where parsing can go on.

mod abandon;
mod expected;
mod layout;
mod report;
mod search;
mod simulation;
mod wrong_keywords;

use expected::Vocabulary;
pub(crate) use search::intended_keyword;
use search::{Change, Guess, Surroundings, Winner};
use simulation::{Lookahead, Stack};

use super::damage::Damage;
use super::driver::{Input, MAX_STACK};
use super::errors::SyntaxError;
use super::lexer::Lexer;
use super::tables::Definition;
use super::token::{Kind, T, Token};
use super::tree::Uncertain;
use calc_lr_base::source::Span;

/// How many tokens before the refused one may still be changed.
const WINDOW: usize = 12;
/// How far two recoveries must both get to count as equal.
const TIE_BYTES: usize = 4_000;
/// After this many simulated moves in one file only `!` is used, which keeps the time linear.
const MAX_EFFORT: u64 = 20_000_000;

/// The tokens in `span` are left out, and `input` goes in their place.
pub(super) struct Edit {
    span: Span,
    input: Input,
}

#[derive(Default)]
pub(super) struct Repairs {
    pub(super) edits: Vec<Edit>,
    pub(super) errors: Vec<SyntaxError>,
    pub(super) uncertain: Uncertain,
    /// The places of the names that belong in `uncertain`.
    pub(super) uncertain_names: Vec<Span>,
}

/// How far a text parses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// The token at this offset is refused.
    Token(usize),
    EndOfText,
    Accepted,
}

pub(super) fn reach(definition: &impl Definition, mut tokens: Lexer) -> Reach {
    let stack = Stack::new(definition);
    let mut simulation = stack.simulation();
    match tokens.find(|token| !simulation.feed(Lookahead::Token(token.kind))) {
        Some(refused) => Reach::Token(refused.span.start()),
        None if simulation.feed(Lookahead::End) => Reach::Accepted,
        None => Reach::EndOfText,
    }
}

/// The tokens with the edits made.
pub(super) fn apply(edits: Vec<Edit>, tokens: Lexer) -> impl Iterator<Item = Input> {
    let (mut edits, mut tokens) = (edits.into_iter().peekable(), tokens.peekable());
    std::iter::from_fn(move || {
        // The `write` put before a lone expression is empty, and comes before any edit.
        let next = tokens.peek().map(|token| token.span);
        let Some(edit) = edits.next_if(|edit| next.is_none_or(|next| edit.span.start() < next.end())) else {
            return tokens.next().map(Input::Token);
        };
        while tokens.next_if(|token| token.span.start() < edit.span.end()).is_some() {}
        Some(edit.input)
    })
}

pub(super) fn plan(definition: &impl Definition, tokens: Lexer) -> Repairs {
    let stack = Stack::new(definition);
    let vocabulary = Vocabulary::new(&stack);
    let mut planner = Planner {
        text: tokens.text(),
        stack,
        vocabulary,
        tokens,
        settled: None,
        shifted_since_recovery: usize::MAX,
        history: report::History::default(),
        repairs: Repairs::default(),
    };
    while planner.repair_next_error().is_some() {}
    planner.repairs
}

struct Planner<'a> {
    text: &'a str,
    /// The parse of all that can no longer be changed.
    stack: Stack<'a>,
    vocabulary: Vocabulary,
    /// The tokens after that.
    tokens: Lexer<'a>,
    /// The last token of the text that was shifted or left out.
    settled: Option<Token>,
    /// How many tokens were shifted since the last recovery. It is `usize::MAX` before the first.
    shifted_since_recovery: usize,
    history: report::History,
    repairs: Repairs,
}

impl Planner<'_> {
    /// `None` if no error is left, or if parsing cannot go on.
    fn repair_next_error(&mut self) -> Option<()> {
        let effort = self.stack.effort.get();
        let mut simulation = self.stack.simulation();
        let accepted =
            self.tokens.clone().map(Some).chain([None]).position(|token| !simulation.feed(token.into()))?;
        let wrong_keyword = self.earlier_wrong_keyword(accepted);
        // Only the search counts against the limit on effort.
        self.stack.effort.set(effort);
        if let Some((index, keyword)) = wrong_keyword {
            self.settle(index)?;
            let word = self.leave_out(1);
            self.repairs.errors.push(SyntaxError::Misspelt(word, keyword));
            self.forge(keyword, word, Damage::Midway);
            return Some(());
        }
        // Nothing may go before the `write` that leads a lone expression.
        let has_lead = self.tokens.peek().is_some_and(|token| token.span.range().is_empty());
        let window = WINDOW.min(accepted - usize::from(has_lead));
        self.settle(accepted - window)?;
        self.recover(window)
    }

    /// Shifts tokens known to be valid. `None` if that nests too deep, which the driver reports.
    fn settle(&mut self, count: usize) -> Option<()> {
        for token in self.tokens.by_ref().take(count) {
            self.stack.shift(token);
            self.history.note(self.text, token);
            self.settled = Some(token);
            self.shifted_since_recovery = self.shifted_since_recovery.saturating_add(1);
            if self.stack.depth() > MAX_STACK + WINDOW {
                return None;
            }
        }
        Some(())
    }

    /// Repairs the error `window` tokens ahead. `None` if parsing cannot go on.
    fn recover(&mut self, window: usize) -> Option<()> {
        let mut simulations = vec![self.stack.simulation()];
        let mut follows_type = false;
        for token in self.tokens.clone().take(window) {
            simulations.push(simulations.last()?.then(token.kind)?);
            follows_type = token.kind.is_type();
        }
        // A type gets into an expression only in the error production for `int(x)`. With no `(`, the type is the error.
        if follows_type && simulations[window].then(T!["("]).is_some() {
            simulations.pop();
        }
        let window = simulations.len() - 1;
        let mut rest = self.tokens.clone();
        let tokens: Vec<Token> = rest.by_ref().take(window + 3).collect();
        let around = Surroundings {
            text: self.text,
            settled: self.settled,
            tokens,
            refused: window,
            simulations,
            rest,
        };
        let winner = if self.stack.effort.get() < MAX_EFFORT { around.best_guess() } else { None };
        let guess =
            winner.filter(|&winner| !self.abandoning_beats(winner, &around)).map(|winner| winner.guess);
        // An error just after another, on its line, is likely caused by it.
        let is_consequence = self.shifted_since_recovery.saturating_add(window) < 2
            && (!around.starts_line(window) || around.token(window).is_none());
        let site = report::Site::new(&around, guess, (!is_consequence).then_some(&self.vocabulary));
        self.settle(guess.map_or(window, |guess| guess.at));
        self.report(&site);
        match guess {
            Some(guess) => self.make_change(guess, site.damage),
            None => self.abandon()?,
        }
        self.shifted_since_recovery = 0;
        Some(())
    }

    fn abandoning_beats(&self, Winner { guess, failure }: Winner, around: &Surroundings) -> bool {
        // Each stray character is an error of its own, however near the next.
        let is_stray = around.token(around.refused).is_some_and(|token| token.is(T![Stray]));
        if is_stray || guess.change == Change::AsName {
            return false;
        }
        let removes_earlier_token = guess.change.removed() > 0 && guess.at < around.refused;
        let goal = match around.token(guess.at) {
            // A guess that undoes a header loses what it declares, so it must do better than tie.
            Some(word) if removes_earlier_token && matches!(word.kind, T!["func"] | T!["for"]) => {
                let horizon = (word.span.end() + TIE_BYTES).min(self.text.len());
                Some(failure.map_or(horizon, |failure| failure - 1))
            }
            _ => failure,
        };
        goal.is_some_and(|goal| self.abandoning_gets_past(around.refused, goal))
    }

    fn make_change(&mut self, guess: Guess, damage: Damage) {
        let (before, first) = (self.settled, self.tokens.peek());
        let span = self.leave_out(guess.change.removed());
        if let Some(kind) = guess.change.inserted() {
            return self.forge(kind, span, damage);
        }
        let is_attached = guess.change == Change::DecimalComma
            || before.zip(first).is_some_and(|(before, first)| {
                !layout::line_ends_between(self.text, before, first)
                    && (damage == Damage::Midway || first.kind.is_class() && !first.kind.is_error_token())
            });
        self.repairs.edits.push(Edit { span, input: Input::Gap { damage, is_attached } });
    }

    fn forge(&mut self, kind: Kind, span: Span, damage: Damage) {
        let token = Token { kind, span };
        self.stack.shift(token);
        self.repairs.edits.push(Edit { span, input: Input::Forged(token, damage) });
    }

    /// Drops the next `count` tokens, and returns their place.
    fn leave_out(&mut self, count: usize) -> Span {
        let mut span = Span::empty(self.tokens.peek().map_or(self.text.len(), |next| next.span.start()));
        for token in self.tokens.by_ref().take(count) {
            if token.is(T![Id]) {
                self.repairs.uncertain_names.push(token.span);
            }
            self.history.note(self.text, token);
            span = span.to(token.span);
            self.settled = Some(token);
        }
        span
    }
}
