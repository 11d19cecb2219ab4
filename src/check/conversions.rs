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
    pub(super) fn propose(&self, explanation: Explanation, value: ExprId, wanted: Type) -> Explanation {
        let span = self.tree[value].span;
        let compare = |zero: &str| [Edit::insert(span.end(), format!(" <> {zero}"))];
        let kind = self.tree[value].kind;
        match (self.decorations.types[value], wanted) {
            (Type::Int, Type::Real) => {
                let title = if self.is_literal(value) {
                    "write it as a real"
                } else if self.nodes_with_division(value).is_empty() {
                    "convert the int"
                } else {
                    "convert the ints before they are divided"
                };
                let explanation = explanation.propose_routine(title, self.to_real(value));
                explanation.or_else("nothing converts by itself; `float(…)` makes a real of an int")
            }
            (Type::Real, Type::Int)
                if let ExprKind::Real(Packed(number)) = kind
                    && number.fract() == 0.0 =>
            {
                explanation.propose("write it as an int", [Edit::replace(span, number.to_string())])
            }
            (Type::Real, Type::Int) if self.is_rounded(value) => {
                explanation.propose_routine("convert the whole number", self.wrap(UnOp::Trunc, value))
            }
            (Type::Real, Type::Int) => explanation.or_else("`trunc(…)` makes an int, and drops the fraction"),
            (Type::Int, Type::Bool) if let ExprKind::Int(Packed(number @ (0 | 1))) = kind => {
                explanation.respell(span, if number == 1 { "true" } else { "false" })
            }
            (_, Type::Bool) if matches!(kind, ExprKind::Int(_) | ExprKind::Real(_)) => explanation,
            (Type::Int, Type::Bool) => explanation.propose("compare it", compare("0")),
            (Type::Real, Type::Bool) => explanation.propose("compare it", compare("0.0")),
            _ => explanation,
        }
    }

    /// Converts the operands of each division in `value`, and never its result.
    pub(super) fn to_real(&self, value: ExprId) -> Vec<Edit> {
        let dividing = self.nodes_with_division(value);
        let mut edits = Vec::new();
        let mut pending = vec![value];
        while let Some(expr) = pending.pop() {
            if self.is_literal(expr) {
                edits.push(Edit::insert(self.tree[expr].span.end(), ".0"));
            } else if let ExprKind::Binary(BinOp::Power, base, exponent) = self.tree[expr].kind
                && !dividing.contains(&exponent)
            {
                // A real may be raised to an int, which stays exact and allows a negative base.
                pending.push(base);
            } else if dividing.contains(&expr) {
                pending.extend(self.terms(expr));
            } else {
                edits.extend(self.wrap(UnOp::Float, expr));
            }
        }
        edits
    }

    /// The nodes of `root` that are a division, or have one among their terms.
    fn nodes_with_division(&self, root: ExprId) -> foldhash::HashSet<ExprId> {
        let mut dividing = foldhash::HashSet::default();
        for expr in self.tree.bottom_up(root) {
            let is_division = matches!(self.tree[expr].kind, ExprKind::Binary(BinOp::Divide, ..));
            if self.terms(expr).iter().any(|term| is_division || dividing.contains(term)) {
                dividing.insert(expr);
            }
        }
        if dividing.contains(&root) { dividing } else { foldhash::HashSet::default() }
    }

    /// The operands whose type is the node's own, be that int or real, as for `+` and `abs`. Other nodes have none.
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
            ExprKind::Int(_)
            | ExprKind::Real(_)
            | ExprKind::Bool(_)
            | ExprKind::Text
            | ExprKind::Name(_)
            | ExprKind::Element(..)
            | ExprKind::Call(_)
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Invalid => Vec::new(),
        }
    }

    pub(super) fn wrap(&self, conversion: UnOp, expr: ExprId) -> Vec<Edit> {
        let word = conversion.spelling();
        let span = self.tree[expr].span;
        if matches!(self.tree[expr].kind, ExprKind::Group(_)) {
            return vec![Edit::insert(span.start(), word)];
        }
        vec![Edit::insert(span.start(), format!("{word}(")), Edit::insert(span.end(), ")")]
    }

    fn is_literal(&self, expr: ExprId) -> bool {
        let digits =
            if let ExprKind::Unary(UnOp::Negate, operand) = self.tree[expr].kind { operand } else { expr };
        matches!(self.tree[digits].kind, ExprKind::Int(_))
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
