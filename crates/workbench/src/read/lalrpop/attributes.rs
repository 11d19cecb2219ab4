//! Checks attributes, and evaluates `#[cfg]`.

use calc_lr_base::source::Source;
use indexmap::IndexSet;

use super::problem::{LalrpopProblem, Stakes, Vocabulary};
use crate::syntax::ast::{Attribute, Rule, Side, find_attribute};

const ON_GRAMMARS: Vocabulary = Vocabulary {
    noun: "an attribute of a grammar",
    names: &["LALR", "table_driven", "recursive_ascent", "test_all"],
    stakes: Stakes::None,
};
const ON_RULES: Vocabulary =
    Vocabulary { noun: "an attribute of a rule", names: &["inline", "cfg"], stakes: Stakes::IfMisspelt };
const ON_ALTERNATIVES: Vocabulary = Vocabulary {
    noun: "an attribute of an alternative",
    names: &["precedence", "assoc", "cfg"],
    stakes: Stakes::IfMisspelt,
};
const IN_CONDITIONS: Vocabulary =
    Vocabulary { noun: "a condition", names: &["feature", "not", "all", "any"], stakes: Stakes::Always };

/// The words that can be typed inside an attribute. `enclosing` is its name, once its `(` has been typed.
pub(crate) fn attribute_words(enclosing: Option<&str>, is_in_value: bool) -> Vec<&'static str> {
    match (enclosing, is_in_value) {
        (None, _) => {
            let all = [ON_RULES, ON_ALTERNATIVES, ON_GRAMMARS]
                .into_iter()
                .flat_map(|each| each.names.iter().copied());
            Vec::from_iter(all.collect::<IndexSet<_>>())
        }
        (Some("precedence"), false) => vec!["level"],
        (Some("assoc"), false) => vec!["side"],
        (Some("assoc"), true) => Side::NAMES.into(),
        (Some("cfg"), false) => IN_CONDITIONS.names.into(),
        (Some(_), _) => Vec::new(),
    }
}

fn unknown(attributes: &[Attribute], vocabulary: Vocabulary) -> impl Iterator<Item = LalrpopProblem> {
    let unknown = attributes.iter().filter(move |each| !vocabulary.names.contains(&each.name.text.as_str()));
    unknown.map(move |attribute| LalrpopProblem::Unknown(attribute.name.span, vocabulary))
}

pub(super) fn check_header(attributes: &[Attribute]) -> impl Iterator<Item = LalrpopProblem> {
    unknown(attributes, ON_GRAMMARS)
}

pub(super) fn check_rule(rule: &Rule, source: &Source) -> Vec<LalrpopProblem> {
    let mut found: Vec<LalrpopProblem> = unknown(&rule.attributes, ON_RULES).collect();
    for &name in ON_RULES.names {
        let mut same = rule.attributes.iter().filter(|attribute| attribute.name.text == name);
        let Some(first) = same.next() else { continue };
        found.extend(same.map(|again| LalrpopProblem::RepeatedAttribute(again.span, first.span)));
        match name {
            "inline" if rule.is_public => found.push(LalrpopProblem::PublicInline(first.span)),
            "cfg" => found.extend(check_cfg(first)),
            _ => {}
        }
    }
    for alternative in &rule.alternatives {
        let attributes = &alternative.attributes;
        found.extend(unknown(attributes, ON_ALTERNATIVES));
        if alternative.terms.is_empty() && !attributes.is_empty() {
            found.push(LalrpopProblem::AttributeOnNothing(alternative.span));
        }
        found.extend(find_attribute(attributes, "precedence").and_then(|level| check_level(level, source)));
        found.extend(find_attribute(attributes, "assoc").and_then(|side| check_side(side, source)));
    }
    found
}

pub(super) fn level_of(precedence: &Attribute) -> Option<u32> {
    precedence.argument("level")?.parse().ok()
}

fn check_level(precedence: &Attribute, source: &Source) -> Option<LalrpopProblem> {
    if level_of(precedence).is_some() {
        return None;
    }
    let written = source.slice(precedence.span);
    let numbers: Vec<&str> =
        written.split(|sign: char| !sign.is_ascii_digit()).filter(|digits| !digits.is_empty()).collect();
    let meant = match numbers[..] {
        [number] if !written.contains('-') => Some(format!("#[precedence(level=\"{number}\")]")),
        _ => None,
    };
    let form = "`#[precedence(level=\"N\")]`, with a whole number from 0 up";
    Some(LalrpopProblem::Malformed(precedence.span, form, meant))
}

fn check_side(assoc: &Attribute, source: &Source) -> Option<LalrpopProblem> {
    if assoc.argument("side").and_then(Side::named).is_some() {
        return None;
    }
    let written = source.slice(assoc.span).to_lowercase();
    let side = Side::NAMES.into_iter().find(|side| written.contains(&side[..3]));
    let meant = side.map(|side| format!("#[assoc(side=\"{side}\")]"));
    let form = "`#[assoc(side=\"…\")]`, with `left`, `right`, `none` or `all`";
    Some(LalrpopProblem::Malformed(assoc.span, form, meant))
}

fn check_cfg(cfg: &Attribute) -> Option<LalrpopProblem> {
    match cfg.inner.first() {
        Some(condition) => check_condition(condition),
        None => Some(LalrpopProblem::Malformed(cfg.span, "`#[cfg(feature = \"name\")]`", None)),
    }
}

fn check_condition(condition: &Attribute) -> Option<LalrpopProblem> {
    let malformed = |form| Some(LalrpopProblem::Malformed(condition.span, form, None));
    match (condition.name.text.as_str(), condition.inner.first()) {
        ("feature", _) if condition.value.is_some() => None,
        ("feature", _) => malformed("`feature = \"name\"`"),
        ("not", Some(first)) => check_condition(first),
        ("all" | "any", Some(_)) => condition.inner.iter().find_map(check_condition),
        ("not" | "all" | "any", None) => malformed("`not(…)`, `all(…)` or `any(…)`, with a condition inside"),
        _ => Some(LalrpopProblem::Unknown(condition.name.span, IN_CONDITIONS)),
    }
}

pub(super) fn is_active(attributes: &[Attribute], features: &[String]) -> bool {
    let mut conditions = attributes.iter().filter(|attribute| attribute.name.text == "cfg");
    conditions.all(|cfg| cfg.inner.first().is_some_and(|test| holds(test, features)))
}

/// A rule whose condition is refused stays, so that its uses are not undefined too.
pub(super) fn is_rule_active(rule: &Rule, features: &[String]) -> bool {
    find_attribute(&rule.attributes, "cfg").is_some_and(|cfg| check_cfg(cfg).is_some())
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
