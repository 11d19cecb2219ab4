//! The parts of a `.lalrpop` file, as they are written.

use calc_lr_base::source::Span;

use crate::syntax::ast::{Attribute, Rule, Term, Word};

pub(crate) enum Item {
    /// `#![…]`.
    InnerAttribute,
    Use,
    /// `grammar;`, with the names of its generics and parameters.
    Header {
        attributes: Vec<Attribute>,
        names: Vec<Word>,
    },
    Match(Vec<MatchBlock>),
    /// With the names of its types, and its `enum` if it has one.
    Extern(Vec<Word>, Option<Vec<Conversion>>),
    Rule(Rule),
}

#[derive(Clone)]
pub(crate) struct MatchBlock {
    /// From `{` to `}`.
    pub(crate) span: Span,
    pub(crate) entries: Vec<MatchEntry>,
}

#[derive(Clone)]
pub(crate) enum MatchEntry {
    /// `_`.
    Others,
    /// It has no `name` if it skips its text.
    Token { term: Term, name: Option<Term>, span: Span },
}

pub(crate) struct Conversion {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) terminal: Term,
    pub(crate) has_value: bool,
}
