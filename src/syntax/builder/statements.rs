//! The actions for statements and bodies.

use super::{Builder, append};
use crate::syntax::common_errors::CommonError;
use crate::syntax::errors::SyntaxError;
use crate::syntax::token::Token;
use crate::syntax::tree::{
    Arm, Body, Direction, Entry, ExprId, For, Ident, If, List, Range, Stmt, StmtId, StmtKind,
};
use calc_lr_base::source::Span;

impl Builder<'_> {
    pub(crate) fn make_program(&mut self, body: Body) {
        self.tree.entries.push(Entry { body, is_expression: false, answer: None, implicit: Vec::new() });
    }

    pub(crate) fn make_body(&mut self, items: Vec<StmtId>) -> Body {
        List::store(items, &mut self.tree.stmt_lists)
    }

    pub(crate) fn make_returning_body(&mut self, items: Vec<StmtId>, word: Token) -> Body {
        let last = self.make_return(word, None);
        self.make_body(append(items, last))
    }

    pub(crate) fn make_assign(&mut self, place: ExprId, value: ExprId) -> StmtId {
        self.simple(StmtKind::Assign(place, value), self.span_of(place).to(self.span_of(value)))
    }

    pub(crate) fn make_call_stmt(&mut self, call: ExprId) -> StmtId {
        self.simple(StmtKind::Call(call), self.span_of(call))
    }

    pub(crate) fn make_read(&mut self, word: Token, places: Vec<ExprId>) -> StmtId {
        let (places, span) = self.operands(word, places);
        self.simple(StmtKind::Read(places), span)
    }

    pub(crate) fn make_write(&mut self, word: Token, values: Vec<ExprId>) -> StmtId {
        if let Some(comma) = values.windows(2).find_map(|pair| self.tree.decimal_comma(pair[0], pair[1])) {
            self.report_common(SyntaxError::Common(CommonError::DecimalCommaInList, comma));
        }
        let (values, span) = self.operands(word, values);
        self.simple(StmtKind::Write(values), span)
    }

    pub(crate) fn make_check(&mut self, word: Token, condition: ExprId) -> StmtId {
        self.simple(StmtKind::Check(condition), word.span.to(self.span_of(condition)))
    }

    pub(crate) fn make_break(&mut self, word: Token) -> StmtId {
        self.simple(StmtKind::Break, word.span)
    }

    pub(crate) fn make_return(&mut self, word: Token, value: Option<ExprId>) -> StmtId {
        let span = value.map_or(word.span, |value| word.span.to(self.span_of(value)));
        self.simple(StmtKind::Return(value), span)
    }

    pub(crate) fn make_arm(&mut self, condition: ExprId, body: Body) -> Arm {
        Arm { condition, body }
    }

    pub(crate) fn make_if(
        &mut self,
        word: Token,
        arms: Vec<Arm>,
        otherwise: Option<Body>,
        end: Token,
    ) -> StmtId {
        self.stmt(StmtKind::If(Box::new(If { arms, otherwise })), word.span.to(end.span))
    }

    pub(crate) fn make_while(&mut self, word: Token, condition: ExprId, body: Body, end: Token) -> StmtId {
        self.stmt(StmtKind::While(condition, body), word.span.to(end.span))
    }

    pub(crate) fn make_for(&mut self, word: Token, range: Range, body: Body, end: Token) -> StmtId {
        self.stmt(StmtKind::For(Box::new(For { range, body })), word.span.to(end.span))
    }

    pub(crate) fn make_range(
        &mut self,
        variable: Ident,
        first: ExprId,
        direction: Direction,
        last: ExprId,
    ) -> Range {
        if !self.is_intact(variable.span) {
            return self.make_invalid_range(Some(variable));
        }
        Range { variable: Some(variable), first, direction, last }
    }

    pub(crate) fn make_invalid_range(&mut self, variable: Option<Ident>) -> Range {
        let bound = self.make_invalid_expr();
        Range { variable, first: bound, direction: Direction::Up, last: bound }
    }

    pub(crate) fn make_loop(&mut self, word: Token, body: Body, end: Token) -> StmtId {
        self.stmt(StmtKind::Loop(body), word.span.to(end.span))
    }

    pub(crate) fn make_invalid_stmt(&mut self) -> StmtId {
        self.stmt(StmtKind::Invalid, Span::default())
    }

    #[inline]
    pub(super) fn stmt(&mut self, kind: StmtKind, span: Span) -> StmtId {
        self.tree.stmts.push(Stmt { kind, span })
    }

    /// A statement with no body. With an error in it, its meaning is a guess, so it is not checked.
    #[inline]
    fn simple(&mut self, kind: StmtKind, span: Span) -> StmtId {
        self.stmt(if self.is_intact(span) { kind } else { StmtKind::Invalid }, span)
    }

    fn operands(&mut self, word: Token, operands: Vec<ExprId>) -> (List<ExprId>, Span) {
        let span = operands.last().map_or(word.span, |&last| word.span.to(self.span_of(last)));
        (List::store(operands, &mut self.tree.expr_lists), span)
    }
}
