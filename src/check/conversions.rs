//! The edits that give an expression another type, and keep what it was meant to be.

use super::{Builtin, Callee, Decorations, RealFunction, Type};
use crate::syntax::tree::{BinOp, ExprId, ExprKind, Packed, Tree, UnOp};
use calc_lr_base::diagnostic::Explanation;
use calc_lr_base::source::Edit;

pub(super) struct Conversions<'a> {
    pub(super) tree: &'a Tree,
    pub(super) decorations: &'a Decorations,
}

impl Conversions<'_> {
    /// Proposes what makes `value` a `wanted` and loses nothing.
    pub(super) fn propose(&self, advice: Explanation, value: ExprId, wanted: Type) -> Explanation {
        let span = self.tree[value].span;
        let compare = |zero: &str| [Edit::insert(span.end(), format!(" <> {zero}"))];
        match (self.decorations.types[value], wanted, self.tree[value].kind) {
            (Type::Int, Type::Real, _) => {
                let title = match self.dividing(value).is_empty() {
                    _ if self.is_literal(value) => "write it as a real",
                    true => "convert the int",
                    false => "convert the ints before they are divided",
                };
                let advice = advice.propose_routine(title, self.to_real(value));
                advice.or_else("nothing converts by itself; `float(…)` makes a real of an int")
            }
            (Type::Real, Type::Int, ExprKind::Real(number)) if { number.0 }.fract() == 0.0 => {
                advice.propose("write it as an int", [Edit::replace(span, { number.0 }.to_string())])
            }
            (Type::Real, Type::Int, _) if self.is_rounded(value) => {
                advice.propose_routine("convert the whole number", self.wrap(UnOp::Trunc, value))
            }
            (Type::Real, Type::Int, _) => advice.or_else("`trunc(…)` makes an int, and drops the fraction"),
            (Type::Int, Type::Bool, ExprKind::Int(Packed(number @ (0 | 1)))) => {
                advice.respell(span, if number == 1 { "true" } else { "false" })
            }
            (_, Type::Bool, ExprKind::Int(_) | ExprKind::Real(_)) => advice,
            (Type::Int, Type::Bool, _) => advice.propose("compare it", compare("0")),
            (Type::Real, Type::Bool, _) => advice.propose("compare it", compare("0.0")),
            _ => advice,
        }
    }

    /// Converts the operands of each division in `value`, and never its result.
    pub(super) fn to_real(&self, value: ExprId) -> Vec<Edit> {
        let (dividing, mut edits, mut pending) = (self.dividing(value), Vec::new(), vec![value]);
        while let Some(expr) = pending.pop() {
            match self.tree[expr].kind {
                _ if self.is_literal(expr) => edits.push(Edit::insert(self.tree[expr].span.end(), ".0")),
                // A real may be raised to an int, which stays exact and allows a negative base.
                ExprKind::Binary(BinOp::Power, base, exponent) if !dividing.contains(&exponent) => {
                    pending.push(base)
                }
                _ if dividing.contains(&expr) => pending.extend(self.terms(expr)),
                _ => edits.extend(self.wrap(UnOp::Float, expr)),
            }
        }
        edits
    }

    /// The nodes of `root` that are a division, or have one among their terms.
    fn dividing(&self, root: ExprId) -> foldhash::HashSet<ExprId> {
        let mut dividing = foldhash::HashSet::default();
        for expr in self.tree.bottom_up(root) {
            let is_division = matches!(self.tree[expr].kind, ExprKind::Binary(BinOp::Divide, ..));
            if self.terms(expr).iter().any(|term| is_division || dividing.contains(term)) {
                dividing.insert(expr);
            }
        }
        if dividing.contains(&root) { dividing } else { foldhash::HashSet::default() }
    }

    /// The children of a node that means the same on ints and on reals. Any other has none.
    pub(super) fn terms(&self, expr: ExprId) -> Vec<ExprId> {
        use BinOp::*;
        match self.tree[expr].kind {
            ExprKind::Group(inner) | ExprKind::Unary(UnOp::Negate, inner) => vec![inner],
            ExprKind::Binary(Divide, left, right) if self.tree.divides_whole(left, right) => Vec::new(),
            ExprKind::Binary(Add | Subtract | Multiply | Divide | Power, left, right) => vec![left, right],
            ExprKind::Call(call)
                if matches!(self.builtin(expr), Some(Builtin::Abs | Builtin::Min | Builtin::Max)) =>
            {
                self.tree[self.tree.calls[call].arguments].to_vec()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn wrap(&self, conversion: UnOp, expr: ExprId) -> Vec<Edit> {
        let (word, span) = (conversion.spelling(), self.tree[expr].span);
        match self.tree[expr].kind {
            ExprKind::Group(_) => vec![Edit::insert(span.start(), word)],
            _ => vec![Edit::insert(span.start(), format!("{word}(")), Edit::insert(span.end(), ")")],
        }
    }

    fn is_literal(&self, expr: ExprId) -> bool {
        match self.tree[expr].kind {
            ExprKind::Unary(UnOp::Negate, operand) => matches!(self.tree[operand].kind, ExprKind::Int(_)),
            kind => matches!(kind, ExprKind::Int(_)),
        }
    }

    fn is_rounded(&self, expr: ExprId) -> bool {
        use RealFunction::*;
        matches!(self.builtin(self.tree.ungrouped(expr)), Some(Builtin::Real(Floor | Ceil | Round)))
    }

    fn builtin(&self, expr: ExprId) -> Option<Builtin> {
        let ExprKind::Call(call) = self.tree[expr].kind else { return None };
        let Callee::Builtin(builtin) = self.decorations.callees[call] else { return None };
        Some(builtin)
    }
}
