//! Turns a rule with `#[precedence]` into one rule a level, as LALRPOP does.

use std::collections::BTreeMap;

use calc_lr_base::source::Span;

use super::attributes::level_of;
use super::problem::Misuse;
use crate::syntax::ast::{Alternative, Attribute, Rule, Term, TermKind, find_attribute};

/// Which uses of the rule inside an alternative stay on its level. The others go one tighter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
    None,
    All,
}

/// An alternative's level and side, each with the attribute that gave it.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) level: (u32, Span),
    pub(crate) side: (Side, Span),
}

/// An alternative with no attribute of its own takes the level and the side of the one before.
pub(crate) fn places(rule: &Rule) -> impl Iterator<Item = (&Alternative, Place)> {
    let first = Place { level: (0, rule.name.span), side: (Side::All, rule.name.span) };
    rule.alternatives.iter().scan(first, |place, alternative| {
        if let Some(precedence) = find_attribute(&alternative.attributes, "precedence") {
            let level = level_of(precedence).unwrap_or_default();
            *place = Place { level: (level, precedence.span), side: (Side::All, precedence.span) };
        }
        if let Some(assoc) = find_attribute(&alternative.attributes, "assoc") {
            let side = match assoc.argument("side") {
                Some("left") => Side::Left,
                Some("right") => Side::Right,
                Some("none") => Side::None,
                _ => Side::All,
            };
            place.side = (side, assoc.span);
        }
        Some((alternative, *place))
    })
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
pub(super) fn check_as_written(rule: &Rule) -> Option<Misuse> {
    let first = rule.alternatives.first().filter(|_| rule.alternatives.iter().any(has_attributes))?;
    if find_attribute(&first.attributes, "precedence").is_none() {
        let is_misspelt = |attribute: &Attribute| !matches!(attribute.name.text.as_str(), "cfg" | "assoc");
        return (!first.attributes.iter().any(is_misspelt)).then_some(Misuse::NoFirstLevel(first.span));
    }
    let tightest = places(rule).map(|(_, place)| place.level.0).min().filter(|_| has_levels(rule))?;
    places(rule).filter(|(_, place)| place.level.0 == tightest).find_map(|(alternative, _)| {
        find_attribute(&alternative.attributes, "precedence")?;
        Some(Misuse::AssocOnTightest(find_attribute(&alternative.attributes, "assoc")?.span))
    })
}

/// The loosest level comes first, and has the rule's own name.
pub(super) fn split(rule: Rule, misuses: &mut Vec<Misuse>) -> Vec<Rule> {
    if !has_levels(&rule) {
        return vec![rule];
    }
    let mut levels = BTreeMap::<u32, Vec<(Alternative, Place)>>::new();
    places(&rule).for_each(|(alternative, place)| {
        levels.entry(place.level.0).or_default().push((alternative.clone(), place))
    });
    if !rule.parameters.is_empty() {
        misuses.extend((levels.len() > 1).then_some(Misuse::LevelsInMacro(rule.name.span)));
        return vec![rule];
    }
    let (loosest, bare) = (levels.keys().next_back().copied(), Rule { alternatives: Vec::new(), ..rule });
    let mut rules: Vec<Rule> = Vec::new();
    for (level, alternatives) in levels {
        let is_loosest = Some(level) == loosest;
        let mut own = Rule {
            level: (!is_loosest).then_some(level),
            is_public: bare.is_public && is_loosest,
            ..bare.clone()
        };
        let tighter = rules.last().map(Rule::key);
        for (mut alternative, Place { side: (side, assoc), .. }) in alternatives {
            let is_misspelt = alternative
                .attributes
                .iter()
                .any(|other| !matches!(other.name.text.as_str(), "cfg" | "assoc" | "precedence"));
            misuses.extend(
                (tighter.is_none() && side != Side::All && !is_misspelt)
                    .then_some(Misuse::AssocOnTightest(assoc)),
            );
            let mut uses = Vec::new();
            alternative.terms.iter_mut().for_each(|term| collect_uses(term, &bare.name.text, &mut uses));
            let last = uses.len().saturating_sub(1);
            for (index, name) in uses.into_iter().enumerate() {
                let stays = side == Side::All
                    || (side == Side::Left && index == 0)
                    || (side == Side::Right && index == last);
                *name = tighter.clone().filter(|_| !stays).unwrap_or(own.key());
            }
            own.alternatives.push(alternative);
        }
        own.alternatives.extend(tighter.map(|tighter| link(tighter, bare.name.span)));
        rules.push(own);
    }
    rules.reverse();
    rules
}

fn collect_uses<'a>(term: &'a mut Term, rule: &str, uses: &mut Vec<&'a mut String>) {
    if matches!(&term.kind, TermKind::Name(name) if name == rule) {
        if let TermKind::Name(name) = &mut term.kind {
            uses.push(name);
        }
    } else {
        term.inner_mut().into_iter().for_each(|inner| collect_uses(inner, rule, uses));
    }
}

fn link(tighter: String, span: Span) -> Alternative {
    let term = Term::new(span.start(), TermKind::Name(tighter), span.end());
    Alternative { is_implied: true, ..Alternative::new(vec![term], span) }
}

/// The uses of a rule that stand between brackets on one of its tighter levels, each with that level's
/// attribute. Whoever writes brackets expects the whole rule inside them.
pub(super) fn bracketed_uses(rule: &Rule, is_terminal: impl Fn(&Term) -> bool) -> Vec<(Span, Span)> {
    let loosest = places(rule).map(|(_, place)| place.level.0).max().filter(|_| has_levels(rule));
    let is_bracket = |term: &&Term, brackets: &[char]| matches!(&term.kind, TermKind::Literal(text) if text.ends_with(brackets) && is_terminal(term));
    let mut found = Vec::new();
    for (alternative, place) in places(rule).filter(|(_, place)| Some(place.level.0) < loosest) {
        let terms: Vec<&Term> = alternative.terms.iter().flat_map(Term::flattened).collect();
        let mut solid = alternative.terms.iter().filter(|term| !matches!(term.kind, TermKind::Position(_)));
        let ends_in_terminal = solid.next_back().is_some_and(&is_terminal);
        let first_terminal = terms.iter().position(|term| is_terminal(term)).filter(|_| ends_in_terminal);
        let open = terms.iter().position(|term| is_bracket(term, &['(', '[', '{']));
        let close = terms.iter().rposition(|term| is_bracket(term, &[')', ']', '}']));
        let inside = first_terminal
            .map(|first| first..terms.len())
            .or(open.zip(close).map(|(open, close)| open..close));
        let uses = inside.and_then(|inside| terms.get(inside)).into_iter().flatten();
        let uses = uses.filter(|term| matches!(&term.kind, TermKind::Name(name) if *name == rule.name.text));
        found.extend(uses.map(|term| (term.span, place.level.1)));
    }
    found
}
