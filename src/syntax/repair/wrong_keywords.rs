//! Words that parse where they stand, and only much later turn out to have been a wrong keyword:
//! `WHILE (x) do`, which is a call and a loop, and `if x do`.

use super::search::{MIN_PROGRESS, intended_keyword};
use super::simulation::Lookahead;
use super::{Planner, layout};
use crate::syntax::token::{Kind, T, Token};

/// How many of the latest candidates are tried. Each try reads the text again.
const MAX_TRIED: usize = 3;

impl Planner<'_> {
    /// Among the next `accepted` tokens, one whose respelling carries the parse past the token after
    /// them: its index, and the keyword.
    pub(super) fn earlier_wrong_keyword(&self, accepted: usize) -> Option<(usize, Kind)> {
        let mut candidates = Vec::new();
        let mut awaits_then = false;
        let pairs = self.tokens.clone().zip(self.tokens.clone().skip(1)).take(accepted);
        for (index, (token, next)) in pairs.enumerate() {
            let keyword = match token.kind {
                T!["do"] if awaits_then => Some(T!["then"]),
                T![Id] if next.is(T!["("]) => intended_keyword(&self.text[token.span.range()], |kind| {
                    matches!(kind, T!["while"] | T!["if"] | T!["elsif"])
                }),
                _ => None,
            };
            candidates.extend(keyword.map(|keyword| (index, keyword)));
            let goes_on = awaits_then && !token.kind.is_statement_word();
            awaits_then = (goes_on || token.is(T!["if"]) || token.is(T!["elsif"]))
                && !layout::line_ends_between(self.text, token, next);
        }
        candidates.into_iter().rev().take(MAX_TRIED).find(|&(wrong, keyword)| {
            let respelt = |(index, token): (usize, Token)| {
                Lookahead::Token(if index == wrong { keyword } else { token.kind })
            };
            let mut simulation = self.stack.simulation();
            self.tokens
                .clone()
                .enumerate()
                .map(respelt)
                .chain([Lookahead::End])
                .take(accepted + MIN_PROGRESS)
                .all(|lookahead| simulation.feed(lookahead))
        })
    }
}
