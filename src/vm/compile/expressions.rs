//! Expressions whose value is needed in a register.

use super::Compiler;
use crate::check::{Builtin, Callee, Type};
use crate::syntax::tree::{BinOp, CallId, ExprId, ExprKind, Packed, StmtId, UnOp};
use crate::vm::code::{Instr, Reg};
use calc_lr_base::deep::deeper;

impl Compiler<'_> {
    /// A register that holds the value: a variable's own, or a new temporary.
    pub(super) fn value(&mut self, expr: ExprId) -> Reg {
        deeper(|| self.evaluate(expr, None))
    }

    /// Only the last instruction writes `target`, so the expression may read it.
    pub(super) fn value_into(&mut self, expr: ExprId, target: Reg) {
        let mark = self.free;
        let value = deeper(|| self.evaluate(expr, Some(target)));
        if value != target {
            self.emit(Instr::Move(target, value));
        }
        self.free = mark;
    }

    /// `value` holds the operand `earlier`. It is copied if it is a top-level variable, which a call in the
    /// following operands, up to `later`, could change.
    pub(super) fn protect(&mut self, value: Reg, earlier: ExprId, later: ExprId) -> Reg {
        let is_global = !self.in_function && value.index() < self.out.globals.len();
        if !is_global || self.effects_up_to[later] == self.effects_up_to[earlier] {
            return value;
        }
        let copy = self.temporary();
        self.emit(Instr::Move(copy, value));
        copy
    }

    /// Both operands, left to right.
    pub(super) fn operands(&mut self, left: ExprId, right: ExprId) -> (Reg, Reg) {
        let first = self.value(left);
        (self.protect(first, left, right), self.value(right))
    }

    /// The bits of a literal.
    pub(super) fn literal(&self, expr: ExprId) -> Option<u64> {
        let kind = self.tree[expr].kind;
        if let ExprKind::Int(Packed(value)) = kind {
            Some(value as u64)
        } else if let ExprKind::Real(Packed(value)) = kind {
            Some(value.to_bits())
        } else if let ExprKind::Bool(value) = kind {
            Some(value.into())
        } else {
            None
        }
    }

    /// An int literal that fits in an instruction, with room to negate it or add one.
    pub(super) fn small_int(&self, expr: ExprId) -> Option<i32> {
        let ExprKind::Int(Packed(value)) = self.tree[expr].kind else { return None };
        i32::try_from(value).ok().filter(|&value| value < i32::MAX)
    }

    /// The value of the variable that a name or an element starts with.
    pub(super) fn variable(&mut self, expr: ExprId, target: Option<Reg>) -> Reg {
        let (home, is_outside_frame) = self.home(expr);
        if !is_outside_frame {
            return home;
        }
        self.loaded(expr)
            .unwrap_or_else(|| self.result(expr, self.free, target, |to| Instr::GetGlobal(to, home)))
    }

    fn evaluate(&mut self, expr: ExprId, target: Option<Reg>) -> Reg {
        let mark = self.free;
        let expr = self.tree.ungrouped(expr);
        match self.tree[expr].kind {
            ExprKind::Name(_) => self.variable(expr, target),
            ExprKind::Element(_, index) => {
                let index = self.value(index);
                let array = self.variable(expr, None);
                let get = if self.ty(expr) == Type::Bool { Instr::GetByte } else { Instr::GetWord };
                self.result(expr, mark, target, |to| get(to, array, index))
            }
            ExprKind::Call(call) => match self.decorations.callees[call] {
                Callee::Func(function) => self.call(expr, call, function),
                Callee::Builtin(builtin) => self.builtin(expr, call, builtin, target),
                Callee::Unknown => self.temporary(),
            },
            ExprKind::Unary(op, operand) => {
                let make = match op {
                    UnOp::Not => return self.truth(expr, target),
                    UnOp::Float => Instr::Float,
                    UnOp::Trunc => Instr::Trunc,
                    UnOp::Negate if self.ty(operand) == Type::Real => Instr::NegReal,
                    UnOp::Negate => Instr::NegInt,
                };
                let operand = self.value(operand);
                self.result(expr, mark, target, |to| make(to, operand))
            }
            ExprKind::Binary(..) if self.ty(expr) == Type::Bool => self.truth(expr, target),
            ExprKind::Binary(..) => self.arithmetic(expr, target),
            ExprKind::Int(_) | ExprKind::Real(_) | ExprKind::Bool(_) => {
                let bits = self.literal(expr).expect("`literal` knows every kind of literal");
                match self.loaded(expr) {
                    Some(register) if target.is_none() => register,
                    _ => self.result(expr, mark, target, |to| Instr::Load(to, Packed(bits))),
                }
            }
            ExprKind::Text | ExprKind::Group(_) | ExprKind::Invalid => {
                unreachable!("a valid tree has no such value")
            }
        }
    }

    /// Frees the temporaries from `mark` on, and emits the instruction that gives the value.
    fn result(
        &mut self,
        expr: ExprId,
        mark: Reg,
        target: Option<Reg>,
        make: impl FnOnce(Reg) -> Instr,
    ) -> Reg {
        self.free = mark;
        let target = target.unwrap_or_else(|| self.temporary());
        self.emit_for(expr, make(target));
        target
    }

    /// A chain such as `1+1+…` has no limit, so its left edge is a loop.
    fn arithmetic(&mut self, root: ExprId, target: Option<Reg>) -> Reg {
        let mark = self.free;
        let mut chain = Vec::new();
        let mut first = root;
        while let ExprKind::Binary(op, left, right) = self.tree[first].kind {
            chain.push((first, op, left, right));
            first = left;
        }
        let mut total = self.value(first);
        for (expr, op, left, right) in chain.into_iter().rev() {
            let target = if expr == root { target } else { None };
            total = if let (BinOp::Add | BinOp::Subtract, Some(amount)) = (op, self.small_int(right)) {
                let amount = if op == BinOp::Add { amount } else { -amount };
                self.result(expr, mark, target, |to| Instr::AddConst(to, total, amount))
            } else if let (BinOp::Divide | BinOp::Modulo, Some(divisor @ 1..)) = (op, self.small_int(right))
                && divisor.count_ones() == 1
            {
                let make = if op == BinOp::Divide { Instr::DivPowerOfTwo } else { Instr::ModPowerOfTwo };
                self.result(expr, mark, target, |to| make(to, total, divisor.ilog2()))
            } else {
                let make = operation(op, self.ty(left), self.ty(right));
                let (left, right) = (self.protect(total, left, right), self.value(right));
                self.result(expr, mark, target, |to| make(to, left, right))
            };
        }
        total
    }

    /// Makes a value of a condition that `branch` compiles to jumps.
    fn truth(&mut self, expr: ExprId, target: Option<Reg>) -> Reg {
        let (is_false, done) = (self.label(), self.label());
        self.branch(expr, false, is_false);
        let target = self.result(expr, self.free, target, |to| Instr::Load(to, Packed(1)));
        self.emit(Instr::Jump(done.pending()));
        self.place(is_false);
        self.emit(Instr::Load(target, Packed(0)));
        self.place(done);
        target
    }

    fn call(&mut self, expr: ExprId, call: CallId, function: StmtId) -> Reg {
        let tree = self.tree;
        let base = self.free;
        for &argument in &tree[tree.calls[call].arguments] {
            // The slot is still free, so a call in the argument leaves its result right there.
            let slot = self.free;
            let value = self.value(argument);
            self.free = slot;
            if value != self.temporary() {
                self.emit(Instr::Move(slot, value));
            }
        }
        if self.counts_steps {
            self.emit_for(expr, Instr::Step);
        }
        let entry = self.entry_of(function).pending();
        self.result(expr, base, None, |base| Instr::Call(base, 0, entry))
    }

    fn builtin(&mut self, expr: ExprId, call: CallId, builtin: Builtin, target: Option<Reg>) -> Reg {
        let mark = self.free;
        let is_real = self.ty(expr) == Type::Real;
        let (first, second) = match self.tree[self.tree.calls[call].arguments] {
            [first, second] => self.operands(first, second),
            [only] => (self.value(only), mark),
            _ => (mark, mark),
        };
        self.result(expr, mark, target, |to| match builtin {
            Builtin::Pi => Instr::Load(to, Packed(std::f64::consts::PI.to_bits())),
            Builtin::Real(function) => Instr::Apply(to, first, function),
            Builtin::Len => Instr::Length(to, first),
            Builtin::Abs if is_real => Instr::AbsReal(to, first),
            Builtin::Min if is_real => Instr::MinReal(to, first, second),
            Builtin::Max if is_real => Instr::MaxReal(to, first, second),
            Builtin::Abs => Instr::AbsInt(to, first),
            Builtin::Min => Instr::MinInt(to, first, second),
            Builtin::Max => Instr::MaxInt(to, first, second),
        })
    }
}

fn operation(op: BinOp, left: Type, right: Type) -> fn(Reg, Reg, Reg) -> Instr {
    use BinOp::*;
    match (op, left, right) {
        (Add, Type::Int, _) => Instr::AddInt,
        (Subtract, Type::Int, _) => Instr::SubInt,
        (Multiply, Type::Int, _) => Instr::MulInt,
        (Divide, Type::Int, _) => Instr::DivInt,
        (Modulo, ..) => Instr::ModInt,
        (Add, ..) => Instr::AddReal,
        (Subtract, ..) => Instr::SubReal,
        (Multiply, ..) => Instr::MulReal,
        (Divide, ..) => Instr::DivReal,
        (Power, Type::Int, _) => Instr::PowInt,
        (Power, _, Type::Int) => Instr::PowRealInt,
        (Power, ..) => Instr::PowReal,
        (Or | And | Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual, ..) => {
            unreachable!("a condition is compiled to jumps")
        }
    }
}
