//! What a notation's reader makes of a syntax tree: rules in which every name is a rule's or a token's.

use calc_lr_base::source::Span;

use super::problem::ReadProblem;
use super::tokens::DeclaredTokens;
use crate::model::precedence::Settings;
use crate::model::requirements::Requirements;
use crate::syntax::ast::{Rule, Term};
use crate::syntax::item::Level;

#[derive(Default)]
pub(super) struct Resolved {
    /// Besides the written ones, a rule for each mid-rule action and for each level of `#[precedence]`.
    pub(super) rules: Vec<Rule>,
    pub(super) tokens: DeclaredTokens,
    pub(super) levels: Vec<Level<Term>>,
    pub(super) settings: Settings,
    pub(super) requirements: Requirements,
    /// Rules that need no warning if nothing reaches them.
    pub(super) unused_on_purpose: Vec<String>,
    pub(super) blocks: TokenBlocks,
    /// With an error among them, the rest is only as much as could be read.
    pub(super) problems: Vec<ReadProblem>,
}

impl Resolved {
    pub(super) fn report(&mut self, problem: impl Into<ReadProblem>) {
        self.problems.push(problem.into());
    }

    pub(super) fn report_all(&mut self, problems: impl IntoIterator<Item = impl Into<ReadProblem>>) {
        self.problems.extend(problems.into_iter().map(Into::into));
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
