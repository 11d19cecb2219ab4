//! The dangling `else`, in a notation that has macros and no precedence for tokens.
//!
//! The construct before the `else` must be closed: it may not end in the short form. So each rule that can end in
//! that form becomes a macro, whose argument says whether it may. No action is changed.

use calc_lr_base::source::Span;
use calc_lr_base::text::quote;
use indexmap::{IndexMap, IndexSet};

use super::rules::Rules;
use crate::conflict::ConflictDetails;
use crate::syntax::ast::{Alternative, Repeat, Term, TermKind};
use calc_lr_base::diagnostic::Proposal;

const MAX_RULES: usize = 200;
const OPEN: &str = "\"open\"";
const CLOSED: &str = "\"closed\"";

pub(super) fn proposal(rules: Rules, details: &ConflictDetails) -> Option<Proposal> {
    let conflict = details.conflicts.first()?;
    let (short_rule, short) = rules.alternative_of(conflict.items[0].production)?;
    let has_option = matches!(short.symbols().last()?.kind, TermKind::Repeated(_, Repeat::Optional));
    let position = short.symbols().len().checked_sub(1 + usize::from(has_option))?;
    let inner = rules.used_rule(rules.unwrapped_symbols(short)[position])?;
    let is_long = |alternative: &&Alternative| {
        rules
            .unwrapped_symbols(alternative)
            .get(position..=position + 1)
            .is_some_and(|terms| rules.uses(terms[0], inner))
    };
    // The token may be in a rule of its own, and then the long form is one that the examples need.
    let productions = [conflict.items[1].production].into_iter().chain(details.needed.iter().copied());
    let candidates = rules.alternatives_among(productions);
    let long = candidates.map(|(_, alternative)| alternative).chain([short]).find(is_long)?;
    let parameter = rules.fresh_name("Ending");
    let only_if_open = rules.writer.add_condition(short, &parameter, OPEN)?;
    let before_tail = rules.unwrapped_symbols(long)[position];
    let macros = macros(rules, inner, &short_rule.name.text, before_tail.span)?;
    let instance = |term: &Term, argument: &str| {
        rules.writer.instantiate(term, macros.get(rules.used_rule(term)?)?, argument)
    };
    let passed_on = |alternative| {
        last_terms(rules, alternative).into_iter().filter_map(|term| instance(term, &parameter))
    };
    let is_one_alternative = short.span == long.span;
    let mut edits = Vec::new();
    for (&name, macro_name) in &macros {
        edits.push(rules.writer.make_macro(rules.rule(name)?, macro_name, &parameter, OPEN)?);
        let others = rules
            .alternatives_of(name)
            .into_iter()
            .filter(|each| !is_one_alternative || each.span != short.span);
        edits.extend(others.flat_map(passed_on));
    }
    let closed = instance(before_tail, CLOSED)?;

    if is_one_alternative {
        // `… S tail?` is written once without its tail and once with it.
        let tail = long.symbols()[position + 1];
        let TermKind::Repeated(item, Repeat::Optional) = &tail.kind else { return None };
        let item = rules.document().edited(item.span, passed_on(long).collect())?;
        let [absent, present] = ["Absent", "Present"].map(|name| rules.fresh_name(name));
        let without = vec![
            instance(before_tail, &parameter)?,
            rules.writer.instantiate(tail, &absent, &item)?,
            only_if_open,
        ];
        let with = vec![closed, rules.writer.instantiate(tail, &present, &item)?];
        edits.extend(rules.writer.split_option(short_rule, long, [without, with], [&absent, &present])?);
    } else {
        edits.extend([closed, only_if_open]);
    }
    let token = rules.grammar.term_words(conflict.term);
    Proposal::new(
        format!(
            "allow only a closed {} before {token}, so that it belongs to the nearest construct",
            quote(inner)
        ),
        edits,
    )
}

/// The terms that an alternative can end with.
fn last_terms<'a>(rules: Rules<'a>, alternative: &'a Alternative) -> Vec<&'a Term> {
    let (mut pending, mut found) = (Vec::from_iter(alternative.symbols().pop()), Vec::new());
    while let Some(term) = pending.pop().map(|term| rules.unwrapped(term)) {
        match &term.kind {
            TermKind::Group(group) => pending.extend(group.iter().filter_map(|each| each.symbols().pop())),
            TermKind::Repeated(inner, Repeat::Optional) => pending.push(inner),
            _ => found.push(term),
        }
    }
    found
}

/// The rules through which `inner` can end in `short`, each with the name of its macro. One that is also used in
/// other places keeps its name for them. `closed` is the use that becomes the closed form.
fn macros<'a>(
    rules: Rules<'a>,
    inner: &'a str,
    short: &'a str,
    closed: Span,
) -> Option<IndexMap<&'a str, String>> {
    let ends = |name| {
        rules.alternatives_of(name).into_iter().flat_map(|each| last_terms(rules, each)).collect::<Vec<_>>()
    };
    let (mut reached, mut done) = (IndexSet::from([inner]), 0);
    while done < MAX_RULES
        && let Some(&name) = reached.get_index(done)
    {
        reached.extend(ends(name).into_iter().filter_map(|term| rules.used_rule(term)));
        done += 1;
    }
    let mut ending_in_short = IndexSet::from([short]);
    while let Some(&next) = reached.iter().find(|&&name| {
        !ending_in_short.contains(name)
            && ends(name).iter().any(|term| ending_in_short.iter().any(|rule| rules.uses(term, rule)))
    }) {
        ending_in_short.insert(next);
    }
    let passed: IndexSet<Span> =
        ending_in_short.iter().flat_map(|name| ends(name)).map(|term| term.span).chain([closed]).collect();
    let name_of_macro = |name: &'a str| {
        let rule = rules.rule(name).filter(|rule| rule.parameters.is_empty() && !rules.has_levels(name))?;
        let is_used_elsewhere =
            rule.is_public || rules.uses_of(name).any(|term| !passed.contains(&term.span));
        Some((name, if is_used_elsewhere { rules.derived_name(name, "Form") } else { name.to_owned() }))
    };
    ending_in_short.into_iter().map(name_of_macro).collect()
}
