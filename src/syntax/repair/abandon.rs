//! Giving up a construct at the grammar's `!`, and finding where parsing can go on.

use super::trial::{Lookahead, Stack};
use super::{Edit, Planner, layout};
use crate::syntax::damage::Damage;
use crate::syntax::driver::Input;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{T, Token};

impl Planner<'_> {
    pub(super) fn abandon(&mut self) -> Option<()> {
        self.note_lost_parameters();
        self.stack.abandon();
        let (start, mut span) = (self.tokens.clone(), self.leave_out(0));
        let needs_do = loop {
            match self.resumption(&self.stack, self.settled, self.tokens.clone()) {
                Some(needs_do) => break needs_do,
                None => span = span.to(self.leave_out(1)),
            }
        };
        let (refused, dropped) =
            (start.peek(), start.take_while(|token| token.span.start() < span.end()).collect());
        self.repairs.edits.push(Edit { span, input: Input::Abandon { refused, dropped } });
        let here = self.leave_out(0);
        if needs_do {
            self.forge(T!["do"], here, Damage::Midway);
        }
        while self.tokens.peek().is_none() && !self.stack.trial().feed(Lookahead::End) {
            if self.sound_run != usize::MAX || !span.range().is_empty() {
                self.note_unclosed();
            }
            let mut closers = [T!["end"], T!["od"]].into_iter();
            let closer = closers.find(|&closer| self.stack.trial().then(closer).is_some())?;
            self.forge(closer, here, Damage::Midway);
        }
        Some(())
    }

    /// Whether giving up at the token `window` ahead would get past the offset `failure`, where the
    /// best guess is refused. Skipping it counts only on the same line, where it is likely one mistake.
    pub(super) fn abandoning_gets_past(&self, window: usize, failure: usize) -> bool {
        let (mut stack, mut tokens, mut before) = (self.stack.clone(), self.tokens.clone(), self.settled);
        self.stack.effort.set(self.stack.effort.get() + stack.depth() as u64);
        for token in tokens.by_ref().take(window) {
            stack.shift(token);
            before = Some(token);
        }
        stack.abandon();
        let mistake = tokens.peek().map_or(failure, |token| token.span.start());
        let needs_do = loop {
            if let Some(needs_do) = self.resumption(&stack, before, tokens.clone()) {
                break needs_do;
            }
            before = tokens.next();
            if before.is_some_and(|skipped| skipped.span.start() >= failure) {
                return self
                    .text
                    .as_bytes()
                    .get(mistake..failure)
                    .is_some_and(|between| !between.contains(&b'\n'));
            }
        };
        let Some(mut trial) = stack.trial().then_all(if needs_do { &[T!["do"]] } else { &[] }) else {
            return false;
        };
        tokens
            .take_while(|token| token.span.start() <= failure)
            .all(|token| trial.feed(Lookahead::Token(token.kind)))
            && (failure < self.text.len() || trial.feed(Lookahead::End))
    }

    /// Whether parsing can go on at the next token, and if so whether a `do` must come first.
    fn resumption(&self, stack: &Stack, before: Option<Token>, mut ahead: Lexer) -> Option<bool> {
        let trial = stack.trial();
        let after_do = trial.then(T!["write"]).is_none().then(|| trial.then(T!["do"])).flatten();
        let Some(token) = ahead.next() else { return Some(after_do.is_some()) };
        let starts_line = before.is_none_or(|before| layout::line_ends_between(self.text, before, token));
        let next = ahead.next().map(|next| next.kind);
        let is_landmark = match token.kind {
            T![Id] => {
                next == Some(T![":="])
                    || (starts_line
                        && !matches!(
                            next,
                            Some(T![","] | T![")"] | T!["]"] | T!["+"] | T!["-"] | T!["*"] | T!["/"])
                        ))
            }
            T!["int"] | T!["real"] | T!["bool"] => {
                let is_parameter = ahead.take(3).any(|later| later.is(T![")"]));
                next == Some(T![Id]) && (starts_line || !is_parameter)
            }
            T!["float"] => false,
            kind => {
                self.vocabulary.begins_statement(token.kind)
                    || kind.is_block_word()
                    || matches!(kind, T!["then"] | T![";"] | T!["$$"])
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
