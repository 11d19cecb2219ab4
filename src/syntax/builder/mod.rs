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
    /// Set by the driver: whether a repaired error lies in the production being reduced.
    damage: &'s Cell<Option<Damage>>,
    /// Where the latest common error starts.
    last_common_error: Option<usize>,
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
            last_common_error: None,
        }
    }

    pub(super) fn finish(self) -> (Tree, Vec<SyntaxError>) {
        (self.tree, self.errors)
    }

    /// Records what the repairs left uncertain. `names` are the places of the names concerned.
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

    /// Records the error of an error production, unless a repair may have caused it.
    pub(super) fn report_common(&mut self, error: SyntaxError) {
        self.last_common_error = self.last_common_error.max(Some(error.span().start()));
        if self.damage.get().is_none() {
            self.errors.push(error);
        }
    }

    /// Whether the production being reduced, which starts at `start`, holds no error.
    #[inline]
    fn is_intact(&self, start: Span) -> bool {
        self.damage.get().is_none() && self.last_common_error < Some(start.start())
    }
}
