//! Checks how an alternative hands its values to its action.

use calc_lr_base::source::{Edit, Span};

use super::problem::LalrpopProblem;
use crate::syntax::Document;
use crate::syntax::ast::{Alternative, Binding, Term, TermKind};
use crate::syntax::lalrpop::find_run_on;

/// LALRPOP replaces this in an action's text, even inside a string, so it is looked for in the same way.
const PLACEHOLDER: &str = "<>";

pub(super) fn check(alternative: &Alternative, document: Document) -> Vec<LalrpopProblem> {
    let terms = &alternative.terms;
    let code = alternative.action.map(|action| document.text(action));
    let mut found = Vec::from_iter(mixed_bindings(terms, code.is_none_or(|code| code.contains(PLACEHOLDER))));
    for inner in alternative.all_terms() {
        match &inner.kind {
            TermKind::Group(group) => found.extend(mixed_bindings(&group[0].terms, true)),
            TermKind::Macro(_, arguments) if arguments.is_empty() => {
                found.push(LalrpopProblem::NoArguments(inner.span))
            }
            _ => {}
        }
    }
    let named: Vec<&Term> = terms.iter().filter(|term| term.is_named()).collect();
    match (named.first(), alternative.action) {
        (Some(first), None) if found.is_empty() => {
            let drop_name =
                |term: &&Term| Edit::remove(Span::new(term.extent.start() + 1, term.span.start()));
            found
                .push(LalrpopProblem::NameWithoutAction(first.extent, named.iter().map(drop_name).collect()));
        }
        (None, Some(action)) => found.extend(placeholders(terms, action, document.text(action))),
        _ => {}
    }
    found.extend(
        alternative.action.and_then(|action| find_run_on(document, action)).map(LalrpopProblem::RunOnAction),
    );
    found
}

/// `uses_chosen` if the values in bare `<…>` are needed.
fn mixed_bindings(terms: &[Term], uses_chosen: bool) -> Option<LalrpopProblem> {
    let named = terms.iter().find(|term| matches!(term.binding, Some(Binding::Name(_))))?;
    let chosen: Vec<&Term> =
        terms.iter().filter(|term| matches!(term.binding, Some(Binding::Chosen))).collect();
    let drop_brackets = |term: &&Term| {
        [(term.extent.start(), term.span.start()), (term.span.end(), term.extent.end())]
            .map(|(start, end)| Edit::remove(Span::new(start, end)))
    };
    let unchoose = if uses_chosen { Vec::new() } else { chosen.iter().flat_map(drop_brackets).collect() };
    Some(LalrpopProblem::MixedBindings { chosen: chosen.first()?.extent, named: named.extent, unchoose })
}

/// Checks the `<>` of an action whose terms have no names.
fn placeholders(terms: &[Term], action: Span, code: &str) -> Option<LalrpopProblem> {
    let (before, after) = code.split_once(PLACEHOLDER)?;
    let start = action.start() + before.len();
    let span = Span::new(start, start + PLACEHOLDER.len());
    let is_quoted = [before, after].iter().all(|side| side.matches('"').count() % 2 == 1);
    if !is_quoted && before.trim_end().ends_with('{') && after.trim_start().starts_with('}') {
        return Some(LalrpopProblem::FieldsWithoutNames(span));
    }
    let chosen = terms.iter().filter(|term| term.binding.is_some()).count();
    let values = if chosen > 0 { chosen } else { terms.len() };
    let written = code.matches(PLACEHOLDER).count();
    (written > 1 && written != values).then_some(LalrpopProblem::PlaceholderCount(span, written, values))
}
