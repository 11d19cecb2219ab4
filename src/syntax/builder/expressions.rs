//! The actions for expressions.

use super::Builder;
use crate::syntax::common_errors::CommonError;
use crate::syntax::errors::SyntaxError;
use crate::syntax::token::Token;
use crate::syntax::tree::{BinOp, Call, Expr, ExprId, ExprKind, Leaf, List, Packed, UnOp};
use calc_lr_base::source::Span;

impl Builder<'_> {
    #[inline(always)]
    pub(crate) fn make_leaf(&mut self, leaf: Leaf, token: Token) -> ExprId {
        let kind = match leaf {
            Leaf::Name => ExprKind::Name(self.intern(token.span)),
            Leaf::Int => self.int_literal(token.span),
            Leaf::Real => self.real_literal(token.span),
            Leaf::True => ExprKind::Bool(true),
            Leaf::False => ExprKind::Bool(false),
            Leaf::Text => self.string_literal(token.span),
        };
        self.expr(kind, token.span)
    }

    pub(crate) fn make_un_op(&mut self, op: UnOp, sign: Token, operand: ExprId) -> ExprId {
        let span = sign.span.to(self.span_of(operand));
        if op == UnOp::Negate && self.withdraw_least_int(operand) {
            self.tree.exprs[operand] = Expr { kind: ExprKind::Int(Packed(i64::MIN)), span };
            return operand;
        }
        self.expr(ExprKind::Unary(op, operand), span)
    }

    #[inline(always)]
    pub(crate) fn make_bin_op(&mut self, op: BinOp, left: ExprId, right: ExprId) -> ExprId {
        self.expr(ExprKind::Binary(op, left, right), self.span_of(left).to(self.span_of(right)))
    }

    pub(crate) fn make_conversion(&mut self, op: UnOp, word: Token, operand: ExprId, close: Token) -> ExprId {
        self.expr(ExprKind::Unary(op, operand), word.span.to(close.span))
    }

    pub(crate) fn make_group(&mut self, open: Token, inner: ExprId, close: Token) -> ExprId {
        self.expr(ExprKind::Group(inner), open.span.to(close.span))
    }

    pub(crate) fn make_element(&mut self, array: Token, index: ExprId, close: Token) -> ExprId {
        let name = self.intern(array.span);
        self.expr(ExprKind::Element(name, index), array.span.to(close.span))
    }

    pub(crate) fn make_call(&mut self, name: Token, arguments: Option<Vec<ExprId>>, close: Token) -> ExprId {
        let arguments = List::store(arguments.unwrap_or_default(), &mut self.tree.expr_lists);
        let call = Call { name: self.make_name(name), arguments };
        let call = self.tree.calls.push(call);
        self.expr(ExprKind::Call(call), name.span.to(close.span))
    }

    /// Gives an invalid node in the place of a condition that has an error.
    pub(crate) fn make_condition(&mut self, expr: ExprId) -> ExprId {
        let span = self.span_of(expr);
        if self.is_intact(span) { expr } else { self.expr(ExprKind::Invalid, span) }
    }

    pub(crate) fn make_invalid_expr(&mut self) -> ExprId {
        self.expr(ExprKind::Invalid, Span::default())
    }

    #[inline(always)]
    pub(crate) fn expr(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.tree.exprs.push(Expr { kind, span })
    }

    fn int_literal(&mut self, span: Span) -> ExprKind {
        match self.text[span.range()].parse() {
            Ok(value) => ExprKind::Int(Packed(value)),
            Err(_) => self.out_of_range(SyntaxError::IntRange(span)),
        }
    }

    fn real_literal(&mut self, span: Span) -> ExprKind {
        let text = &self.text[span.range()];
        let value = text.parse::<f64>().or_else(|_| text.replace('−', "-").parse()).unwrap_or(f64::INFINITY);
        let mantissa = || text.bytes().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
        let vanished = value == 0.0 && mantissa().any(|digit| matches!(digit, b'1'..=b'9'));
        if value.is_finite() && !vanished {
            ExprKind::Real(Packed(value))
        } else {
            self.out_of_range(SyntaxError::RealRange(span))
        }
    }

    #[cold]
    fn out_of_range(&mut self, error: SyntaxError) -> ExprKind {
        self.errors.push(error);
        ExprKind::Invalid
    }

    /// The least int is written as `-` and digits that alone are out of range. If `operand` is those digits, takes
    /// its error back and returns true.
    fn withdraw_least_int(&mut self, operand: ExprId) -> bool {
        let span = self.span_of(operand);
        let is_least = matches!(self.errors.last(), Some(&SyntaxError::IntRange(last)) if last == span)
            && self.text[span.range()].parse() == Ok(i64::MIN.unsigned_abs());
        if is_least {
            self.errors.pop();
        }
        is_least
    }

    fn string_literal(&mut self, span: Span) -> ExprKind {
        if let Err(escape) = unescape(&self.text[span.range()]) {
            let at = Span::new(span.start() + escape.start, span.start() + escape.end);
            self.report_common(SyntaxError::Common(CommonError::BadEscape, at));
        }
        ExprKind::Text
    }
}

/// The text of a string with its quotes, or the place in it of an unknown escape.
pub(crate) fn unescape(literal: &str) -> Result<String, std::ops::Range<usize>> {
    let mut text = String::new();
    let mut characters = literal[..literal.len() - 1].char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        text.push(match character {
            '\\' => match characters.next().map_or('\\', |escape| escape.1) {
                'n' => '\n',
                't' => '\t',
                escaped @ ('"' | '\\') => escaped,
                other => return Err(at..at + 1 + other.len_utf8()),
            },
            _ => character,
        });
    }
    Ok(text)
}
