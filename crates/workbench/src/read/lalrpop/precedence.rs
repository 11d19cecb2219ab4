//! Turns a rule with `#[precedence]` into one rule a level, as LALRPOP does.

use std::collections::BTreeMap;

use calc_lr_base::source::Span;

use super::attributes::level_of;
use super::problem::LalrpopProblem;
use crate::syntax::ast::{Alternative, Rule, Side, Term, TermKind, find_attribute};

/// An alternative's level and side, each with the attribute that gave it.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) level: u32,
    pub(crate) side: Side,
    level_span: Span,
    side_span: Span,
}

/// An alternative with no attribute of its own takes the level and the side of the one before.
pub(crate) fn places<'a>(
    alternatives: impl IntoIterator<Item = &'a Alternative>,
) -> impl Iterator<Item = (&'a Alternative, Place)> {
    let mut place =
        Place { level: 0, side: Side::All, level_span: Span::default(), side_span: Span::default() };
    alternatives.into_iter().map(move |alternative| {
        if let Some(precedence) = find_attribute(&alternative.attributes, "precedence") {
            let level = level_of(precedence).unwrap_or_default();
            place = Place { level, side: Side::All, level_span: precedence.span, side_span: precedence.span };
        }
        if let Some(assoc) = find_attribute(&alternative.attributes, "assoc") {
            place.side = assoc.argument("side").and_then(Side::named).unwrap_or(Side::All);
            place.side_span = assoc.span;
        }
        (alternative, place)
    })
}

/// Such an attribute has its own error, and may be the one that seems to be missing.
fn has_unknown_attribute(alternative: &Alternative) -> bool {
    alternative
        .attributes
        .iter()
        .any(|each| !matches!(each.name.text.as_str(), "cfg" | "assoc" | "precedence"))
}

fn has_attributes(alternative: &Alternative) -> bool {
    ["precedence", "assoc"].iter().any(|name| find_attribute(&alternative.attributes, name).is_some())
}

/// A level that cannot be read has its own error, and the others then mean nothing.
fn has_levels(rule: &Rule) -> bool {
    let mut levels =
        rule.alternatives.iter().filter_map(|each| find_attribute(&each.attributes, "precedence"));
    rule.alternatives.first().is_some_and(has_attributes) && levels.all(|level| level_of(level).is_some())
}

/// For a rule with all its alternatives, whatever `#[cfg]` says.
pub(super) fn check_as_written(rule: &Rule) -> Option<LalrpopProblem> {
    if !rule.alternatives.iter().any(has_attributes) {
        return None;
    }
    let first = &rule.alternatives[0];
    if find_attribute(&first.attributes, "precedence").is_none() {
        return (!has_unknown_attribute(first)).then_some(LalrpopProblem::NoFirstLevel(first.span));
    } else if !has_levels(rule) {
        return None;
    }
    let tightest = places(&rule.alternatives).map(|(_, place)| place.level).min()?;
    places(&rule.alternatives).filter(|(_, place)| place.level == tightest).find_map(|(alternative, _)| {
        find_attribute(&alternative.attributes, "precedence")?;
        Some(LalrpopProblem::AssocOnTightest(find_attribute(&alternative.attributes, "assoc")?.span))
    })
}

/// The loosest level comes first, and has the rule's own name.
pub(super) fn split(rule: Rule, problems: &mut Vec<LalrpopProblem>) -> Vec<Rule> {
    if !has_levels(&rule) {
        return vec![rule];
    }
    let mut levels = BTreeMap::<u32, Vec<(Alternative, Place)>>::new();
    for (alternative, place) in places(&rule.alternatives) {
        levels.entry(place.level).or_default().push((alternative.clone(), place));
    }
    if !rule.parameters.is_empty() && levels.len() > 1 {
        problems.push(LalrpopProblem::LevelsInMacro(rule.name.span));
    }
    let loosest = levels.keys().next_back().copied();
    let bare = Rule { alternatives: Vec::new(), ..rule };
    let mut rules: Vec<Rule> = Vec::new();
    for (level, alternatives) in levels {
        let is_loosest = Some(level) == loosest;
        let mut own = Rule {
            level: (!is_loosest).then_some(level),
            is_public: bare.is_public && is_loosest,
            ..bare.clone()
        };
        let tighter = rules.last().map(Rule::key);
        for (mut alternative, Place { side, side_span, .. }) in alternatives {
            if tighter.is_none() && side != Side::All && !has_unknown_attribute(&alternative) {
                problems.push(LalrpopProblem::AssocOnTightest(side_span));
            }
            let mut uses = Vec::new();
            alternative.terms.iter_mut().for_each(|term| collect_uses(term, &bare.name.text, &mut uses));
            let last = uses.len().saturating_sub(1);
            for (index, name) in uses.into_iter().enumerate() {
                let stays = side == Side::All
                    || (side == Side::Left && index == 0)
                    || (side == Side::Right && index == last);
                *name = match &tighter {
                    Some(tighter) if !stays => tighter.clone(),
                    _ => own.key(),
                };
            }
            own.alternatives.push(alternative);
        }
        own.alternatives.extend(tighter.map(|tighter| unit_alternative(tighter, &bare)));
        rules.push(own);
    }
    rules.reverse();
    rules
}

fn collect_uses<'a>(term: &'a mut Term, rule: &str, uses: &mut Vec<&'a mut String>) {
    if term.name() == Some(rule) {
        if let TermKind::Name(name) | TermKind::Macro(name, _) = &mut term.kind {
            uses.push(name);
        }
    } else {
        term.inner_mut().into_iter().for_each(|inner| collect_uses(inner, rule, uses));
    }
}

/// The alternative by which a level is also the next tighter one.
fn unit_alternative(tighter: String, rule: &Rule) -> Alternative {
    let span = rule.name.span;
    let arguments: Vec<Term> =
        rule.parameters.iter().map(|each| Term::word(TermKind::Name, each.clone())).collect();
    let kind =
        if arguments.is_empty() { TermKind::Name(tighter) } else { TermKind::Macro(tighter, arguments) };
    let term = Term::new(span.start(), kind, span.end());
    Alternative { is_implied: true, ..Alternative::new(vec![term], span) }
}

/// The uses of a rule that stand between brackets on one of its tighter levels, each with that level's
/// attribute. Whoever writes brackets expects the whole rule inside them.
pub(super) fn bracketed_uses(rule: &Rule, is_terminal: impl Fn(&Term) -> bool) -> Vec<(Span, Span)> {
    if !has_levels(rule) {
        return Vec::new();
    }
    let loosest = places(&rule.alternatives).map(|(_, place)| place.level).max();
    let is_bracket = |term: &Term, brackets: [char; 3]| matches!(&term.kind, TermKind::Literal(text) if text.ends_with(brackets));
    let mut found = Vec::new();
    for (alternative, place) in places(&rule.alternatives).filter(|(_, place)| Some(place.level) < loosest) {
        let terms: Vec<&Term> = alternative.all_terms().collect();
        // Any two terminals act as brackets if the alternative ends with the second.
        let (open, close) = if alternative.symbols().pop().is_some_and(&is_terminal) {
            (terms.iter().position(|term| is_terminal(term)), Some(terms.len()))
        } else {
            (
                terms.iter().position(|term| is_bracket(term, ['(', '[', '{'])),
                terms.iter().rposition(|term| is_bracket(term, [')', ']', '}'])),
            )
        };
        let (Some(open), Some(close)) = (open, close) else { continue };
        for term in terms.get(open..close).unwrap_or_default() {
            if matches!(&term.kind, TermKind::Name(name) if *name == rule.name.text) {
                found.push((term.span, place.level_span));
            }
        }
    }
    found
}
