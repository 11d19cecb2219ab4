//! Chooses between the strict and the loose reading of a text, and never in silence.

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation, Severity};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::join_words;

use super::definition::{Definition, Syntax, define};
use super::{bnf, lookalikes};
use crate::check::health;
use crate::model::grammar::Notation;
use crate::model::lexicon::TokenRule;
use crate::syntax::ast::{Alternative, Rule, Term, TermKind};
use crate::syntax::loose::{self, Assumed, Assumption, Loose};

pub(super) struct Choice {
    pub(super) syntax: Syntax,
    pub(super) definition: Result<Definition, Vec<Explanation>>,
    /// A note that says what the loose reading assumed, and a warning if another may have been meant.
    pub(super) remarks: Vec<Diagnostic>,
}

/// The strict reading stands unless it is plainly wrong.
pub(super) fn choose(source: &Source, notation: Notation) -> Choice {
    let mut choice = choose_reading(source, notation);
    if let Ok(definition) = &choice.definition
        && choice.remarks.iter().all(|remark| remark.severity() == Severity::Note)
    {
        let grammar = &definition.written;
        let is_spelt_otherwise = |rule: &&TokenRule| {
            rule.terminal.is_some_and(|term| rule.matcher.spelling() != Some(&grammar.terminals[term]))
        };
        let terms = grammar.lexicon.rules.iter().filter(is_spelt_otherwise).filter_map(|rule| rule.terminal);
        let declared: foldhash::HashSet<&str> = terms.map(|term| grammar.terminals[term].as_str()).collect();
        let declared = |name: &str| declared.contains(name);
        choice.remarks.extend(lookalikes::warning(&definition.rules, source, declared));
    }
    choice
}

fn choose_reading(source: &Source, notation: Notation) -> Choice {
    let is_ebnf = notation == Notation::Ebnf;
    let (strict_syntax, loose_syntax) = (Syntax::Strict(notation), Syntax::Loose { is_ebnf });
    let (text, Loose { text: loose_text, assumptions, names_a_cause }) =
        (bnf::read(source, notation), loose::read(source, is_ebnf));
    let difference = first_difference(&text.rules, &loose_text.rules);
    let strict = define(text, source, strict_syntax, &[]);
    let keep = |definition, remark: Option<_>| Choice {
        syntax: strict_syntax,
        definition,
        remarks: Vec::from_iter(remark),
    };
    let is_too_large =
        |faults: &Vec<Explanation>| faults.iter().any(|fault| fault.diagnostic.code() == Code::Limit);
    if strict.as_ref().is_err_and(is_too_large) || strict.is_ok() && difference.is_none() && !names_a_cause {
        return keep(strict, None);
    }
    let loose = define(loose_text, source, loose_syntax, &[]);
    let is_loose = match (&strict, &loose) {
        (Ok(strict), Ok(loose)) => {
            assumptions.iter().any(|each| each.what == Assumed::GluedRule) || is_healthier(loose, strict)
        }
        (Ok(_), Err(_)) => false,
        (Err(_), Ok(_)) => true,
        (Err(strict), Err(loose)) => names_a_cause || loose.len() < strict.len(),
    };
    if is_loose {
        let remarks = Vec::from_iter(loose.is_ok().then(|| note(source, &assumptions)));
        return Choice { syntax: loose_syntax, definition: loose, remarks };
    }
    let remark = strict.is_ok().then(|| warning(source, difference, &assumptions, loose.err())).flatten();
    keep(strict, remark)
}

/// The place of the first rule that the two readings differ on.
fn first_difference(strict: &[Rule], loose: &[Rule]) -> Option<Span> {
    let differs = |&at: &usize| match (strict.get(at), loose.get(at)) {
        (Some(one), Some(other)) => {
            one.name.span != other.name.span || !same_choices(&one.alternatives, &other.alternatives)
        }
        _ => true,
    };
    let at = (0..strict.len().max(loose.len())).find(differs)?;
    Some(strict.get(at).or(loose.get(at))?.name.span)
}

fn same_choices(one: &[Alternative], other: &[Alternative]) -> bool {
    let same = |(one, other): (&Alternative, &Alternative)| {
        one.terms.len() == other.terms.len()
            && one.terms.iter().zip(&other.terms).all(|(one, other)| same_term(one, other))
    };
    one.len() == other.len() && one.iter().zip(other).all(same)
}

fn same_term(one: &Term, other: &Term) -> bool {
    match (&one.kind, &other.kind) {
        (TermKind::Group(one), TermKind::Group(other)) => same_choices(one, other),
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
    let faults = |definition: &Definition| -> foldhash::HashSet<(Code, Span)> {
        let warnings = health::warnings(&definition.written, &definition.written.starts).into_iter();
        warnings
            .map(|warning| (warning.code(), warning.span()))
            .filter(|fault| matches!(fault.0, Code::Unreachable | Code::Cycle))
            .collect()
    };
    !faults(strict).is_subset(&faults(loose))
}

fn note(source: &Source, assumptions: &[Assumption]) -> Diagnostic {
    let kind = |each: &Assumption| match each.what {
        Assumed::GluedRule => (Assumed::Glued, ""),
        Assumed::Terminal => (each.what, source.slice(each.span)),
        what => (what, ""),
    };
    let mut seen = std::collections::BTreeSet::new();
    let mut words: Vec<String> =
        assumptions.iter().filter(|each| seen.insert(kind(each))).map(|each| each.words(source)).collect();
    words.extend(words.is_empty().then(|| "a rule may go on in any line".to_owned()));
    let span = assumptions.first().map(|first| first.span).unwrap_or_default();
    Diagnostic::note(
        Code::Notation,
        span,
        format!("{} is read loosely: {}", source.name(), join_words(&words, "and")),
    )
}

/// `refusals` are those of the loose reading.
fn warning(
    source: &Source,
    difference: Option<Span>,
    assumptions: &[Assumption],
    refusals: Option<Vec<Explanation>>,
) -> Option<Diagnostic> {
    let from = difference.map_or(usize::MAX, Span::start);
    // The strict reading continues a line in the same way.
    let mut later =
        assumptions.iter().filter(|each| each.span.start() >= from && each.what != Assumed::Continuation);
    let assumption = later.clone().find(|each| each.what != Assumed::Terminal).or(later.next());
    let refusal = refusals.as_ref().and_then(|refusals| refusals.first()).map(|first| &first.diagnostic);
    let (span, message) = match (assumption, refusal) {
        (Some(first), _) => {
            (first.span, format!("this is read strictly, but it looks as if {}", first.words(source)))
        }
        (None, Some(refusal)) => {
            (refusal.span(), format!("this is read strictly, as a terminal; in EBNF, {}", refusal.message()))
        }
        (None, None) => (difference?, "this rule is read strictly, but looks meant another way".to_owned()),
    };
    let help = match refusal {
        None => "`--notation loose` reads it so".to_owned(),
        Some(_) => "`--notation loose` says what stands in the way of that reading".to_owned(),
    };
    let help = help + "; a line `%notation loose` or `%notation strict` in the file settles it";
    Some(Diagnostic::warning(Code::Notation, span, message).with_help(help))
}
