//! Splits input into a grammar's tokens.

use std::cmp::Reverse;
use std::ops::Range;

use calc_lr_base::source::Span;

use super::engine::{Engine, has_own_order};
use super::names::Names;
use crate::limits::{Limit, TooLarge};
use crate::model::error::GrammarError;
use crate::model::grammar::{Grammar, TermId};

#[derive(Clone, Copy, Debug)]
pub struct Token {
    /// `None` for text that is no token. Nothing is read after it.
    pub(crate) terminal: Option<TermId>,
    pub(crate) span: Span,
    /// The line end that closes a file of token names. It counts only if the parser can take it.
    pub(crate) is_optional: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Match {
    /// An index into the lexicon.
    pub(super) rule: usize,
    pub(super) end: usize,
}

pub struct Scanner<'g> {
    pub(super) grammar: &'g Grammar,
    engines: Vec<Engine>,
    /// For an `extern` lexer.
    names: Names<'g>,
}

impl<'g> Scanner<'g> {
    pub fn new(grammar: &'g Grammar) -> Result<Self, GrammarError> {
        let (ordered, longest): (Vec<usize>, _) =
            (0..grammar.lexicon.rules.len()).partition(|&rule| has_own_order(grammar, rule));
        let groups = ordered.into_iter().map(|rule| vec![rule]).chain([longest]);
        let engines = groups.map(|rules| Engine::new(grammar, rules)).collect::<Result<_, _>>()?;
        Ok(Self { grammar, engines, names: Names::new(grammar) })
    }

    /// The tokens of `text`, ending with `$` or with text that is no token.
    pub fn scan(&mut self, text: &str) -> Result<Vec<Token>, TooLarge> {
        let (mut tokens, mut start, mut reread) = (Vec::new(), 0, 0);
        let line_end = self.names.line_end(text);
        while let Some(first) = text[start..].chars().next() {
            let (end, terminal) = if self.grammar.lexicon.is_external {
                self.next_name(text, start, line_end)
            } else {
                let (found, furthest) = self.next_match(text, start);
                let (end, terminal) = found
                    .map_or((start + first.len_utf8(), Some(None)), |(end, terminal)| {
                        (end, terminal.map(Some))
                    });
                reread += furthest.saturating_sub(end + 2);
                (end, terminal)
            };
            Limit::LexerSteps.check(reread, Span::new(start, end))?;
            Limit::TreeNodes.check(tokens.len(), Span::new(start, end))?;
            let is_optional = line_end.is_some() && &text[start..] == "\n";
            tokens.extend(terminal.map(|terminal| Token {
                terminal,
                span: Span::new(start, end),
                is_optional,
            }));
            if terminal == Some(None) {
                return Ok(tokens);
            }
            start = end;
        }
        let span = Span::empty(tokens.last().map_or(0, |last| last.span.end()));
        tokens.push(Token { terminal: Some(self.grammar.end()), span, is_optional: false });
        Ok(tokens)
    }

    /// The end of the best match and its terminal, if it is not skipped; and how far the search read.
    fn next_match(&mut self, text: &str, start: usize) -> (Option<(usize, Option<TermId>)>, usize) {
        let (mut best, mut furthest) = (None, start);
        for engine in &mut self.engines {
            furthest = furthest
                .max(engine.matches(text, start, |end, rule| best = best.max(Some((end, Reverse(rule))))));
        }
        (best.map(|(end, rule)| (end, self.grammar.lexicon.rules[rule.0].terminal)), furthest)
    }

    /// Each rule that matches at `start`, with the end of its longest match. The winner comes first.
    pub(super) fn contest(&mut self, text: &str, start: usize) -> Vec<Match> {
        let mut ends = foldhash::HashMap::default();
        for engine in &mut self.engines {
            engine.matches(text, start, |end, rule| *ends.entry(rule).or_default() = end);
        }
        let mut matches: Vec<Match> = ends.into_iter().map(|(rule, end)| Match { rule, end }).collect();
        matches.sort_by_key(|found| (Reverse(found.end), found.rule));
        matches
    }

    /// The contest for each piece of the text that starts in `range`, skipped or not, with its start.
    pub(super) fn contests(
        &mut self,
        text: &str,
        range: Range<usize>,
    ) -> impl Iterator<Item = (usize, Vec<Match>)> {
        let mut start = range.start;
        std::iter::from_fn(move || {
            let matches = (start < range.end).then(|| self.contest(text, start))?;
            Some((std::mem::replace(&mut start, matches.first()?.end), matches))
        })
    }

    /// The end of the next piece, and unless it is white space, its terminal if it has one.
    fn next_name(
        &self,
        text: &str,
        start: usize,
        line_end: Option<TermId>,
    ) -> (usize, Option<Option<TermId>>) {
        match text[start..].chars().next() {
            Some('\n') if line_end.is_some() => (start + 1, Some(line_end)),
            Some(space) if space.is_whitespace() => (start + space.len_utf8(), None),
            _ => {
                let (length, terminal) = self.names.first_in(&text[start..]);
                (start + length, Some(terminal))
            }
        }
    }
}
