//! The tokens of a grammar file, in terms that fit every notation.

use std::ops::Deref;

use calc_lr_base::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Comment,
    /// A keyword or a directive.
    Keyword,
    /// An arrow, a `|`, or a sign of repetition.
    Operator,
    Punctuation,
    Name,
    Number,
    String,
    Pattern,
    /// A part of a LALRPOP attribute, such as `#[inline]`.
    Annotation,
    /// Yacc's `<type>`.
    Tag,
    Code(CodeKind),
    /// Text that the lexer could not read.
    Unknown,
}

/// A token of the Rust or C in a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CodeKind {
    Word,
    Sign,
    /// A string or a character.
    String,
    Comment,
    /// What starts a reference to a value in a Yacc action: `$`, `@` or `$<type>`.
    Sigil,
    /// The number in `$1` or `@-1`.
    Position,
    /// The name in `$name` or `$[name]`.
    Label,
    /// Code outside the actions. No edit reaches into it, so it is not divided.
    Verbatim,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: TokenKind,
    pub(crate) span: Span,
}

impl Token {
    pub(super) fn new(kind: TokenKind, start: usize, end: usize) -> Self {
        Self { kind, span: Span::new(start, end) }
    }

    pub(crate) fn is_comment(self) -> bool {
        matches!(self.kind, TokenKind::Comment | TokenKind::Code(CodeKind::Comment))
    }
}

/// All the tokens of a text, in order. Only white space lies between two of them.
#[derive(Debug, Default)]
pub(crate) struct Tokens(Vec<Token>);

impl Tokens {
    /// Takes what a lexer found, in any order. Text that it passed over becomes [`TokenKind::Unknown`].
    pub(super) fn new(text: &str, mut found: Vec<Token>) -> Self {
        found.retain(|token| !token.span.range().is_empty());
        found.sort_by_key(|token| token.span.start());
        found.dedup_by(|later, earlier| later.span.start() < earlier.span.end());

        let gap_starts = [0].into_iter().chain(found.iter().map(|token| token.span.end()));
        let gap_ends = found.iter().map(|token| token.span.start()).chain([text.len()]);
        let mut unknown = Vec::new();
        for (start, end) in gap_starts.zip(gap_ends) {
            let rest = text[start..end].trim_start();
            if !rest.is_empty() {
                let start = end - rest.len();
                unknown.push(Token::new(TokenKind::Unknown, start, start + rest.trim_end().len()));
            }
        }
        found.append(&mut unknown);
        found.sort_by_key(|token| token.span.start());
        found.shrink_to_fit();
        Self(found)
    }

    /// The tokens that start at `offset` or later.
    pub(crate) fn from(&self, offset: usize) -> &[Token] {
        &self.0[self.0.partition_point(|token| token.span.start() < offset)..]
    }

    /// The tokens that start before `offset`.
    pub(crate) fn before(&self, offset: usize) -> &[Token] {
        &self.0[..self.0.partition_point(|token| token.span.start() < offset)]
    }

    /// The tokens that start inside `span`.
    pub(crate) fn within(&self, span: Span) -> &[Token] {
        let later = self.from(span.start());
        &later[..later.partition_point(|token| token.span.start() < span.end())]
    }
}

impl Deref for Tokens {
    type Target = [Token];

    fn deref(&self) -> &[Token] {
        &self.0
    }
}
