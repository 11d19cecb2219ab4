//! Splits input into a grammar's tokens.

use std::cmp::Reverse;
use std::ops::Range;

use calc_lr_base::source::Span;

use super::engine::{Engine, is_lazy};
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

/// What a piece of the text is.
#[derive(Clone, Copy)]
enum Piece {
    Token(TermId),
    Skipped,
    Unknown,
}

pub struct Scanner<'g> {
    pub(super) grammar: &'g Grammar,
    engines: Vec<Engine>,
    /// For an `extern` lexer.
    names: Names<'g>,
}

impl<'g> Scanner<'g> {
    pub fn new(grammar: &'g Grammar) -> Result<Self, GrammarError> {
        let (lazy, greedy): (Vec<usize>, _) =
            (0..grammar.lexicon.rules.len()).partition(|&rule| is_lazy(grammar, rule));
        // A lazy pattern stops at its first match, which would stop the other patterns of its engine too.
        let groups = lazy.into_iter().map(|rule| vec![rule]).chain([greedy]);
        let engines = groups.map(|rules| Engine::new(grammar, rules)).collect::<Result<_, _>>()?;
        Ok(Self { grammar, engines, names: Names::new(grammar) })
    }

    /// The tokens of `text`, ending with `$` or with text that is no token.
    pub fn scan(&mut self, text: &str) -> Result<Vec<Token>, TooLarge> {
        let mut tokens = Vec::new();
        let mut start = 0;
        let mut reread = 0;
        let line_end = self.names.line_end(text);
        while start < text.len() {
            let (end, piece) = if self.grammar.lexicon.is_external {
                self.next_name(text, start, line_end)
            } else {
                self.next_match(text, start, &mut reread)
            };
            let span = Span::new(start, end);
            Limit::LexerSteps.check(reread, span)?;
            Limit::TreeNodes.check(tokens.len(), span)?;
            let is_optional = line_end.is_some() && &text[start..] == "\n";
            match piece {
                Piece::Token(term) => tokens.push(Token { terminal: Some(term), span, is_optional }),
                Piece::Skipped => {}
                Piece::Unknown => {
                    tokens.push(Token { terminal: None, span, is_optional });
                    return Ok(tokens);
                }
            }
            start = end;
        }
        let span = Span::empty(tokens.last().map_or(0, |last| last.span.end()));
        tokens.push(Token { terminal: Some(self.grammar.end()), span, is_optional: false });
        Ok(tokens)
    }

    /// The piece at `start` and its end, by the lexicon's rules. Adds to `reread` the bytes that were read past it.
    fn next_match(&mut self, text: &str, start: usize, reread: &mut usize) -> (usize, Piece) {
        /// Every search reads a byte that fails, and the engine reports a match a byte late.
        const USUAL_OVERRUN: usize = 2;
        let mut best = None;
        let mut furthest = start;
        for engine in &mut self.engines {
            furthest = furthest
                .max(engine.matches(text, start, |end, rule| best = best.max(Some((end, Reverse(rule))))));
        }
        let (end, piece) = match best {
            Some((end, Reverse(rule))) => {
                (end, self.grammar.lexicon.rules[rule].terminal.map_or(Piece::Skipped, Piece::Token))
            }
            None => (text.ceil_char_boundary(start + 1), Piece::Unknown),
        };
        *reread += furthest.saturating_sub(end + USUAL_OVERRUN);
        (end, piece)
    }

    /// Each rule that matches at `start`, with the end of its longest match. The winner comes first.
    fn matches_at(&mut self, text: &str, start: usize) -> Vec<Match> {
        let mut ends = foldhash::HashMap::default();
        for engine in &mut self.engines {
            engine.matches(text, start, |end, rule| *ends.entry(rule).or_default() = end);
        }
        let mut matches: Vec<Match> = ends.into_iter().map(|(rule, end)| Match { rule, end }).collect();
        matches.sort_by_key(|found| (Reverse(found.end), found.rule));
        matches
    }

    /// Each piece of the text that starts in `range`, skipped or not: its start, and the rules that match there.
    pub(super) fn pieces(
        &mut self,
        text: &str,
        range: Range<usize>,
    ) -> impl Iterator<Item = (usize, Vec<Match>)> {
        let mut start = range.start;
        std::iter::from_fn(move || {
            if start >= range.end {
                return None;
            }
            let matches = self.matches_at(text, start);
            let piece_start = std::mem::replace(&mut start, matches.first()?.end);
            Some((piece_start, matches))
        })
    }

    /// The piece at `start` and its end, by the names of the terminals.
    fn next_name(&self, text: &str, start: usize, line_end: Option<TermId>) -> (usize, Piece) {
        match text[start..].chars().next() {
            Some('\n') if let Some(term) = line_end => (start + 1, Piece::Token(term)),
            Some(space) if space.is_whitespace() => (start + space.len_utf8(), Piece::Skipped),
            _ => match self.names.name_at_start(&text[start..]) {
                Some((length, term)) => (start + length, Piece::Token(term)),
                None => (start + self.names.unknown_length(&text[start..]), Piece::Unknown),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::testing::grammar;

    fn names(text: &str, input: &str) -> String {
        let grammar = grammar(text);
        let tokens = Scanner::new(&grammar).unwrap().scan(input).unwrap();
        Vec::from_iter(tokens.iter().map(|token| token.terminal.map_or("?", |term| &grammar.terminals[term])))
            .join(" ")
    }

    #[test]
    fn the_longest_match_wins_and_then_a_spelling() {
        let text = "%token id /[a-z]+/\nS -> if | id | < | <=";
        assert_eq!(names(text, "if iffy<=<i"), "if id <= < id $");
        assert_eq!(names(text, "if é if"), "if ?");
    }

    #[test]
    fn a_lazy_pattern_stops_early_and_the_others_do_not() {
        assert_eq!(
            names("%token tag /<.*?>/\n%token id /[a-z]+/\nS -> tag | id", "<a>bc<d>"),
            "tag id tag $"
        );
    }
}
