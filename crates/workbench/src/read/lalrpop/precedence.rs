//! Turns a rule with `#[precedence]` into one rule a level, as LALRPOP does.

use std::collections::BTreeMap;

use crate::model::mistakes::Mistake;
use crate::read::ast::{Alternative, Attribute, Rule, Term, TermKind, find_attribute};

/// Which uses of the rule inside an alternative stay on its level. The others go one tighter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
    None,
    All,
}

pub(in crate::read) fn split(mut rule: Rule) -> Result<Vec<Rule>, Mistake> {
    let has_levels = |alternative: &Alternative| {
        ["precedence", "assoc"].iter().any(|name| find_attribute(&alternative.attributes, name).is_some())
    };
    if !rule.alternatives.iter().any(has_levels) {
        return Ok(vec![rule]);
    }
    let levels = group(std::mem::take(&mut rule.alternatives))?;
    let loosest = levels.keys().next_back().copied();
    let mut rules: Vec<Rule> = Vec::new();
    for (level, alternatives) in levels {
        let is_loosest = Some(level) == loosest;
        let mut own = Rule {
            level: (!is_loosest).then_some(level),
            is_public: rule.is_public && is_loosest,
            ..rule.clone()
        };
        let tighter = rules.last().map(Rule::key);
        for (mut alternative, side) in alternatives {
            if let (None, Some(assoc)) = (&tighter, find_attribute(&alternative.attributes, "assoc")) {
                return Err(Mistake::BadAttribute(
                    assoc.name.span,
                    "the tightest level has no tighter one to group against",
                ));
            }
            let mut uses = Vec::new();
            alternative.terms.iter_mut().for_each(|term| collect_uses(term, &rule.name.text, &mut uses));
            let last = uses.len().saturating_sub(1);
            for (index, name) in uses.into_iter().enumerate() {
                let stays = side == Side::All
                    || (side == Side::Left && index == 0)
                    || (side == Side::Right && index == last);
                *name = tighter.clone().filter(|_| !stays).unwrap_or(own.key());
            }
            own.alternatives.push(alternative);
        }
        own.alternatives.extend(tighter.map(|tighter| link(&rule, tighter)));
        rules.push(own);
    }
    rules.reverse();
    Ok(rules)
}

/// An alternative with no attribute of its own takes the level and the side of the one before.
fn group(alternatives: Vec<Alternative>) -> Result<BTreeMap<u32, Vec<(Alternative, Side)>>, Mistake> {
    let mut levels = BTreeMap::<_, Vec<_>>::new();
    let (mut level, mut side) = (None, Side::All);
    for alternative in alternatives {
        if let Some(precedence) = find_attribute(&alternative.attributes, "precedence") {
            let number = argument(precedence, "level").and_then(|number| number.parse().ok());
            (level, side) =
                (
                    Some(number.ok_or(Mistake::BadAttribute(
                        precedence.name.span,
                        "write `precedence(level=\"1\")`",
                    ))?),
                    Side::All,
                );
        }
        if let Some(assoc) = find_attribute(&alternative.attributes, "assoc") {
            side = match argument(assoc, "side") {
                Some("left") => Side::Left,
                Some("right") => Side::Right,
                Some("none") => Side::None,
                Some("all") => Side::All,
                _ => {
                    return Err(Mistake::BadAttribute(
                        assoc.name.span,
                        "`side` is \"left\", \"right\", \"none\" or \"all\"",
                    ));
                }
            };
        }
        let level = level.ok_or(Mistake::BadAttribute(
            alternative.span,
            "the first alternative needs a `#[precedence]`",
        ))?;
        levels.entry(level).or_default().push((alternative, side));
    }
    Ok(levels)
}

fn argument<'a>(attribute: &'a Attribute, name: &str) -> Option<&'a str> {
    Some(&find_attribute(&attribute.inner, name)?.value.as_ref()?.text)
}

fn collect_uses<'a>(term: &'a mut Term, rule: &str, uses: &mut Vec<&'a mut String>) {
    if matches!(&term.kind, TermKind::Name(name) | TermKind::Macro(name, _) if name == rule) {
        if let TermKind::Name(name) | TermKind::Macro(name, _) = &mut term.kind {
            uses.push(name);
        }
    } else {
        term.inner_mut().into_iter().for_each(|inner| collect_uses(inner, rule, uses));
    }
}

fn link(rule: &Rule, tighter: String) -> Alternative {
    let arguments: Vec<Term> =
        rule.parameters.iter().map(|parameter| Term::word(TermKind::Name, parameter.clone())).collect();
    let kind =
        if arguments.is_empty() { TermKind::Name(tighter) } else { TermKind::Macro(tighter, arguments) };
    let span = rule.name.span;
    Alternative {
        is_implied: true,
        ..Alternative::new(vec![Term::new(span.start(), kind, span.end())], span)
    }
}
