//! The actions for declarations and functions.

use super::Builder;
use crate::syntax::damage::Damage;
use crate::syntax::token::Token;
use crate::syntax::tree::{
    Body, Declaration, ExprId, ExprKind, Func, Ident, Param, Scalar, Shape, Signature, StmtId, StmtKind,
    TypeName, Var,
};
use calc_lr_base::source::Span;

impl Builder<'_> {
    pub(crate) fn make_type(&mut self, scalar: Scalar, word: Token) -> TypeName {
        TypeName { scalar: self.keeps_type().then_some(scalar), span: word.span }
    }

    pub(crate) fn make_decl(&mut self, ty: TypeName, vars: Vec<Var>) -> StmtId {
        let span = vars.last().map_or(ty.span, |last| ty.span.to(last.span));
        self.stmt(StmtKind::Declare(Box::new(Declaration { ty, vars })), span)
    }

    pub(crate) fn make_read_decl(&mut self, word: Token, ty: TypeName, name: Ident) -> StmtId {
        let vars = vec![self.make_var(name)];
        self.stmt(StmtKind::ReadDeclare(Box::new(Declaration { ty, vars })), word.span.to(name.span))
    }

    pub(crate) fn make_var(&mut self, name: Ident) -> Var {
        self.var(name, Shape::Plain, name.span)
    }

    pub(crate) fn make_initialised_var(&mut self, name: Ident, value: ExprId) -> Var {
        let value = self.part_of(name, value);
        self.var(name, Shape::Initialised(value), self.span_of(value))
    }

    pub(crate) fn make_array_var(&mut self, name: Ident, size: ExprId, close: Token) -> Var {
        let size = self.part_of(name, size);
        self.var(name, Shape::Array(size), close.span)
    }

    pub(crate) fn make_invalid_var(&mut self, name: Option<Ident>) -> Var {
        Var { name, shape: Shape::Invalid, span: name.map_or(Span::default(), |name| name.span) }
    }

    pub(crate) fn make_param(&mut self, ty: TypeName, name: Ident, is_array: bool) -> Param {
        Param { ty, name, is_array }
    }

    pub(crate) fn make_signature(
        &mut self,
        name: Ident,
        params: Option<Vec<Param>>,
        result: Option<TypeName>,
    ) -> Signature {
        Signature {
            name: Some(name),
            params: params.unwrap_or_default(),
            result,
            intact: self.is_intact(name.span),
        }
    }

    pub(crate) fn make_invalid_signature(&mut self, name: Option<Ident>) -> Signature {
        Signature { name, params: Vec::new(), result: None, intact: false }
    }

    pub(crate) fn make_func(&mut self, word: Token, signature: Signature, body: Body, end: Token) -> StmtId {
        let func = Func { signature, body, intact: self.is_intact(word.span) };
        self.stmt(StmtKind::Func(Box::new(func)), word.span.to(end.span))
    }

    /// A declaration that was complete before its error keeps its type.
    fn keeps_type(&self) -> bool {
        self.damage.get() != Some(Damage::Midway)
    }

    fn var(&mut self, name: Ident, shape: Shape, last: Span) -> Var {
        let shape = if self.keeps_type() { shape } else { Shape::Invalid };
        Var { name: Some(name), shape, span: name.span.to(last) }
    }

    /// `expr`, unless the declaration of `name` has an error that makes it a guess.
    fn part_of(&mut self, name: Ident, expr: ExprId) -> ExprId {
        if self.is_intact(name.span) { expr } else { self.expr(ExprKind::Invalid, self.span_of(expr)) }
    }
}
