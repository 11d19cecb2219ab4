//! Loads what cannot change in a loop once, before the outermost loop begins.

use super::Compiler;
use crate::check::Type;
use crate::syntax::tree::{ExprId, ExprKind, Packed, StmtId};
use crate::vm::code::{Instr, Reg};

/// Each takes a register in every call that has the loop.
const MAX_INVARIANTS: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Invariant {
    Literal(u64),
    /// A top-level array, in a function. Its elements can change, but not its place or length.
    GlobalArray(Reg),
}

impl Compiler<'_> {
    fn invariant(&self, expr: ExprId) -> Option<Invariant> {
        if matches!(self.tree[expr].kind, ExprKind::Element(..))
            || matches!(self.tree[expr].kind, ExprKind::Name(_)) && matches!(self.ty(expr), Type::Array(_))
        {
            let (home, is_outside_frame) = self.home(expr);
            return is_outside_frame.then_some(Invariant::GlobalArray(home));
        }
        self.literal(expr).map(Invariant::Literal)
    }

    /// The register that already holds a literal, or the array that `expr` names.
    pub(super) fn loaded(&self, expr: ExprId) -> Option<Reg> {
        let wanted = self.invariant(expr)?;
        self.invariants.iter().find(|&&(invariant, _)| invariant == wanted).map(|&(_, register)| register)
    }

    pub(super) fn load_invariants(&mut self, stmt: StmtId) {
        for expr in self.tree.exprs_within(self.tree[stmt].span) {
            let Some(invariant) = self.invariant(expr) else { continue };
            if self.invariants.len() == MAX_INVARIANTS || self.loaded(expr).is_some() {
                continue;
            }
            let register = self.temporary();
            self.emit_for(
                expr,
                match invariant {
                    Invariant::Literal(bits) => Instr::Load(register, Packed(bits)),
                    Invariant::GlobalArray(home) => Instr::GetGlobal(register, home),
                },
            );
            self.invariants.push((invariant, register));
        }
    }
}
