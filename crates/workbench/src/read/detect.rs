//! Chooses between the strict and the loose reading of a text, and never in silence.

use calc_lr_base::source::{Source, Span};
use foldhash::HashSet;

use super::definition::{Definition, ReadSettings, define};
use super::health::{self, HealthWarning};
use super::problem::ReadProblem;
use super::resolved::Resolved;
use super::warning::ReadWarning;
use super::{bnf, lookalikes};
use crate::syntax::ast::{Alternative, Rule, Term, TermKind};
use crate::syntax::loose::{Assumed, Assumption};
use crate::syntax::{self, Dialect, Notation, SyntaxProblem};
use crate::trials::Problem;

pub(super) struct Detected {
    pub(super) dialect: Dialect,
    pub(super) definition: Result<Definition, Vec<ReadProblem>>,
    /// A note that says what the loose reading assumed, and a warning if another reading may have been meant.
    pub(super) warnings: Vec<ReadWarning>,
}

/// The strict reading stands unless it is plainly wrong.
pub(super) fn detect(source: &Source, notation: Notation) -> Detected {
    let mut detected = compare_readings(source, notation);
    if let Ok(definition) = &mut detected.definition {
        definition.is_detected = true;
        if !matches!(detected.warnings[..], [ReadWarning::ReadStrictly { .. }]) {
            detected.warnings.extend(lookalikes::warning(definition, source));
        }
    }
    detected
}

fn compare_readings(source: &Source, notation: Notation) -> Detected {
    let strict_dialect = Dialect::Strict(notation);
    let loose_dialect = Dialect::Loose { is_ebnf: notation == Notation::Ebnf };
    let strict_tree = syntax::parse(source, strict_dialect);
    let loose_tree = syntax::parse(source, loose_dialect);
    let rules = |tree| bnf::resolve(tree, source, Resolved::default()).rules;
    let difference = first_difference(&rules(&strict_tree), &rules(&loose_tree));
    let names_a_feature = loose_tree
        .problems
        .iter()
        .any(|problem| matches!(problem, SyntaxProblem::Unreadable(what, _) if what.names_a_feature()));

    let strict = define(strict_tree, source, &ReadSettings::default());
    let is_settled = match &strict {
        Ok(_) => difference.is_none() && !names_a_feature,
        Err(problems) => problems.iter().any(ReadProblem::is_limit),
    };
    if is_settled {
        return Detected { dialect: strict_dialect, definition: strict, warnings: Vec::new() };
    }
    let assumptions = loose_tree.assumptions.clone();
    let loose = define(loose_tree, source, &ReadSettings::default());
    let is_loose = match (&strict, &loose) {
        (Ok(strict), Ok(loose)) => {
            assumptions.iter().any(|each| each.what == Assumed::GluedRule) || is_healthier(loose, strict)
        }
        (Ok(_), Err(_)) => false,
        (Err(_), Ok(_)) => true,
        (Err(strict), Err(loose)) => names_a_feature || loose.len() < strict.len(),
    };
    if is_loose {
        let warnings = if loose.is_ok() { vec![ReadWarning::ReadLoosely(assumptions)] } else { Vec::new() };
        return Detected { dialect: loose_dialect, definition: loose, warnings };
    }
    let loose_error = loose.err().into_iter().flatten().next();
    let warning = if strict.is_ok() { strict_warning(difference, &assumptions, loose_error) } else { None };
    Detected { dialect: strict_dialect, definition: strict, warnings: Vec::from_iter(warning) }
}

/// The place of the first rule that the two readings differ on.
fn first_difference(strict: &[Rule], loose: &[Rule]) -> Option<Span> {
    let differs = |&at: &usize| match (strict.get(at), loose.get(at)) {
        (Some(one), Some(other)) => {
            one.name.span != other.name.span || !same_alternatives(&one.alternatives, &other.alternatives)
        }
        _ => true,
    };
    let at = (0..strict.len().max(loose.len())).find(differs)?;
    Some(strict.get(at).or(loose.get(at))?.name.span)
}

fn same_alternatives(one: &[Alternative], other: &[Alternative]) -> bool {
    let same = |(one, other): (&Alternative, &Alternative)| {
        one.terms.len() == other.terms.len()
            && one.terms.iter().zip(&other.terms).all(|(one, other)| same_term(one, other))
    };
    one.len() == other.len() && one.iter().zip(other).all(same)
}

fn same_term(one: &Term, other: &Term) -> bool {
    match (&one.kind, &other.kind) {
        (TermKind::Group(one), TermKind::Group(other)) => same_alternatives(one, other),
        (TermKind::Repeated(one, how), TermKind::Repeated(other, again)) => {
            how == again && same_term(one, other)
        }
        (TermKind::Name(_), TermKind::Name(_)) | (TermKind::Literal(_), TermKind::Literal(_)) => {
            one.span == other.span
        }
        _ => false,
    }
}

/// Whether `strict` has an unreachable rule or a cycle that `loose` has not.
fn is_healthier(loose: &Definition, strict: &Definition) -> bool {
    let defects = |definition: &Definition| -> HashSet<_> {
        let warnings = health::warnings(&definition.written, &definition.written.starts).into_iter();
        warnings
            .filter(|warning| matches!(warning, HealthWarning::Unreachable(..) | HealthWarning::Cycle(..)))
            .map(|warning| (std::mem::discriminant(&warning), warning.span()))
            .collect()
    };
    !defects(strict).is_subset(&defects(loose))
}

/// Points at the first thing that the loose reading would take otherwise.
fn strict_warning(
    difference: Option<Span>,
    assumptions: &[Assumption],
    loose_error: Option<ReadProblem>,
) -> Option<ReadWarning> {
    let from = difference.map_or(usize::MAX, Span::start);
    // The strict reading continues a line in the same way.
    let mut later =
        assumptions.iter().filter(|each| each.span.start() >= from && each.what != Assumed::Continuation);
    let assumption = later.clone().find(|each| each.what != Assumed::Terminal).or(later.next()).copied();
    let span =
        assumption.map(|first| first.span).or(loose_error.as_ref().map(ReadProblem::span)).or(difference)?;
    Some(ReadWarning::ReadStrictly { span, assumption, loose_error: loose_error.map(Box::new) })
}
