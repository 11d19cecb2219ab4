//! Plans the recovery from syntax errors, by running the tables with no actions.
//!
//! Each mistake gets the best change of one token (`search`). If none fits, the construct is given
//! up at the grammar's nearest `!`, and tokens are skipped to a place where parsing can go on.

mod layout;
mod report;
mod search;
mod trial;
mod wanted;

use std::collections::VecDeque;

pub(crate) use search::intended_keyword;
use search::{Change, Guess, Scene};
use trial::{Lookahead, Stack};
use wanted::Vocabulary;

use super::driver::{Calc, Damage, Input, MAX_STACK};
use super::errors::SyntaxError;
use super::lexer::{Kind, Lexer, Token};
use crate::source::Span;

/// How many tokens before the refused one may still be changed.
const WINDOW: usize = 12;
/// After this many trial moves in one file only `!` is used, which keeps the time linear.
const MOST_EFFORT: u64 = 20_000_000;

/// The tokens in `span` are left out, and `input` goes in their place.
pub(super) struct Edit {
    span: Span,
    input: Input,
}

/// See [`Doubts`](super::tree::Doubts).
#[derive(Default)]
pub(super) struct Doubted {
    pub(super) names: Vec<Span>,
    pub(super) unclosed_from: Option<usize>,
    pub(super) bodies_reshaped: bool,
}

#[derive(Default)]
pub(super) struct Repairs {
    pub(super) edits: Vec<Edit>,
    pub(super) errors: Vec<SyntaxError>,
    pub(super) doubts: Doubted,
}

/// How far a text parses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// The token at this offset is refused.
    Token(usize),
    EndOfText,
    Accepted,
}

pub(super) fn reach(definition: &impl Calc, mut tokens: Lexer) -> Reach {
    let stack = Stack::new(definition);
    let mut trial = stack.trial();
    match tokens.find(|token| !trial.feed(Lookahead::Token(token.kind))) {
        Some(refused) => Reach::Token(refused.span.start()),
        None if trial.feed(Lookahead::End) => Reach::Accepted,
        None => Reach::EndOfText,
    }
}

/// The tokens with the edits made.
pub(super) fn apply<'a>(edits: &'a [Edit], tokens: Lexer<'a>) -> impl Iterator<Item = Input> + 'a {
    let (mut edits, mut tokens) = (edits.iter().peekable(), tokens.peekable());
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

pub(super) fn plan(definition: &impl Calc, tokens: Lexer) -> Repairs {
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
    while let Some(window) = planner.advance_to_mistake() {
        if planner.recover(window).is_none() {
            break;
        }
    }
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
    /// Settles all but the last few tokens before the next mistake, and says how many those are.
    fn advance_to_mistake(&mut self) -> Option<usize> {
        let effort = self.stack.effort.get();
        let (mut trial, mut ahead, mut sound) = (self.stack.trial(), self.tokens.clone(), 0);
        let mut recent = VecDeque::new();
        let is_mistake = loop {
            let token = ahead.next();
            if !trial.feed(token.into()) {
                break true;
            }
            let Some(token) = token else { break false };
            sound += 1;
            recent.push_back(token);
            if recent.len() > WINDOW {
                recent.pop_front();
            }
        };
        self.stack.effort.set(effort);
        // Nothing may go before the `write` that leads a lone expression.
        let window = recent.iter().filter(|token| !token.span.range().is_empty()).count();
        (is_mistake && self.settle(sound - window)).then_some(window)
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
        if follows_type && trials[window].then_named(&["("]).is_some() {
            trials.pop();
        }
        let window = trials.len() - 1;
        let mut rest = self.tokens.clone();
        let tokens: Vec<Token> = rest.by_ref().take(window + 3).collect();
        let scene = Scene { text: self.text, settled: self.settled, tokens, refused: window, trials, rest };
        let guess = if self.stack.effort.get() < MOST_EFFORT { scene.best_guess() } else { None };
        let is_echo = self.sound_run.saturating_add(window) < 2
            && (!scene.starts_line(window) || scene.token(window).is_none());
        let finding = report::Finding::new(&scene, guess, (!is_echo).then_some(&self.vocabulary));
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
        let (put, taken) = guess.effect();
        let before = self.settled;
        let first = self.tokens.peek();
        let span = self.leave_out(taken);
        let Some(kind) = put else {
            let cling = guess.change == Change::DecimalComma
                || before.zip(first).is_some_and(|(before, first)| {
                    !layout::line_ends_between(self.text, before, first)
                        && first.kind.is_class()
                        && !first.is("OpenComment")
                });
            return self.repairs.edits.push(Edit { span, input: Input::Gap { damage, cling } });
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
            if token.is("Id") {
                self.repairs.doubts.names.push(token.span);
            }
            self.memory.note(self.text, token);
            span = span.to(token.span);
            self.settled = Some(token);
        }
        span
    }

    fn abandon(&mut self) -> Option<()> {
        self.doubt_parameters();
        self.stack.abandon();
        let mut span = self.leave_out(0);
        let needs_do = loop {
            match self.resumption() {
                Some(needs_do) => break needs_do,
                None => span = span.to(self.leave_out(1)),
            }
        };
        self.repairs.edits.push(Edit { span, input: Input::Abandon });
        let here = self.leave_out(0);
        if needs_do {
            self.forge(Kind::named("do")?, here, Damage::Midway);
        }
        while self.tokens.peek().is_none() && !self.stack.trial().feed(Lookahead::End) {
            if self.sound_run != usize::MAX || !span.range().is_empty() {
                self.doubt_unclosed();
            }
            let mut closers = ["end", "od"].into_iter().filter_map(Kind::named);
            let closer = closers.find(|&closer| self.stack.trial().then(closer).is_some())?;
            self.forge(closer, here, Damage::Midway);
        }
        Some(())
    }

    /// Whether parsing can go on at the next token, and if so whether a `do` must come first.
    fn resumption(&self) -> Option<bool> {
        let trial = self.stack.trial();
        let after_do = trial.then_named(&["write"]).is_none().then(|| trial.then_named(&["do"])).flatten();
        let mut ahead = self.tokens.clone();
        let Some(token) = ahead.next() else { return Some(after_do.is_some()) };
        let starts_line =
            self.settled.is_none_or(|before| layout::line_ends_between(self.text, before, token));
        let next = ahead.next().map_or("", |next| next.kind.name());
        let is_landmark = match token.kind.name() {
            "Id" => next == ":=" || (starts_line && !matches!(next, "," | ")" | "]" | "+" | "-" | "*" | "/")),
            "int" | "real" | "bool" => {
                let is_parameter = ahead.take(3).any(|later| later.is(")"));
                next == "Id" && (starts_line || !is_parameter)
            }
            "float" => false,
            name => {
                self.vocabulary.begins_statement(token.kind)
                    || layout::is_block_word(name)
                    || matches!(name, "then" | ";" | "$$")
            }
        };
        if !is_landmark {
            None
        } else if trial.then(token.kind).is_some() {
            Some(false)
        } else {
            after_do?.then(token.kind).map(|_| true)
        }
    }
}
