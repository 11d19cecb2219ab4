//! Plans the recovery from syntax errors, by running the tables with no actions.
//!
//! Each mistake gets the best change of one token (`search`). If none fits, the construct is given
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
use search::{Change, Guess, Surroundings};
use trial::{Lookahead, Stack};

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
/// After this many trial moves in one file only `!` is used, which keeps the time linear.
const MOST_EFFORT: u64 = 20_000_000;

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
    let mut trial = stack.trial();
    match tokens.find(|token| !trial.feed(Lookahead::Token(token.kind))) {
        Some(refused) => Reach::Token(refused.span.start()),
        None if trial.feed(Lookahead::End) => Reach::Accepted,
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
        sound_run: usize::MAX,
        memory: report::Memory::default(),
        repairs: Repairs::default(),
    };
    while planner.mend_next_mistake().is_some() {}
    planner.repairs
}

struct Planner<'a> {
    text: &'a str,
    /// The parse of all that can no longer be changed.
    stack: Stack<'a>,
    vocabulary: Vocabulary,
    /// The text after that.
    tokens: Lexer<'a>,
    /// The last token of the text that was shifted or left out.
    settled: Option<Token>,
    /// How many tokens were shifted since the last edit.
    sound_run: usize,
    memory: report::Memory,
    repairs: Repairs,
}

impl Planner<'_> {
    /// `None` if there is none, or if parsing cannot go on.
    fn mend_next_mistake(&mut self) -> Option<()> {
        let effort = self.stack.effort.get();
        let mut trial = self.stack.trial();
        let sound =
            self.tokens.clone().map(Some).chain([None]).position(|token| !trial.feed(token.into()))?;
        let culprit = self.earlier_culprit(sound);
        // Only the search counts against the limit on effort.
        self.stack.effort.set(effort);
        if let Some((index, keyword)) = culprit {
            self.settle(index).then_some(())?;
            let word = self.leave_out(1);
            self.repairs.errors.push(SyntaxError::Misspelt(word, keyword));
            self.forge(keyword, word, Damage::Midway);
            return Some(());
        }
        // Nothing may go before the `write` that leads a lone expression.
        let has_lead = self.tokens.peek().is_some_and(|token| token.span.range().is_empty());
        let window = WINDOW.min(sound - usize::from(has_lead));
        self.settle(sound - window).then_some(())?;
        self.recover(window)
    }

    /// Shifts tokens known to be sound. False if that nests too deep, which the driver reports.
    fn settle(&mut self, count: usize) -> bool {
        for token in self.tokens.by_ref().take(count) {
            self.stack.shift(token);
            self.memory.note(self.text, token);
            self.settled = Some(token);
            self.sound_run = self.sound_run.saturating_add(1);
            if self.stack.depth() > MAX_STACK + WINDOW {
                return false;
            }
        }
        true
    }

    /// Mends the mistake `window` tokens ahead. `None` if parsing cannot go on.
    fn recover(&mut self, window: usize) -> Option<()> {
        let mut trials = vec![self.stack.trial()];
        let mut follows_type = false;
        for token in self.tokens.clone().take(window) {
            trials.push(trials.last()?.then(token.kind)?);
            follows_type = token.kind.is_type();
        }
        // A type gets into an expression only as the slip `int(x)`. If it is not that, it is the mistake.
        if follows_type && trials[window].then(T!["("]).is_some() {
            trials.pop();
        }
        let window = trials.len() - 1;
        let mut rest = self.tokens.clone();
        let tokens: Vec<Token> = rest.by_ref().take(window + 3).collect();
        let around =
            Surroundings { text: self.text, settled: self.settled, tokens, refused: window, trials, rest };
        let guess = if self.stack.effort.get() < MOST_EFFORT { around.best_guess() } else { None };
        // Each stray character is a mistake of its own, however near the next.
        let is_stray = around.token(window).is_some_and(|token| token.is(T![Stray]));
        let is_beaten = |guess: Guess, failure: Option<usize>| {
            // A guess that undoes a header loses what it declares, so it must do better than tie.
            let header = around.token(guess.at).filter(|word| {
                guess.change.effect().1 > 0
                    && guess.at < window
                    && (word.is(T!["func"]) || word.is(T!["for"]))
            });
            let tie = header.map(|word| {
                failure.map_or((word.span.end() + TIE_BYTES).min(self.text.len()), |failure| failure - 1)
            });
            let is_renaming = guess.change == Change::AsName;
            !is_stray
                && !is_renaming
                && tie.or(failure).is_some_and(|goal| self.abandoning_gets_past(window, goal))
        };
        let guess = guess.filter(|&(guess, failure)| !is_beaten(guess, failure)).map(|(guess, _)| guess);
        let is_aftermath = self.sound_run.saturating_add(window) < 2
            && (!around.starts_line(window) || around.token(window).is_none());
        let finding = report::Finding::new(&around, guess, (!is_aftermath).then_some(&self.vocabulary));
        self.settle(guess.map_or(window, |guess| guess.at));
        self.report(&finding);
        match guess {
            Some(guess) => self.make_change(guess, finding.damage),
            None => self.abandon()?,
        }
        self.sound_run = 0;
        Some(())
    }

    fn make_change(&mut self, guess: Guess, damage: Damage) {
        let (put, taken) = guess.change.effect();
        let before = self.settled;
        let first = self.tokens.peek();
        let span = self.leave_out(taken);
        let Some(kind) = put else {
            let is_attached = guess.change == Change::DecimalComma
                || before.zip(first).is_some_and(|(before, first)| {
                    !layout::line_ends_between(self.text, before, first)
                        && (damage == Damage::Midway || first.kind.is_class() && !first.kind.is_slip())
                });
            return self.repairs.edits.push(Edit { span, input: Input::Gap { damage, is_attached } });
        };
        self.forge(kind, span, damage);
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
            self.memory.note(self.text, token);
            span = span.to(token.span);
            self.settled = Some(token);
        }
        span
    }
}
