//! The actions for common mistakes that the grammar accepts in order to explain them.

use super::Builder;
use crate::syntax::common_errors::Slip;
use crate::syntax::errors::SyntaxError;
use crate::syntax::lexer::token_at;
use crate::syntax::token::Token;
use crate::syntax::tree::{BinOp, ExprId, ExprKind, TypeName, UnOp};

impl Builder<'_> {
    pub(in crate::syntax) fn slip(&mut self, slip: Slip, token: Token) {
        if !(self.is_untyped && slip.is_equals_sign()) {
            self.report_slip(SyntaxError::Slip(slip, token.span));
        }
    }

    pub(in crate::syntax) fn slip_leaf(&mut self, slip: Slip, token: Token) -> ExprId {
        self.slip(slip, token);
        self.expr(ExprKind::Invalid, token.span)
    }

    pub(in crate::syntax) fn slip_type(&mut self, slip: Slip, token: Token) -> TypeName {
        self.slip(slip, token);
        TypeName { scalar: None, span: token.span }
    }

    /// Always `==`, which is what `=` means under `--untyped`. Any other slip leaves its statement unchecked.
    pub(in crate::syntax) fn slip_relation(&mut self, slip: Slip, token: Token) -> BinOp {
        self.slip(slip, token);
        BinOp::Equal
    }

    pub(in crate::syntax) fn slip_bin_op(
        &mut self,
        op: BinOp,
        left: ExprId,
        token: Token,
        right: ExprId,
    ) -> ExprId {
        self.slip(Slip::Binary(op), token);
        self.make_bin_op(op, left, right)
    }

    pub(in crate::syntax) fn slip_un_op(&mut self, op: UnOp, token: Token, operand: ExprId) -> ExprId {
        self.slip(Slip::Unary(op), token);
        self.make_un_op(op, token, operand)
    }

    pub(in crate::syntax) fn slip_conversion(
        &mut self,
        op: UnOp,
        word: Token,
        operand: ExprId,
        close: Token,
    ) -> ExprId {
        self.slip(Slip::Unary(op), word);
        self.make_conversion(op, word, operand, close)
    }

    pub(in crate::syntax) fn slip_chain(&mut self, comparison: ExprId, last: ExprId) -> ExprId {
        // A node's right operand is the node made just before it.
        let middle = self.span_of(comparison - 1);
        let operator = token_at(self.text, middle.end());
        self.report_slip(SyntaxError::Slip(Slip::Chain(middle), operator));
        self.extend_chain(comparison, last)
    }

    pub(in crate::syntax) fn extend_chain(&mut self, chain: ExprId, last: ExprId) -> ExprId {
        self.make_bin_op(BinOp::And, chain, last)
    }
}
