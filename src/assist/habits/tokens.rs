//! A text's tokens, with the questions that recognising a habit asks of them.
//!
//! A place is the index of a token. Any place may be asked about, and nothing is at one outside the text.

use std::cell::Cell;
use std::ops::Range;

use foldhash::HashSet;

use crate::syntax::ParseOptions;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Kind, T, Token};
use crate::syntax::tree::Scalar;
use calc_lr_base::source::{Source, Span};

/// How many times a habit may look at each token, on average. This keeps the time linear.
const LOOKS_PER_TOKEN: usize = 300;

/// Calc's sign of assignment, and that of most other languages.
pub(super) const ASSIGN_SIGNS: [Kind; 2] = [T![":="], T!["="]];

/// What other languages put in the place of a variable's type.
pub(super) const DECLARING_WORDS: [&str; 6] = ["let", "var", "const", "auto", "val", "final"];

/// A token's kind, another language's word or sign, or a choice among several.
pub(super) trait Pattern: Copy {
    fn matches(self, text: &Tokens, token: Token) -> bool;
}

impl Pattern for Kind {
    fn matches(self, _: &Tokens, token: Token) -> bool {
        token.is(self)
    }
}

/// Another language's word or sign, in any case. A keyword of calc never matches, nor a name that the program
/// declares.
impl Pattern for &str {
    fn matches(self, text: &Tokens, token: Token) -> bool {
        let word = || text.source.slice(token.span);
        token.span.range().len() == self.len()
            && word().eq_ignore_ascii_case(self)
            && !token.kind.is_keyword()
            && !text.own.contains(word())
    }
}

impl<P: Pattern, const N: usize> Pattern for [P; N] {
    fn matches(self, text: &Tokens, token: Token) -> bool {
        self.iter().any(|pattern| pattern.matches(text, token))
    }
}

impl Pattern for fn(Kind) -> bool {
    fn matches(self, _: &Tokens, token: Token) -> bool {
        self(token.kind)
    }
}

/// What is known of a text besides its tokens.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) options: &'a ParseOptions,
    /// Where the errors of the text as written are now, in order.
    pub(super) errors: &'a [usize],
    /// The type to try for what was written with none. Without one, such things get a stand-in.
    pub(super) guess: Option<Scalar>,
    /// Whether another habit has been found already.
    pub(super) follows_habit: bool,
}

pub(super) struct Tokens<'a> {
    pub(super) source: &'a Source,
    pub(super) context: Context<'a>,
    tokens: Vec<Token>,
    /// For each token, the places of all on its line.
    lines: Vec<Range<u32>>,
    partners: Vec<Option<u32>>,
    /// The names that the program declares.
    own: HashSet<&'a str>,
    looks_left: Cell<usize>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(source: &'a Source, context: Context<'a>) -> Self {
        let tokens: Vec<Token> = Lexer::new(source.text(), context.options.start).collect();
        let same_line =
            |one: &Token, next: &Token| !source.text()[one.span.end()..next.span.start()].contains('\n');
        let mut lines = Vec::with_capacity(tokens.len());
        for line in tokens.chunk_by(same_line) {
            let start = lines.len() as u32;
            lines.resize(lines.len() + line.len(), start..start + line.len() as u32);
        }
        let partners = pair_brackets(source, &tokens);
        let own = HashSet::default();
        let mut text = Self { source, context, tokens, lines, partners, own, looks_left: Cell::new(0) };
        text.reset_budget();
        let declared = text.places().filter(|&at| text.is_declared(at)).map(|at| text.word(at));
        text.own = declared.chain(context.options.earlier.names()).collect();
        text
    }

    pub(super) fn reset_budget(&self) {
        self.looks_left.set(LOOKS_PER_TOKEN * (self.tokens.len() + 100));
    }

    /// Once the looks have run out, every token seems to be missing.
    pub(super) fn is_over_budget(&self) -> bool {
        self.looks_left.get() == 0
    }

    fn is_declared(&self, at: usize) -> bool {
        let before = at.wrapping_sub(1);
        let is_type = |at| self.has(at, Kind::is_type) || self.is(at, T!["float"]);
        self.is(at, T![Id])
            && (self.is(at + 1, T![":="])
                || self.is(at + 1, T!["="]) && self.starts_statement(at)
                || !self.starts_line(at)
                    && (is_type(before) && !self.follows(before, T![":"])
                        || self.is(before, [T!["func"], T!["for"]])
                        || self.is(before, ["def", "function", "void"])
                        || self.is(before, DECLARING_WORDS)
                        || self.is(before, T![","]) && is_type(self.line(at).start)))
    }

    pub(super) fn is_own(&self, name: &str) -> bool {
        self.own.contains(name)
    }

    pub(super) fn places(&self) -> Range<usize> {
        0..self.tokens.len()
    }

    pub(super) fn find(&self, pattern: impl Pattern) -> impl Iterator<Item = usize> {
        self.places().filter(move |&at| self.is(at, pattern))
    }

    pub(super) fn count(&self, pattern: impl Pattern) -> usize {
        self.find(pattern).count()
    }

    fn token(&self, at: usize) -> Option<Token> {
        self.looks_left.set(self.looks_left.get().checked_sub(1)?);
        self.tokens.get(at).copied()
    }

    pub(super) fn kind(&self, at: usize) -> Option<Kind> {
        self.token(at).map(|token| token.kind)
    }

    pub(super) fn is(&self, at: usize, pattern: impl Pattern) -> bool {
        self.token(at).is_some_and(|token| pattern.matches(self, token))
    }

    pub(super) fn has(&self, at: usize, property: fn(Kind) -> bool) -> bool {
        self.is(at, property)
    }

    /// Whether the token before `at` matches.
    pub(super) fn follows(&self, at: usize, pattern: impl Pattern) -> bool {
        self.is(at.wrapping_sub(1), pattern)
    }

    /// Whether the token at `at` matches, and is on the line of the one before.
    pub(super) fn goes_on(&self, at: usize, pattern: impl Pattern) -> bool {
        self.is(at, pattern) && !self.starts_line(at)
    }

    /// The place after the token at `at` if that matches, and else `at`.
    pub(super) fn skip(&self, at: usize, pattern: impl Pattern) -> usize {
        at + usize::from(self.is(at, pattern))
    }

    /// Whether the token at `at` matches, and so does the next, with no space between them.
    pub(super) fn is_pair(&self, at: usize, first: impl Pattern, second: impl Pattern) -> bool {
        self.is(at, first) && self.is(at + 1, second) && self.touches_next(at)
    }

    pub(super) fn touches_next(&self, at: usize) -> bool {
        self.span(at).end() == self.span(at.wrapping_add(1)).start()
    }

    pub(super) fn span(&self, at: usize) -> Span {
        self.tokens.get(at).map_or(Span::empty(self.source.text().len()), |token| token.span)
    }

    pub(super) fn span_of(&self, places: Range<usize>) -> Span {
        let first = self.span(places.start);
        places.last().map_or(Span::empty(first.start()), |last| first.to(self.span(last)))
    }

    pub(super) fn word(&self, at: usize) -> &'a str {
        self.source.slice(self.span(at))
    }

    pub(super) fn text_of(&self, places: Range<usize>) -> &'a str {
        self.source.slice(self.span_of(places))
    }

    /// The text after the token at `at`, up to the end of its line.
    pub(super) fn rest_of_line(&self, at: usize) -> &'a str {
        let end = self.span(at).end();
        self.source.slice(Span::new(end, self.source.line_around(end).end()))
    }

    pub(super) fn line(&self, at: usize) -> Range<usize> {
        self.lines.get(at).map_or(at..at, |line| line.start as usize..line.end as usize)
    }

    pub(super) fn starts_line(&self, at: usize) -> bool {
        self.line(at).start == at
    }

    pub(super) fn indentation(&self, at: usize) -> &'a str {
        self.source.indentation(self.span(at).start())
    }

    pub(super) fn has_error_on_line(&self, at: usize) -> bool {
        let line = self.source.line_around(self.span(at).start());
        let errors = self.context.errors;
        errors
            .get(errors.partition_point(|&error| error < line.start()))
            .is_some_and(|&error| error <= line.end())
    }

    /// The bracket or brace that matches the one at `at`.
    pub(super) fn partner(&self, at: usize) -> Option<usize> {
        self.partners.get(at).copied().flatten().map(|partner| partner as usize)
    }

    /// The `)` for a `(` at `at`.
    pub(super) fn close(&self, at: usize) -> Option<usize> {
        self.closer_of(at, T!["("])
    }

    /// The bracket or brace that closes the one at `at`, if that matches `opener`.
    pub(super) fn closer_of(&self, at: usize, opener: impl Pattern) -> Option<usize> {
        let closer = self.partner(at)?;
        self.is(at, opener).then_some(closer)
    }

    pub(super) fn starts_statement(&self, at: usize) -> bool {
        let before = at.wrapping_sub(1);
        at == 0
            || self.starts_line(at) && !self.has(before, Kind::awaits_operand)
            || self.is(before, [T![";"], T![":"], T!["else"]])
            || self.has(before, |kind| kind.ends_header() || kind.is_block_closer())
            || self.is(before, ["{", "}", "begin", "repeat"])
            || self.partner(before).is_some_and(|open| self.follows(open, [T!["if"], T!["while"], T!["for"]]))
    }

    /// Whether a statement could stop just before `at`.
    pub(super) fn ends_statement(&self, at: usize) -> bool {
        self.starts_line(at)
            || self.is(at, [T![";"], T!["$$"]])
            || self.is(at, ["}", "until"])
            || self.has(at, Kind::is_statement_keyword)
    }

    /// The place after the operand at `at`, with its prefix operators, arguments and index.
    pub(super) fn operand_end(&self, mut at: usize) -> Option<usize> {
        while self.is(at, [T!["-"], T!["+"], T!["not"], T!["!"]]) {
            at += 1;
        }
        let is_conversion = self.is(at, [T!["float"], T!["trunc"], T!["int"], T!["real"]]);
        match self.close(at + usize::from(is_conversion)) {
            Some(close) => Some(close + 1),
            None if self.is(at, T![Id]) && self.goes_on(at + 1, [T!["("], T!["["]]) => {
                Some(self.partner(at + 1)? + 1)
            }
            None => self.has(at, Kind::is_leaf).then_some(at + 1),
        }
    }

    /// The place after the expression at `at`. A `-` that starts a line does not continue it.
    pub(super) fn expression_end(&self, at: usize) -> Option<usize> {
        let mut end = self.operand_end(at)?;
        while self.has(end, Kind::is_infix) && !(self.is(end, T!["-"]) && self.starts_line(end)) {
            end = self.operand_end(end + 1)?;
        }
        Some(end)
    }

    /// The place after a name at `at` and its index, if it has one.
    pub(super) fn variable_end(&self, at: usize) -> Option<usize> {
        let last = if self.goes_on(at + 1, T!["["]) { self.partner(at + 1)? } else { at };
        self.is(at, T![Id]).then_some(last + 1)
    }

    /// The places in `range` that are in no brackets within it.
    pub(super) fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let next = move |&at: &usize| Some(self.partner(at).unwrap_or(at).max(at) + 1);
        std::iter::successors(Some(range.start), next)
            .take_while(move |&at| at < range.end && self.kind(at).is_some())
    }

    /// The parts of `range` between its outermost separators. An empty range has none.
    pub(super) fn split(&self, range: Range<usize>, separator: impl Pattern) -> Vec<Range<usize>> {
        let mut parts = Vec::new();
        let mut start = range.start;
        for end in self.outermost(range.clone()).filter(|&at| self.is(at, separator)) {
            parts.push(start..end);
            start = end + 1;
        }
        if !range.is_empty() {
            parts.push(start..range.end);
        }
        parts
    }

    /// The arguments in the brackets that open at `open`, and the place after them.
    pub(super) fn arguments(&self, open: usize) -> Option<(Vec<Range<usize>>, usize)> {
        let close = self.close(open)?;
        Some((self.split(open + 1..close, T![","]), close + 1))
    }

    pub(super) fn is_operand(&self, range: &Range<usize>) -> bool {
        self.operand_end(range.start) == Some(range.end) && !self.is(range.start, [T!["-"], T!["not"]])
    }

    /// The value of a whole number, with or without a minus.
    pub(super) fn number(&self, range: Range<usize>) -> Option<i64> {
        self.text_of(range).parse().ok()
    }
}

fn pair_brackets(source: &Source, tokens: &[Token]) -> Vec<Option<u32>> {
    let mut partners = vec![None; tokens.len()];
    let mut open = [const { Vec::new() }; 3];
    for (at, token) in tokens.iter().enumerate() {
        let text = source.slice(token.span);
        if let Some(shape) = ["(", "[", "{"].iter().position(|&opener| opener == text) {
            open[shape].push(at);
        } else if let Some(shape) = [")", "]", "}"].iter().position(|&closer| closer == text)
            && let Some(opener) = open[shape].pop()
        {
            partners[opener] = Some(at as u32);
            partners[at] = Some(opener as u32);
        }
    }
    partners
}
