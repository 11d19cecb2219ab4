//! What a notation's reader finds, before names are resolved.

use calc_lr_base::diagnostic::Explanation;
use calc_lr_base::source::Span;

use super::tokens::Declared;
use crate::model::grammar::Notation;
use crate::model::method::Method;
use crate::model::precedence::{Level, Settings};
use crate::model::requirements::Requirements;
use crate::syntax::ast::{Rule, Term};

pub(crate) struct Text {
    pub(crate) notation: Notation,
    pub(crate) rules: Vec<Rule>,
    pub(crate) tokens: Declared,
    pub(crate) levels: Vec<Level<Term>>,
    pub(crate) settings: Settings,
    pub(crate) requirements: Requirements,
    /// Rules that need no warning if nothing reaches them.
    pub(crate) unused_on_purpose: Vec<String>,
    pub(crate) blocks: TokenBlocks,
    /// Errors and warnings. With an error, the rest is only as much as could be read.
    pub(crate) faults: Vec<Explanation>,
}

impl Text {
    pub(crate) fn new(
        notation: Notation,
        rules: Vec<Rule>,
        tokens: Declared,
        faults: Vec<Explanation>,
    ) -> Self {
        Self {
            notation,
            rules,
            tokens,
            levels: Vec::new(),
            settings: Settings::default(),
            requirements: Requirements::of(Method::Lr1),
            unused_on_purpose: Vec::new(),
            blocks: TokenBlocks::default(),
            faults,
        }
    }
}

/// Where a `.lalrpop` file says how it is lexed.
#[derive(Debug, Default)]
pub struct TokenBlocks {
    /// From `match` to the end of its last `else` block.
    pub matches: Option<Span>,
    pub external: Option<ExternBlock>,
}

#[derive(Debug)]
pub struct ExternBlock {
    pub span: Span,
    /// The names of the types that it defines, such as `Error`.
    pub types: Vec<String>,
    pub has_tokens: bool,
}
