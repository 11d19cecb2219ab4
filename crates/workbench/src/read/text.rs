//! What a notation's reader finds, before names are resolved.

use calc_lr_base::diagnostic::Advice;
use calc_lr_base::source::Span;

use super::ast::Rule;
use super::tokens::Declared;
use crate::model::grammar::Notation;

pub(super) struct Text {
    pub(super) notation: Notation,
    pub(super) rules: Vec<Rule>,
    pub(super) tokens: Declared,
    pub(super) demands_lalr: bool,
    pub(super) blocks: TokenBlocks,
    /// Errors and warnings. With an error, the rest is only as much as could be read.
    pub(super) faults: Vec<Advice>,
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
