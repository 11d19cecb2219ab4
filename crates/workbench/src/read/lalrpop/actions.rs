//! Checks how an alternative hands its values to its action.

use calc_lr_base::source::{Edit, Source, Span};

use super::problem::Misuse;
use crate::syntax::ast::{Alternative, Binding, Term, TermKind};
use crate::syntax::lalrpop::recovery::head_end;
use crate::syntax::rust_code::{code_end, skip_trivia};

pub(super) fn check(alternative: &Alternative, source: &Source) -> Vec<Misuse> {
    let (terms, mut found) = (&alternative.terms, Vec::new());
    let code = alternative.action.map_or("", |action| source.slice(action));
    let named: Vec<&Term> = terms.iter().filter(|term| term.is_named()).collect();
    found.extend(mixed_bindings(terms, code));
    for inner in terms.iter().flat_map(Term::flattened) {
        match &inner.kind {
            TermKind::Group(choices) => found.extend(mixed_bindings(&choices[0].terms, "<>")),
            TermKind::Macro(_, arguments) if arguments.is_empty() => {
                found.push(Misuse::NoArguments(inner.span))
            }
            _ => {}
        }
    }
    match (named.first(), alternative.action) {
        (Some(first), None) if found.is_empty() => {
            let unnamed = |term: &&Term| Edit::remove(Span::new(term.extent.start() + 1, term.span.start()));
            found.push(Misuse::NameWithoutAction(first.extent, named.iter().map(unnamed).collect()));
        }
        (None, Some(action)) => found.extend(placeholders(terms, action, code)),
        _ => {}
    }
    found.extend(alternative.action.and_then(|action| run_on(source, action)));
    found
}

fn mixed_bindings(terms: &[Term], code: &str) -> Option<Misuse> {
    let named = terms.iter().find(|term| matches!(term.binding, Some(Binding::Name(_))))?;
    let chosen = terms.iter().filter(|term| matches!(term.binding, Some(Binding::Chosen)));
    let brackets = |term: &Term| {
        [(term.extent.start(), term.span.start()), (term.span.end(), term.extent.end())]
            .map(|(start, end)| Edit::remove(Span::new(start, end)))
    };
    let unused_names =
        chosen.clone().flat_map(brackets).filter(|_| !code.is_empty() && !code.contains("<>")).collect();
    Some(Misuse::MixedBindings { chosen: chosen.clone().next()?.extent, named: named.extent, unused_names })
}

/// Checks the `<>` of an action whose terms have no names.
fn placeholders(terms: &[Term], action: Span, code: &str) -> Option<Misuse> {
    let (before, after) = code.split_once("<>")?;
    let span = Span::new(action.start() + before.len(), action.start() + before.len() + 2);
    let is_quoted = [before, after].iter().all(|side| side.matches('"').count() % 2 == 1);
    if !is_quoted && before.trim_end().ends_with('{') && after.trim_start().starts_with('}') {
        return Some(Misuse::FieldsWithoutNames(span));
    }
    let chosen = terms.iter().filter(|term| term.binding.is_some()).count();
    let (written, values) = (code.matches("<>").count(), if chosen > 0 { chosen } else { terms.len() });
    (written > 1 && written != values).then_some(Misuse::PlaceholderCount(span, written, values))
}

/// Finds an action that lacks its `,` or `;`, and so takes in the next alternative or rule. That shows
/// because Rust has no `=>` outside brackets, and no line that starts as a rule does.
fn run_on(source: &Source, action: Span) -> Option<Misuse> {
    let (text, mut at) = (&source.text()[..action.end()], action.start() + 2);
    let stop = loop {
        at = code_end(text, at, &['=']).ok().filter(|&stop| stop < text.len())? + 1;
        let is_comparison =
            text[at..].starts_with('=') || text[..at - 1].ends_with(['=', '!', '<', '>', '.']);
        let line = source.line_around(at).start();
        let first = skip_trivia(text, line).ok().filter(|&first| first > action.start() + 2 && first < at);
        match first {
            Some(first) if text[at..].starts_with('>') && head_end(text, first).is_none() => {
                break (first, ",");
            }
            Some(first)
                if !is_comparison && head_end(text, first).is_some() && source.indentation(at).is_empty() =>
            {
                break (first, ";");
            }
            _ => {}
        }
    };
    let is_code = |line: &str| {
        !(line.trim().is_empty()
            || line.trim_start().starts_with("//")
            || line.trim_start().starts_with("#["))
    };
    let lines_above = std::iter::successors(Some(source.line_around(stop.0)), |line| {
        Some(source.line_around(line.start().checked_sub(1)?))
    });
    let last = lines_above.skip(1).find(|&line| is_code(source.slice(line)))?;
    let end = last.start() + source.slice(last).split(" //").next()?.trim_end().len();
    Some(Misuse::RunOnAction(Span::new(stop.0, source.line_around(stop.0).end()), end, stop.1))
}
