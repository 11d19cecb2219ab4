//! Checks attributes, and evaluates `#[cfg]`.

use calc_lr_base::source::Source;
use indexmap::IndexSet;

use super::problem::Misuse;
use crate::syntax::ast::{Attribute, Rule, find_attribute};

const ON_GRAMMARS: &[&str] = &["LALR", "table_driven", "recursive_ascent", "test_all"];
const ON_RULES: &[&str] = &["inline", "cfg"];
const ON_ALTERNATIVES: &[&str] = &["precedence", "assoc", "cfg"];
const IN_CONDITIONS: &[&str] = &["feature", "not", "all", "any"];
pub(super) const SIDES: [&str; 4] = ["left", "right", "none", "all"];

/// The words that can follow `before`, which ends inside an attribute.
pub(crate) fn attribute_words(before: &str) -> Vec<&'static str> {
    let typed = before.rsplit_once("#[").map_or("", |parts| parts.1);
    match typed.split_once('(').map(|(name, inner)| (name.trim(), inner.ends_with('"'))) {
        None => [ON_RULES, ON_ALTERNATIVES, ON_GRAMMARS]
            .concat()
            .into_iter()
            .collect::<IndexSet<_>>()
            .into_iter()
            .collect(),
        Some(("precedence", false)) => vec!["level"],
        Some(("assoc", false)) => vec!["side"],
        Some(("assoc", true)) => SIDES.into(),
        Some(("cfg", false)) => IN_CONDITIONS.into(),
        Some(_) => Vec::new(),
    }
}

fn unknown<'a>(
    attributes: &'a [Attribute],
    what: &'static str,
    known: &'static [&str],
) -> impl Iterator<Item = Misuse> + 'a {
    let strangers = attributes.iter().filter(|attribute| !known.contains(&attribute.name.text.as_str()));
    strangers.map(move |attribute| Misuse::Unknown(attribute.name.span, what, known))
}

pub(super) fn check_header(attributes: &[Attribute]) -> impl Iterator<Item = Misuse> {
    unknown(attributes, "an attribute of a grammar", ON_GRAMMARS)
}

pub(super) fn check_rule(rule: &Rule, source: &Source) -> Vec<Misuse> {
    let mut found: Vec<Misuse> = unknown(&rule.attributes, "an attribute of a rule", ON_RULES).collect();
    for name in ON_RULES {
        let mut same = rule.attributes.iter().filter(|attribute| attribute.name.text == *name);
        let Some(first) = same.next() else { continue };
        found.extend(same.map(|again| Misuse::RepeatedAttribute(again.span, first.span)));
        match *name {
            "inline" => found.extend(rule.is_public.then_some(Misuse::PublicInline(first.span))),
            _ => found.extend(check_condition(first, true)),
        }
    }
    for alternative in &rule.alternatives {
        let attributes = &alternative.attributes;
        found.extend(unknown(attributes, "an attribute of an alternative", ON_ALTERNATIVES));
        let is_bare = alternative.terms.is_empty() && !attributes.is_empty();
        found.extend(is_bare.then_some(Misuse::AttributeOnNothing(alternative.span)));
        found.extend(find_attribute(attributes, "precedence").and_then(|level| check_level(level, source)));
        found.extend(find_attribute(attributes, "assoc").and_then(|side| check_side(side, source)));
    }
    found
}

pub(super) fn level_of(precedence: &Attribute) -> Option<u32> {
    precedence.argument("level")?.parse().ok()
}

fn check_level(precedence: &Attribute, source: &Source) -> Option<Misuse> {
    let mut numbers = source
        .slice(precedence.span)
        .split(|digit: char| !digit.is_ascii_digit())
        .filter(|digits| !digits.is_empty());
    let number =
        numbers.next().filter(|_| numbers.next().is_none() && !source.slice(precedence.span).contains('-'));
    let meant = number.map(|number| format!("#[precedence(level=\"{number}\")]"));
    let form = "`#[precedence(level=\"N\")]`, with a whole number from 0 up";
    level_of(precedence).is_none().then_some(Misuse::Malformed(precedence.span, form, meant))
}

fn check_side(assoc: &Attribute, source: &Source) -> Option<Misuse> {
    let written = source.slice(assoc.span).to_lowercase();
    let side = SIDES.into_iter().find(|side| written.contains(&side[..3]));
    let meant = side.map(|side| format!("#[assoc(side=\"{side}\")]"));
    let form = "`#[assoc(side=\"…\")]`, with `left`, `right`, `none` or `all`";
    let is_known = assoc.argument("side").is_some_and(|side| SIDES.contains(&side));
    (!is_known).then_some(Misuse::Malformed(assoc.span, form, meant))
}

/// `is_whole` for the `cfg` itself.
fn check_condition(test: &Attribute, is_whole: bool) -> Option<Misuse> {
    let malformed = |form| Some(Misuse::Malformed(test.span, form, None));
    match (test.name.text.as_str(), test.inner.first()) {
        (_, Some(first)) if is_whole => check_condition(first, false),
        _ if is_whole => malformed("`#[cfg(feature = \"name\")]`"),
        ("feature", _) => malformed("`feature = \"name\"`").filter(|_| test.value.is_none()),
        ("not", Some(first)) => check_condition(first, false),
        ("all" | "any", Some(_)) => test.inner.iter().find_map(|inner| check_condition(inner, false)),
        ("not" | "all" | "any", None) => malformed("`not(…)`, `all(…)` or `any(…)`, with a condition inside"),
        _ => Some(Misuse::Unknown(test.name.span, "a condition", IN_CONDITIONS)),
    }
}

pub(super) fn is_active(attributes: &[Attribute], features: &[String]) -> bool {
    let mut conditions = attributes.iter().filter(|attribute| attribute.name.text == "cfg");
    conditions.all(|cfg| cfg.inner.first().is_some_and(|test| holds(test, features)))
}

/// A rule whose condition is refused stays, so that its uses are not undefined too.
pub(super) fn is_rule_active(rule: &Rule, features: &[String]) -> bool {
    find_attribute(&rule.attributes, "cfg").is_some_and(|cfg| check_condition(cfg, true).is_some())
        || is_active(&rule.attributes, features)
}

fn holds(test: &Attribute, features: &[String]) -> bool {
    let mut inner = test.inner.iter().map(|inner| holds(inner, features));
    match (test.name.text.as_str(), &test.value) {
        ("feature", Some(name)) => features.contains(&name.text),
        ("not", None) => inner.next() == Some(false),
        ("all", None) => inner.all(|holds| holds),
        ("any", None) => inner.any(|holds| holds),
        _ => false,
    }
}
