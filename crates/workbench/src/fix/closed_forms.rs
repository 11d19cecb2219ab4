//! The dangling `else` in a `.lalrpop` file, which has no precedence for tokens.
//!
//! The construct before the `else` must be closed: it may not end in the short form. So each rule that can end in
//! that form becomes a macro, whose argument says whether it may. No action is changed.

use calc_lr_base::source::{Edit, Span};
use calc_lr_base::text::quote;
use indexmap::{IndexMap, IndexSet};

use super::written::{Proposal, Written, solid};
use crate::conflict::ConflictDetails;
use crate::syntax::ast::{Alternative, Repeat, Term, TermKind, find_attribute};

const MOST_RULES: usize = 200;
const OPEN: &str = "\"open\"";
const CLOSED: &str = "\"closed\"";

pub(super) fn proposal(written: Written, details: &ConflictDetails) -> Option<Proposal> {
    let conflict = details.conflicts.first()?;
    let (short_rule, short) = written.home(conflict.items[0].production)?;
    let has_option = matches!(solid(short).last()?.kind, TermKind::Repeated(_, Repeat::Optional));
    let position = solid(short).len().checked_sub(1 + usize::from(has_option))?;
    let inner = written.used_rule(written.cores(short)[position])?;
    let is_long = |alternative: &&Alternative| {
        written
            .cores(alternative)
            .get(position..=position + 1)
            .is_some_and(|terms| written.uses(terms[0], inner))
    };
    // The token may be in a rule of its own, and then the long form is one that the examples need.
    let candidates = [conflict.items[1].production]
        .into_iter()
        .chain(details.needed.iter().copied())
        .filter_map(|id| written.home(id));
    let long = candidates.map(|home| home.1).chain([short]).find(is_long)?;
    let parameter = written.fresh("Ending");
    let macros = macros(written, inner, &short_rule.name.text, written.cores(long)[position].span)?;
    let instance = |term: &Term, argument: &str| {
        Some(Edit::replace(term.span, format!("{}<{argument}>", macros.get(written.used_rule(term)?)?)))
    };
    let condition = format!(" if {parameter} == {OPEN}");
    let mut edits = Vec::new();
    for (&name, new_name) in &macros {
        let rule = written.rule(name)?;
        let inline = find_attribute(&rule.attributes, "inline").map_or("", |_| "#[inline]\n");
        let wrapper = (new_name != name)
            .then(|| format!("{name}{} = {new_name}<{OPEN}>;\n\n{inline}", written.annotation(rule)));
        edits.push(Edit::replace(
            rule.name.span,
            format!("{}{new_name}<{parameter}>", wrapper.unwrap_or_default()),
        ));
        let plain = written
            .alternatives_of(name)
            .into_iter()
            .filter(|each| short.span != long.span || each.span != short.span);
        edits.extend(
            plain.flat_map(|each| last_terms(written, each)).filter_map(|term| instance(term, &parameter)),
        );
    }
    let closed = instance(written.cores(long)[position], CLOSED)?;
    if short.span == long.span {
        let (tail, open) = (solid(long)[position + 1], instance(written.cores(long)[position], &parameter)?);
        let passed =
            last_terms(written, long).into_iter().filter_map(|term| instance(term, &parameter)).collect();
        edits.extend(split_option(
            written,
            long,
            tail,
            [open, closed],
            passed,
            (&condition, short_rule.extent),
        )?);
    } else {
        edits.extend([closed, Edit::insert(short.span.end(), condition)]);
    }
    let token = written.grammar.term_words(conflict.term);
    Some(Proposal {
        title: format!(
            "allow only a closed {} before {token}, so that it belongs to the nearest construct",
            quote(inner)
        ),
        edits,
    })
}

/// The terms that an alternative can end with.
fn last_terms<'a>(written: Written<'a>, alternative: &'a Alternative) -> Vec<&'a Term> {
    let (mut pending, mut found) = (Vec::from_iter(solid(alternative).pop()), Vec::new());
    while let Some(term) = pending.pop().map(|term| written.core(term)) {
        match &term.kind {
            TermKind::Group(choices) => {
                pending.extend(choices.iter().filter_map(|choice| solid(choice).pop()))
            }
            TermKind::Repeated(inner, Repeat::Optional) => pending.push(inner),
            _ => found.push(term),
        }
    }
    found
}

/// The rules through which `inner` can end in `short`, each with the name of its macro. One that is also used in
/// other places keeps its name for them. `closed` is the use that becomes the closed form.
fn macros<'a>(
    written: Written<'a>,
    inner: &'a str,
    short: &'a str,
    closed: Span,
) -> Option<IndexMap<&'a str, String>> {
    let ends = |name| {
        written
            .alternatives_of(name)
            .into_iter()
            .flat_map(|each| last_terms(written, each))
            .collect::<Vec<_>>()
    };
    let (mut reached, mut done) = (IndexSet::from([inner]), 0);
    while let Some(&name) = reached.get_index(done).filter(|_| done < MOST_RULES) {
        reached.extend(ends(name).into_iter().filter_map(|term| written.used_rule(term)));
        done += 1;
    }
    let mut spine = IndexSet::from([short]);
    while let Some(&next) = reached.iter().find(|&&name| {
        !spine.contains(name)
            && ends(name).iter().any(|term| spine.iter().any(|rule| written.uses(term, rule)))
    }) {
        spine.insert(next);
    }
    let passed: IndexSet<Span> =
        spine.iter().flat_map(|name| ends(name)).map(|term| term.span).chain([closed]).collect();
    let name_of_macro = |name: &'a str| {
        let rule =
            written.rule(name).filter(|rule| rule.parameters.is_empty() && !written.has_levels(name))?;
        let is_used_elsewhere =
            rule.is_public || written.uses_of(name).any(|(_, term)| !passed.contains(&term.span));
        Some((name, if is_used_elsewhere { written.derived_name(name, "Form") } else { name.to_owned() }))
    };
    spine.into_iter().map(name_of_macro).collect()
}

/// Writes `… S tail?` once without its tail and once with it. Two macros keep the action's `Option`.
fn split_option(
    written: Written,
    alternative: &Alternative,
    tail: &Term,
    [open, closed]: [Edit; 2],
    passed: Vec<Edit>,
    (condition, rule): (&str, Span),
) -> Option<Vec<Edit>> {
    let TermKind::Repeated(inner, Repeat::Optional) = &tail.kind else { return None };
    let (body, [present, absent]) =
        (written.body(alternative), ["Present", "Absent"].map(|name| written.fresh(name)));
    let wrapped = |name: &str| {
        Some(Edit::replace(tail.span, format!("{name}<{}>", written.edited(inner.span, passed.clone())?)))
    };
    let without = written
        .edited(body, vec![open, wrapped(&absent)?, Edit::insert(alternative.span.end(), condition)])?;
    let with = written.edited(body, vec![closed, wrapped(&present)?])?;
    let is_in_braces = written.text(Span::new(rule.start(), body.start())).contains('{');
    let indentation = if is_in_braces { written.source.indentation(body.start()) } else { "    " };
    let both = format!("{without},\n{indentation}{with}");
    let helpers = format!(
        "\n\n#[inline]\n{present}<T>: Option<T> = T => Some(<>);\n\n#[inline]\n{absent}<T>: Option<T> = => None;"
    );
    Some(vec![
        Edit::replace(body, if is_in_braces { both } else { format!("{{\n{indentation}{both},\n}}") }),
        Edit::insert(rule.end(), helpers),
    ])
}
