//! A grammar's tokens.

use calc_lr_base::source::Span;
use index_vec::IndexVec;
use regex_syntax::hir::Hir;

use super::symbol::TermId;

/// How rules refer to a terminal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Name(String),
    Literal(String),
    Pattern(String),
    Recovery,
}

impl Key {
    pub(crate) fn matcher(&self) -> Option<Matcher> {
        match self {
            Self::Literal(text) => Some(Matcher::Spelling(text.clone())),
            Self::Pattern(pattern) => Some(Matcher::Pattern(pattern.clone())),
            _ => None,
        }
    }

    /// A literal goes without its quotes.
    pub fn name(&self) -> String {
        match self {
            Self::Name(text) | Self::Literal(text) => text.clone(),
            Self::Pattern(pattern) => format!("r\"{pattern}\""),
            Self::Recovery => "!".into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Matcher {
    Spelling(String),
    Pattern(String),
}

impl Matcher {
    /// A pattern that is not valid matches nothing.
    pub(crate) fn hir(&self) -> Hir {
        match self {
            Self::Spelling(text) => Hir::literal(text.as_bytes()),
            Self::Pattern(pattern) => regex_syntax::parse(pattern).unwrap_or_else(|_| Hir::fail()),
        }
    }

    pub(crate) fn spelling(&self) -> Option<&str> {
        if let Self::Spelling(text) = self { Some(text) } else { None }
    }

    pub(crate) fn regex(&self) -> String {
        match self {
            Self::Spelling(text) => regex::escape(text),
            Self::Pattern(pattern) => pattern.clone(),
        }
    }
}

/// What settles a tie between matches of one length. The least wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// LALRPOP's own skipping of white space.
    First,
    /// The earlier `match` block wins, and in one block a spelling.
    Declared { block: usize, is_pattern: bool },
    /// The skipping of white space in the other notations.
    Last,
}

#[derive(Clone, Debug)]
pub struct TokenRule {
    pub matcher: Matcher,
    /// `None` for text that is skipped.
    pub terminal: Option<TermId>,
    pub(crate) rank: Rank,
    pub span: Span,
}

/// The longest match wins, then the earlier rule.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// In order of rank.
    pub rules: Vec<TokenRule>,
    /// The key of each terminal but `$`.
    pub keys: IndexVec<TermId, Key>,
    /// The lexer is `extern` or is Lex's, so input is terminal names between spaces, and there are no rules.
    pub(crate) is_external: bool,
    /// Other names by which input may give an external lexer's terminals.
    pub(crate) aliases: Vec<(String, TermId)>,
    /// Where the file first has each terminal but `$`.
    pub(crate) mentions: IndexVec<TermId, Span>,
}

pub(crate) const WHITE_SPACE: &str = r"\s+";

impl Lexicon {
    pub(crate) fn spelling(&self, term: TermId) -> Option<&str> {
        self.rules.iter().find(|rule| rule.terminal == Some(term))?.matcher.spelling()
    }
}
