//! The grammar's actions. Each makes one node from nodes already made.

mod common_errors;
mod declarations;
mod expressions;
mod interner;
mod statements;

use std::cell::Cell;

pub(crate) use expressions::unescape;

use super::damage::Damage;
use super::errors::SyntaxError;
use super::token::Token;
use super::tree::{ExprId, Ident, NameId, Tree, Uncertain};
use calc_lr_base::source::Span;

pub(super) struct Builder<'s> {
    text: &'s str,
    tree: Tree,
    /// `=` may assign and compare.
    is_untyped: bool,
    interner: interner::Interner,
    errors: Vec<SyntaxError>,
    /// Set by the driver: whether a mended mistake lies in the production being reduced.
    damage: &'s Cell<Option<Damage>>,
    /// Where the latest slip starts.
    last_slip: Option<usize>,
}

pub(super) fn append<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

impl<'s> Builder<'s> {
    pub(super) fn new(text: &'s str, tree: Tree, is_untyped: bool, damage: &'s Cell<Option<Damage>>) -> Self {
        damage.set(None);
        Self {
            text,
            tree,
            is_untyped,
            interner: interner::Interner::default(),
            errors: Vec::new(),
            damage,
            last_slip: None,
        }
    }

    pub(super) fn finish(self) -> (Tree, Vec<SyntaxError>) {
        (self.tree, self.errors)
    }

    /// `names` are places in the text, and join those of `uncertain`.
    pub(super) fn mark_uncertain(&mut self, uncertain: Uncertain, names: &[Span]) {
        let names: Vec<NameId> = names.iter().map(|&span| self.intern(span)).collect();
        let all = &mut self.tree.uncertain;
        all.names.extend(names);
        all.unclosed_from = all.unclosed_from.or(uncertain.unclosed_from);
        all.bodies_reshaped |= uncertain.bodies_reshaped;
    }

    pub(super) fn make_name(&mut self, token: Token) -> Ident {
        Ident { id: self.intern(token.span), span: token.span }
    }

    #[inline]
    fn intern(&mut self, span: Span) -> NameId {
        self.interner.intern(self.text, span, &mut self.tree.names)
    }

    pub(super) fn span_of(&self, expr: ExprId) -> Span {
        self.tree[expr].span
    }

    /// Records a slip, unless mending another mistake may have made it.
    pub(super) fn report_slip(&mut self, error: SyntaxError) {
        self.last_slip = self.last_slip.max(Some(error.span().start()));
        if self.damage.get().is_none() {
            self.errors.push(error);
        }
    }

    /// Whether the production being reduced, which starts at `start`, holds no mistake.
    #[inline]
    fn is_intact(&self, start: Span) -> bool {
        self.damage.get().is_none() && self.last_slip < Some(start.start())
    }
}
