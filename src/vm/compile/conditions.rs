//! Conditions become jumps, with no value in between.

use super::{Compiler, Label};
use crate::check::Type;
use crate::syntax::tree::BinOp::{self, *};
use crate::syntax::tree::{ExprId, ExprKind, UnOp};
use crate::vm::code::Instr;
use calc_lr_base::deep::deeper;

impl Compiler<'_> {
    /// Jumps to `target` if the condition's value is `when`, and falls through if not.
    pub(super) fn branch(&mut self, condition: ExprId, when: bool, target: Label) {
        let mark = self.free;
        let condition = self.tree.ungrouped(condition);
        deeper(|| match self.tree[condition].kind {
            ExprKind::Bool(value) if value == when => self.emit(Instr::Jump(target.pending())),
            ExprKind::Bool(_) => {}
            ExprKind::Unary(UnOp::Not, operand) => self.branch(operand, !when, target),
            ExprKind::Binary(op @ (And | Or), ..) => self.short_circuit(condition, op, when, target),
            ExprKind::Binary(
                op @ (Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual),
                left,
                right,
            ) => {
                self.compare(if when { op } else { opposite(op) }, left, right, target);
            }
            // Any other condition is worked out as a value, and then tested.
            ExprKind::Int(_)
            | ExprKind::Real(_)
            | ExprKind::Text
            | ExprKind::Name(_)
            | ExprKind::Element(..)
            | ExprKind::Call(_)
            | ExprKind::Group(_)
            | ExprKind::Unary(UnOp::Negate | UnOp::Float | UnOp::Trunc, _)
            | ExprKind::Binary(Add | Subtract | Multiply | Divide | Modulo | Power, ..)
            | ExprKind::Invalid => {
                let jump = if when { Instr::IfUnequalConst } else { Instr::IfEqualConst };
                let value = self.value(condition);
                self.emit(jump(value, 0, target.pending()));
            }
        });
        self.free = mark;
    }

    fn short_circuit(&mut self, mut chain: ExprId, op: BinOp, when: bool, target: Label) {
        let mut operands = Vec::new();
        while let ExprKind::Binary(inner, left, right) = self.tree[chain].kind
            && inner == op
        {
            operands.push(right);
            chain = left;
        }
        operands.push(chain);
        // One true operand decides an `or`, and one false operand an `and`.
        let decisive = op == Or;
        let after = self.label();
        for &operand in operands[1..].iter().rev() {
            self.branch(operand, decisive, if decisive == when { target } else { after });
        }
        self.branch(operands[0], when, target);
        self.place(after);
    }

    fn compare(&mut self, op: BinOp, left: ExprId, right: ExprId, target: Label) {
        let to = target.pending();
        let instr = if let Some(bound) = self.small_int(right) {
            let value = self.value(left);
            match op {
                Less => Instr::IfLessConst(value, bound, to),
                LessOrEqual => Instr::IfLessConst(value, bound + 1, to),
                Greater => Instr::IfGreaterConst(value, bound, to),
                GreaterOrEqual => Instr::IfGreaterConst(value, bound - 1, to),
                Equal => Instr::IfEqualConst(value, bound, to),
                NotEqual => Instr::IfUnequalConst(value, bound, to),
                _ => unreachable!("{op:?} is not a comparison"),
            }
        } else {
            let is_real = self.ty(left) == Type::Real;
            let jump = match (op, is_real) {
                (Less | Greater, false) => Instr::IfLess,
                (Less | Greater, true) => Instr::IfLessReal,
                (Equal, false) => Instr::IfEqual,
                (Equal, true) => Instr::IfEqualReal,
                (NotEqual, false) => Instr::IfUnequal,
                (NotEqual, true) => Instr::IfUnequalReal,
                (LessOrEqual | GreaterOrEqual, false) => Instr::IfAtMost,
                (LessOrEqual | GreaterOrEqual, true) => Instr::IfAtMostReal,
                _ => unreachable!("{op:?} is not a comparison"),
            };
            let (left, right) = self.operands(left, right);
            if matches!(op, Greater | GreaterOrEqual) { jump(right, left, to) } else { jump(left, right, to) }
        };
        self.emit(instr);
    }
}

/// Exact for reals too, because none is ever NaN.
fn opposite(comparison: BinOp) -> BinOp {
    match comparison {
        Less => GreaterOrEqual,
        LessOrEqual => Greater,
        Greater => LessOrEqual,
        GreaterOrEqual => Less,
        Equal => NotEqual,
        NotEqual => Equal,
        _ => unreachable!("{comparison:?} is not a comparison"),
    }
}
