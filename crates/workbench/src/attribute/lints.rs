//! What the kinds of values show to be wrong in the rules, before any input is given.

use calc_lr_base::source::Span;
use indexmap::IndexMap;

use super::kinds::{BOOL, Inference, Kinds, LIST, TEXT};
use super::problem::{AttributeProblem, ProblemKind};
use super::{Attribution, lookalikes};
use crate::syntax::Document;
use crate::syntax::blocks::ast::{Expr, ForeignSpelling, Kind, Operator};
use crate::syntax::blocks::lexer::BARS;

/// The uses of one name as a term with one number of arguments.
struct TermUses {
    /// At the first use.
    arguments: Vec<Kinds>,
    places: Vec<Span>,
}

impl Attribution<'_> {
    /// Finds terms that look like something else, and operations that always fail. Each `||` is added to `habits`,
    /// since only its operands show what it means.
    pub(super) fn lint(
        &self,
        document: Document,
        habits: &mut Vec<(ForeignSpelling, Span)>,
    ) -> Vec<AttributeProblem> {
        let inference = Inference::new(self);
        let mut terms: IndexMap<(String, usize), TermUses> = IndexMap::new();
        let mut problems = Vec::new();
        let mut observe = |expr: &Expr, parts: &[Kinds], own: Kinds| match &expr.kind {
            Kind::Term(name, _) => {
                let uses = terms
                    .entry((name.clone(), parts.len()))
                    .or_insert(TermUses { arguments: parts.to_vec(), places: Vec::new() });
                uses.places.push(Span::new(expr.span.start(), expr.span.start() + name.len()));
            }
            Kind::Operate(Operator::Bars, operands) => habits.push(bars(operands, parts, own, document)),
            // If an operand never has a value, that operand has the problem.
            Kind::Operate(operator, operands)
                if own.is_empty() && !parts.iter().any(|part| part.is_empty()) =>
            {
                problems.push(always_fails(*operator, operands, parts).at(expr.span));
            }
            _ => {}
        };
        for (production, rule) in self.rules() {
            for expr in rule.exprs() {
                inference.kinds(production, rule, expr, &mut observe);
            }
        }
        for ((name, _), TermUses { arguments, mut places }) in terms {
            if let Some(meant) = lookalikes::by_name_and_arguments(&name, &arguments) {
                places.sort();
                let first = places[0];
                problems.push(ProblemKind::Lookalike(meant, places).at(first));
            }
        }
        problems
    }
}

/// What a `||` means, and where it stands.
fn bars(operands: &[Expr], parts: &[Kinds], own: Kinds, document: Document) -> (ForeignSpelling, Span) {
    let between = Span::new(operands[0].span.end(), operands[1].span.start());
    let sign = document.tokens(between).iter().find(|token| BARS.contains(&document.text(token.span)));
    let meaning = match own {
        BOOL => ForeignSpelling::Sign("or"),
        TEXT | LIST if parts.iter().all(|&part| part == own) => ForeignSpelling::Sign("+"),
        _ => ForeignSpelling::Bars,
    };
    (meaning, sign.map_or(between, |sign| sign.span))
}

fn always_fails(operator: Operator, operands: &[Expr], kinds: &[Kinds]) -> ProblemKind {
    let term = operands
        .iter()
        .find_map(|operand| if let Kind::Term(name, _) = &operand.kind { Some(name.clone()) } else { None });
    let operands = operands.iter().zip(kinds).map(|(operand, &kinds)| (operand.span, kinds)).collect();
    ProblemKind::AlwaysFails { operator, operands, term }
}
