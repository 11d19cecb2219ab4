//! The actions for common errors that the grammar accepts in order to explain them.

use super::Builder;
use crate::syntax::common_errors::CommonError;
use crate::syntax::errors::SyntaxError;
use crate::syntax::lexer::token_at;
use crate::syntax::token::Token;
use crate::syntax::tree::{BinOp, ExprId, ExprKind, TypeName, UnOp};

impl Builder<'_> {
    pub(crate) fn reject(&mut self, error: CommonError, token: Token) {
        if !(self.is_untyped && error.is_equals_sign()) {
            self.report_common(SyntaxError::Common(error, token.span));
        }
    }

    pub(crate) fn reject_leaf(&mut self, error: CommonError, token: Token) -> ExprId {
        self.reject(error, token);
        self.expr(ExprKind::Invalid, token.span)
    }

    pub(crate) fn reject_type(&mut self, error: CommonError, token: Token) -> TypeName {
        self.reject(error, token);
        TypeName { scalar: None, span: token.span }
    }

    /// Always `==`, which is what `=` means under `--untyped`. Any other error here leaves its statement unchecked.
    pub(crate) fn reject_relation(&mut self, error: CommonError, token: Token) -> BinOp {
        self.reject(error, token);
        BinOp::Equal
    }

    pub(crate) fn reject_bin_op(&mut self, op: BinOp, left: ExprId, token: Token, right: ExprId) -> ExprId {
        self.reject(CommonError::Binary(op), token);
        self.make_bin_op(op, left, right)
    }

    pub(crate) fn reject_un_op(&mut self, op: UnOp, token: Token, operand: ExprId) -> ExprId {
        self.reject(CommonError::Unary(op), token);
        self.make_un_op(op, token, operand)
    }

    pub(crate) fn reject_conversion(
        &mut self,
        op: UnOp,
        word: Token,
        operand: ExprId,
        close: Token,
    ) -> ExprId {
        self.reject(CommonError::Unary(op), word);
        self.make_conversion(op, word, operand, close)
    }

    pub(crate) fn reject_chain(&mut self, comparison: ExprId, last: ExprId) -> ExprId {
        // A node's right operand is the node made just before it.
        let middle = self.span_of(comparison - 1);
        let operator = token_at(self.text, middle.end());
        self.report_common(SyntaxError::Common(CommonError::Chain(middle), operator));
        self.extend_chain(comparison, last)
    }

    pub(crate) fn extend_chain(&mut self, chain: ExprId, last: ExprId) -> ExprId {
        self.make_bin_op(BinOp::And, chain, last)
    }
}
