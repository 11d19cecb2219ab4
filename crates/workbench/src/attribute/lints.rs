//! What the kinds of values show to be wrong in the rules, before any input is given.

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{join_words, quote};
use indexmap::IndexMap;

use super::interpret::NUMBER_AS_TEXT;
use super::kinds::{BOOL, Inference, Kinds, LIST, NUMBER, TERM, TEXT};
use super::slips::Slip;
use super::{Attribution, lookalikes};
use crate::syntax::blocks::ast::{Expr, FUNCTIONS, Kind, Operator};
use crate::syntax::blocks::lexer::BARS;

impl Attribution<'_> {
    /// Warnings of terms that look like mistakes, and of operations that always fail. Each `||` joins `slips`.
    pub(super) fn find_doubts(&self, source: &Source, slips: &mut Vec<(Slip, Span)>) -> Vec<Explanation> {
        let inference = Inference::new(self);
        let (mut terms, mut doubts) = (IndexMap::<_, (Vec<Kinds>, Vec<Span>)>::new(), Vec::new());
        let mut observe = |expr: &Expr, parts: &[Kinds], own: Kinds| match &expr.kind {
            Kind::Term(name, _) => {
                let uses =
                    terms.entry((name.clone(), parts.len())).or_insert_with(|| (parts.to_vec(), Vec::new()));
                uses.1.push(Span::new(expr.span.start(), expr.span.start() + name.len()));
            }
            Kind::Operate(Operator::Bars, operands) => slips.push(bars(operands, parts, own, source)),
            Kind::Operate(operator, operands)
                if own.is_empty() && !parts.iter().any(|part| part.is_empty()) =>
            {
                doubts.push(always_fails(*operator, expr.span, operands, parts));
            }
            _ => {}
        };
        for (production, rule) in self.rules() {
            for expr in rule.exprs() {
                inference.kinds(production, rule, expr, &mut observe);
            }
        }
        for ((name, _), (arguments, mut places)) in terms {
            places.sort();
            doubts.extend(lookalikes::explain(&name, &arguments, &places));
        }
        doubts
    }
}

fn bars(operands: &[Expr], parts: &[Kinds], own: Kinds, source: &Source) -> (Slip, Span) {
    let between = Span::new(operands[0].span.end(), operands[1].span.start());
    let sign = BARS.iter().find_map(|bars| {
        let start = between.start() + source.slice(between).find(bars)?;
        Some(Span::new(start, start + bars.len()))
    });
    let slip = match own {
        BOOL => Slip::Sign("or"),
        TEXT | LIST if parts.iter().all(|&part| part == own) => Slip::Sign("+"),
        _ => Slip::Bars,
    };
    (slip, sign.unwrap_or(between))
}

fn always_fails(operator: Operator, span: Span, operands: &[Expr], parts: &[Kinds]) -> Explanation {
    let given: Vec<String> = parts.iter().map(|part| part.words()).collect();
    let message = operator.wrong_operands(&given);
    let advice = Explanation::from(
        Diagnostic::warning(Code::RuleFailed, span, message).here("this fails whenever it runs"),
    );
    let term = operands
        .iter()
        .find_map(|operand| if let Kind::Term(name, _) = &operand.kind { Some(name) } else { None });
    match (operator, parts) {
        (Operator::Add, [TEXT, NUMBER | TERM] | [NUMBER | TERM, TEXT]) => {
            let other = operands[usize::from(parts[0] == TEXT)].span;
            let edits = [Edit::insert(other.start(), "str("), Edit::insert(other.end(), ")")];
            advice.propose("join its text", edits).or_else(NUMBER_AS_TEXT)
        }
        _ if let Some(name) = term => {
            let functions = FUNCTIONS.map(|function| quote(function.spelling()));
            advice.or_else(format!(
                "{} makes a term; the only functions are {}",
                quote(name),
                join_words(&functions, "and")
            ))
        }
        _ => advice,
    }
}
