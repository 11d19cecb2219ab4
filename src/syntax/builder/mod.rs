//! The grammar's actions. Each makes one node from nodes already made.

mod declarations;
mod expressions;
mod interner;
mod statements;

use std::cell::Cell;

pub(crate) use expressions::unescape;

use super::Mode;
use super::driver::Damage;
use super::errors::SyntaxError;
use super::lexer::Token;
use super::repair::Doubted;
use super::tree::{Ident, NameId, Tree};
use calc_lr_base::source::Span;

pub(super) struct Builder<'s> {
    text: &'s str,
    tree: Tree,
    mode: Mode,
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
    pub(super) fn new(text: &'s str, tree: Tree, mode: Mode, damage: &'s Cell<Option<Damage>>) -> Self {
        damage.set(None);
        Self {
            text,
            tree,
            mode,
            interner: interner::Interner::default(),
            errors: Vec::new(),
            damage,
            last_slip: None,
        }
    }

    pub(super) fn finish(self) -> (Tree, Vec<SyntaxError>) {
        (self.tree, self.errors)
    }

    pub(super) fn doubt(&mut self, doubted: &Doubted) {
        for &span in &doubted.names {
            let name = self.intern(span);
            self.tree.doubts.names.insert(name);
        }
        self.tree.doubts.unclosed_from = doubted.unclosed_from;
        self.tree.doubts.bodies_reshaped = doubted.bodies_reshaped;
    }

    pub(super) fn make_name(&mut self, token: Token) -> Ident {
        Ident { id: self.intern(token.span), span: token.span }
    }

    #[inline]
    fn intern(&mut self, span: Span) -> NameId {
        self.interner.intern(self.text, span, &mut self.tree.names)
    }

    pub(super) fn span_of(&self, expr: super::tree::ExprId) -> Span {
        self.tree[expr].span
    }

    /// The first token in `span`, which is how an operator is found between its operands.
    pub(super) fn first_token(&self, span: Span) -> Span {
        super::token_at(self.text, span.start())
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
