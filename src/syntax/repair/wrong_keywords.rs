//! Words that parse where they stand, and only much later turn out to have been a wrong keyword:
//! `WHILE (x) do`, which is a call and a loop, and `if x do`.

use super::search::{LEAST_PROGRESS, intended_keyword};
use super::simulation::Lookahead;
use super::{Planner, layout};
use crate::syntax::token::{Kind, T, Token};

/// How many of the latest suspects are tried. Each try reads the text again.
const MOST_TRIED: usize = 3;

impl Planner<'_> {
    /// Among the next `sound` tokens, one whose respelling carries the parse past the token after
    /// them: its index, and the keyword.
    pub(super) fn earlier_culprit(&self, sound: usize) -> Option<(usize, Kind)> {
        let (mut suspects, mut awaits_then) = (Vec::new(), false);
        let pairs = self.tokens.clone().zip(self.tokens.clone().skip(1)).take(sound);
        for (index, (token, next)) in pairs.enumerate() {
            let keyword = match token.kind {
                T!["do"] if awaits_then => Some(T!["then"]),
                T![Id] if next.is(T!["("]) => intended_keyword(&self.text[token.span.range()], |kind| {
                    matches!(kind, T!["while"] | T!["if"] | T!["elsif"])
                }),
                _ => None,
            };
            suspects.extend(keyword.map(|keyword| (index, keyword)));
            let goes_on = awaits_then && !token.kind.is_statement_word();
            awaits_then = (goes_on || token.is(T!["if"]) || token.is(T!["elsif"]))
                && !layout::line_ends_between(self.text, token, next);
        }
        suspects.into_iter().rev().take(MOST_TRIED).find(|&(culprit, keyword)| {
            let respelt = |(index, token): (usize, Token)| {
                Lookahead::Token(if index == culprit { keyword } else { token.kind })
            };
            let mut trial = self.stack.trial();
            self.tokens
                .clone()
                .enumerate()
                .map(respelt)
                .chain([Lookahead::End])
                .take(sound + LEAST_PROGRESS)
                .all(|lookahead| trial.feed(lookahead))
        })
    }
}
