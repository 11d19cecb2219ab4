//! Types flow up. Children precede their parent in the arena, so this is a loop, not a recursion.

use std::hint::select_unpredictable;

use super::errors::{ErrorKind, Role};
use super::warnings::Candidate;
use super::{Checker, Type};
use crate::syntax::token_at;
use crate::syntax::tree::{BinOp, ExprId, ExprKind, NameId, UnOp};

impl Checker<'_> {
    /// The type of `root`, which may be a whole array or nothing.
    pub(super) fn expression(&mut self, root: ExprId) -> Type {
        for expr in self.tree.bottom_up(root) {
            self.out.types[expr] = self.node(expr);
        }
        self.out.types[root]
    }

    /// The type of `root`, which must be a value.
    pub(super) fn value(&mut self, root: ExprId) -> Type {
        self.expression(root);
        self.operand(root)
    }

    pub(super) fn value_for(&mut self, root: ExprId, role: Role, wanted: Type) {
        self.expression(root);
        self.require(root, role, wanted);
    }

    fn require(&mut self, value: ExprId, role: Role, wanted: Type) {
        if !self.operand(value).fits(wanted) {
            self.report(self.span(value), ErrorKind::Role { role, wanted, value });
        }
    }

    /// The type of a node already visited, which must be a value.
    #[inline(always)]
    pub(super) fn operand(&mut self, expr: ExprId) -> Type {
        match self.out.types[expr] {
            Type::Array(_) => self.report(self.span(expr), ErrorKind::WholeArray),
            Type::Nothing => self.report(self.span(expr), ErrorKind::NoResult),
            ty => ty,
        }
    }

    #[inline(always)]
    fn node(&mut self, expr: ExprId) -> Type {
        match self.tree[expr].kind {
            ExprKind::Int(_) => Type::Int,
            ExprKind::Real(_) => Type::Real,
            ExprKind::Bool(_) => Type::Bool,
            ExprKind::Text => Type::Text,
            ExprKind::Invalid => Type::Error,
            ExprKind::Name(name) => self.resolve(expr, name),
            ExprKind::Element(name, index) => self.element(expr, name, index),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Group(inner) => self.out.types[inner],
            ExprKind::Unary(op, operand) => self.unary(expr, op, operand),
            ExprKind::Binary(_, left, right)
                if self.tree.is_exact_division(expr)
                    && [left, right].map(|side| self.out.types[side]) == [Type::Int; 2] =>
            {
                self.report(self.span(expr), ErrorKind::LostFraction(expr))
            }
            ExprKind::Binary(op, left, right) => self.binary(op, left, right),
        }
    }

    fn element(&mut self, expr: ExprId, name: NameId, index: ExprId) -> Type {
        self.require(index, Role::Index, Type::Int);
        match (self.resolve(expr, name), self.tree.ident(expr)) {
            (Type::Array(element), _) => Type::of(element),
            (Type::Error, _) | (_, None) => Type::Error,
            _ if self.tree.uncertain.names.contains(&name) => Type::Error,
            (other, Some(name)) => self.report(name.span, ErrorKind::NotAnArray(other)),
        }
    }

    /// Whether the node just visited may hold a division of int constants. Only then can it get that warning.
    fn may_divide_constants(&self, expr: ExprId) -> bool {
        self.last_division >= self.span(expr).start()
    }

    fn unary(&mut self, node: ExprId, op: UnOp, operand: ExprId) -> Type {
        let kind = ErrorKind::Operand { op, node, operand };
        if op == UnOp::Float && self.may_divide_constants(operand) {
            self.out.candidates.push(Candidate::Converted(node, operand));
        } else if op == UnOp::Negate && self.text.as_bytes()[..self.span(node).start()].ends_with(b"-") {
            self.out.candidates.push(Candidate::SecondMinus(node));
        }
        match (op, self.operand(operand)) {
            (UnOp::Float, Type::Int | Type::Error) => Type::Real,
            (UnOp::Trunc, Type::Real | Type::Error) => Type::Int,
            (UnOp::Float | UnOp::Trunc, _) => self.report(self.span(operand), kind),
            (UnOp::Negate, ty @ (Type::Int | Type::Real))
            | (UnOp::Not, ty @ Type::Bool)
            | (_, ty @ Type::Error) => ty,
            _ => self.report(token_at(self.text, self.span(node).start()), kind),
        }
    }

    #[inline(always)]
    fn binary(&mut self, op: BinOp, left: ExprId, right: ExprId) -> Type {
        let (left_type, right_type) = (self.out.types[left], self.out.types[right]);
        // The operator and the types change from node to node, so the common case has no branch on them.
        let is_variable = |expr: ExprId| matches!(self.tree[expr].kind, ExprKind::Name(_));
        let may_be_constant =
            (op == BinOp::Divide) & (left_type == Type::Int) & !is_variable(left) & !is_variable(right);
        self.last_division =
            select_unpredictable(may_be_constant, self.span(left).start(), self.last_division);
        let is_arithmetic = matches!(op, BinOp::Add | BinOp::Subtract | BinOp::Multiply | BinOp::Divide);
        let are_both = |ty: Type| (left_type == ty) & (right_type == ty);
        if is_arithmetic & (are_both(Type::Int) | are_both(Type::Real)) {
            return left_type;
        }
        if op == BinOp::Power && left_type == Type::Real && self.may_divide_constants(right) {
            self.out.candidates.push(Candidate::Exponent(right));
        }
        Type::of_binary(op, self.operand(left), self.operand(right)).unwrap_or_else(|| {
            self.report(token_at(self.text, self.span(left).end()), ErrorKind::Operands { op, left, right })
        })
    }
}
