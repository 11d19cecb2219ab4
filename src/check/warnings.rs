//! Warnings: what is legal, and surely not meant.

use super::conversions::Conversions;
use super::{Decorations, Type};
use crate::syntax::token_at;
use crate::syntax::tree::{BinOp, Expr, ExprId, ExprKind, Packed, Tree, UnOp};
use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::quote;

/// A place that the checker noted in passing. Most turn out to be fine.
#[derive(Clone, Copy, Debug)]
pub(super) enum Candidate {
    /// A `float(…)`, and its operand.
    Converted(ExprId, ExprId),
    /// The exponent of a real.
    Exponent(ExprId),
    /// A negation that directly follows a `-`.
    SecondMinus(ExprId),
    /// A call of a built-in function, as a statement.
    DroppedResult(ExprId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CheckWarning {
    pub(crate) span: Span,
    candidate: Candidate,
    /// What an inexact division gives.
    quotient: i64,
}

/// In source order.
pub(crate) fn warnings(text: &str, tree: &Tree, decorations: &Decorations) -> Vec<CheckWarning> {
    let conversions = Conversions { tree, decorations };
    let confirm = |&candidate: &Candidate| {
        let (span, quotient) = match candidate {
            Candidate::Converted(_, value) | Candidate::Exponent(value) => {
                inexact_division(&conversions, value)?
            }
            Candidate::SecondMinus(negation) => (continuing_dashes(text, tree, negation)?, 0),
            Candidate::DroppedResult(call) => (tree[call].span, 0),
        };
        Some(CheckWarning { span, candidate, quotient })
    };
    let mut found: Vec<CheckWarning> = decorations.candidates.iter().filter_map(confirm).collect();
    found.sort_by_key(|warning| warning.span);
    found
}

/// Among the terms of an int, the first division of constants that leaves a remainder, and its quotient.
fn inexact_division(conversions: &Conversions, value: ExprId) -> Option<(Span, i64)> {
    let tree = conversions.tree;
    let mut terms = Vec::new();
    let mut pending = vec![value];
    while let Some(term) = pending.pop()
        && conversions.decorations.types[term] == Type::Int
    {
        terms.push(term);
        pending.extend(conversions.terms(term));
    }
    let mut constants = foldhash::HashMap::<ExprId, i64>::default();
    for &term in terms.iter().rev() {
        let constant = |expr| constants.get(&expr).copied();
        let value = match tree[term].kind {
            ExprKind::Int(Packed(value)) => Some(value),
            ExprKind::Group(inner) => constant(inner),
            ExprKind::Unary(UnOp::Negate, operand) => constant(operand).and_then(i64::checked_neg),
            ExprKind::Binary(op, left, right) => match (op, constant(left).zip(constant(right))) {
                (BinOp::Divide, Some((left, right)))
                    if left.checked_rem(right).is_some_and(|rest| rest != 0) =>
                {
                    return Some((tree[term].span, left / right));
                }
                (BinOp::Divide, Some((left, right))) => left.checked_div(right),
                (BinOp::Add, Some((left, right))) => left.checked_add(right),
                (BinOp::Subtract, Some((left, right))) => left.checked_sub(right),
                (BinOp::Multiply, Some((left, right))) => left.checked_mul(right),
                (BinOp::Power, Some((left, right))) => {
                    right.try_into().ok().and_then(|right| left.checked_pow(right))
                }
                _ => None,
            },
            ExprKind::Real(_)
            | ExprKind::Bool(_)
            | ExprKind::Text
            | ExprKind::Name(_)
            | ExprKind::Element(..)
            | ExprKind::Call(_)
            | ExprKind::Unary(..)
            | ExprKind::Invalid => None,
        };
        if let Some(value) = value {
            constants.insert(term, value);
        }
    }
    None
}

/// The `--` that ends in this negation, if it starts a line and subtracts from the line above.
fn continuing_dashes(text: &str, tree: &Tree, negation: ExprId) -> Option<Span> {
    let start = tree[negation].span.start() - 1;
    if !text[..start].trim_end_matches([' ', '\t']).ends_with('\n') {
        return None;
    }
    // The left operand of a subtraction is the node just before the right one's first.
    let left = tree.bottom_up(negation).next()?.index().checked_sub(1)?;
    let is_subtraction = token_at(text, tree[ExprId::new(left)].span.end()).start() == start;
    let is_negated_again =
        |outer: &Expr| matches!(outer.kind, ExprKind::Unary(UnOp::Negate, _)) && outer.span.start() == start;
    (is_subtraction && !tree.exprs.get(negation + 1).is_some_and(is_negated_again))
        .then(|| Span::new(start, start + 2))
}

impl CheckWarning {
    pub(crate) fn explain(&self, source: &Source, tree: &Tree, decorations: &Decorations) -> Explanation {
        let warning = |message: String| Diagnostic::warning(Code::Suspicious, self.span, message);
        let subject = quote(source.slice(self.span));
        match self.candidate {
            Candidate::Converted(_, value) | Candidate::Exponent(value) => {
                let mut edits = Conversions { tree, decorations }.to_real(value);
                if let Candidate::Converted(call, _) = self.candidate {
                    edits.push(Edit::remove(token_at(source.text(), tree[call].span.start())));
                }
                let warning = warning(format!("{subject} divides two ints, and gives {}", self.quotient));
                Explanation::from(warning.here("the remainder is lost before this meets a real"))
                    .propose("divide reals", edits)
            }
            Candidate::SecondMinus(_) => warning("this line continues the statement above".to_owned())
                .here("two minus signs, which add")
                .with_help("a comment starts with `#` or `//`, and a variable counts down by an assignment")
                .into(),
            Candidate::DroppedResult(_) => Explanation::from(
                warning(format!("the result of {subject} is dropped")).here("this prints nothing"),
            )
            .propose("write it", [Edit::insert(self.span.start(), "write ")]),
        }
    }
}
