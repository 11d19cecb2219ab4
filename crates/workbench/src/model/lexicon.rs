//! A grammar's tokens.

use super::symbol::TermId;
use calc_lr_base::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Matcher {
    Spelling(String),
    Pattern(String),
}

impl Matcher {
    pub(crate) fn regex(&self) -> String {
        match self {
            Self::Spelling(text) => regex::escape(text),
            Self::Pattern(pattern) => pattern.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct TokenRule {
    pub(crate) matcher: Matcher,
    /// `None` for text that is skipped.
    pub terminal: Option<TermId>,
    pub span: Span,
}

/// The longest match wins, then the earlier rule.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    pub rules: Vec<TokenRule>,
    /// The lexer is `extern`, so input is terminal names between spaces, and there are no rules.
    pub(crate) is_external: bool,
}

pub(crate) const WHITE_SPACE: &str = r"\s+";

impl Lexicon {
    pub(crate) fn spelling(&self, term: TermId) -> Option<&str> {
        match &self.rules.iter().find(|rule| rule.terminal == Some(term))?.matcher {
            Matcher::Spelling(text) => Some(text),
            Matcher::Pattern(_) => None,
        }
    }
}
