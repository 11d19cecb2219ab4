//! Giving up a construct at the grammar's `!`, and finding where parsing can go on.

use super::simulation::{Lookahead, Stack};
use super::{Edit, Planner, layout};
use crate::syntax::damage::Damage;
use crate::syntax::driver::Input;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Kind, T, Token};

struct Resumption {
    /// The `do` of the abandoned header must be put in first.
    needs_do: bool,
}

impl Planner<'_> {
    /// `None` if the blocks that are open at the end of the text cannot be closed.
    pub(super) fn abandon(&mut self) -> Option<()> {
        self.note_lost_parameters();
        self.stack.abandon();
        let start = self.tokens.clone();
        let mut span = self.leave_out(0);
        let needs_do = loop {
            match self.resumption(&self.stack, self.settled, self.tokens.clone()) {
                Some(Resumption { needs_do }) => break needs_do,
                None => span = span.to(self.leave_out(1)),
            }
        };
        let refused = start.peek();
        let dropped = start.take_while(|token| token.span.start() < span.end()).collect();
        self.repairs.edits.push(Edit { span, input: Input::Abandon { refused, dropped } });
        let here = self.leave_out(0);
        if needs_do {
            self.forge(T!["do"], here, Damage::Midway);
        }
        while self.tokens.peek().is_none() && !self.stack.simulation().feed(Lookahead::End) {
            if self.shifted_since_recovery != usize::MAX || !span.range().is_empty() {
                self.note_unclosed();
            }
            let closer =
                Kind::block_closers().find(|&closer| self.stack.simulation().then(closer).is_some())?;
            self.forge(closer, here, Damage::Midway);
        }
        Some(())
    }

    /// Whether giving up at the token `window` ahead would get past the offset `failure`, where the
    /// best guess is refused. Skipping it counts only on the same line, where it is likely one error.
    pub(super) fn abandoning_gets_past(&self, window: usize, failure: usize) -> bool {
        let mut stack = self.stack.clone();
        let mut tokens = self.tokens.clone();
        let mut before = self.settled;
        self.stack.effort.set(self.stack.effort.get() + stack.depth() as u64);
        for token in tokens.by_ref().take(window) {
            stack.shift(token);
            before = Some(token);
        }
        stack.abandon();
        let error_start = tokens.peek().map_or(failure, |token| token.span.start());
        let needs_do = loop {
            if let Some(Resumption { needs_do }) = self.resumption(&stack, before, tokens.clone()) {
                break needs_do;
            }
            before = tokens.next();
            if before.is_some_and(|skipped| skipped.span.start() >= failure) {
                return self
                    .text
                    .as_bytes()
                    .get(error_start..failure)
                    .is_some_and(|between| !between.contains(&b'\n'));
            }
        };
        let Some(mut simulation) = stack.simulation().then_all(if needs_do { &[T!["do"]] } else { &[] })
        else {
            return false;
        };
        tokens
            .take_while(|token| token.span.start() <= failure)
            .all(|token| simulation.feed(Lookahead::Token(token.kind)))
            && (failure < self.text.len() || simulation.feed(Lookahead::End))
    }

    /// `None` if parsing cannot go on at the next token.
    fn resumption(&self, stack: &Stack, before: Option<Token>, mut ahead: Lexer) -> Option<Resumption> {
        let simulation = stack.simulation();
        let is_in_header = simulation.then(T!["write"]).is_none();
        let after_do = if is_in_header { simulation.then(T!["do"]) } else { None };
        let Some(token) = ahead.next() else { return Some(Resumption { needs_do: after_do.is_some() }) };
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
            kind if kind.is_type() => {
                let is_parameter = ahead.take(3).any(|later| later.is(T![")"]));
                next == Some(T![Id]) && (starts_line || !is_parameter)
            }
            T!["float"] => false,
            kind => {
                self.vocabulary.begins_statement(token.kind)
                    || kind.is_block_word()
                    || kind.ends_header()
                    || matches!(kind, T![";"] | T!["$$"])
            }
        };
        if !is_landmark {
            return None;
        }
        if simulation.then(token.kind).is_some() {
            return Some(Resumption { needs_do: false });
        }
        after_do?.then(token.kind)?;
        Some(Resumption { needs_do: true })
    }
}
