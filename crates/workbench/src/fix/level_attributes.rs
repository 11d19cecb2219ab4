//! Fixes the operators of a rule that has LALRPOP's `#[precedence]`.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use calc_lr_base::source::Edit;
use calc_lr_base::text::{join_words, quote};
use indexmap::IndexMap;

use super::operators::{Fixity, Operator, Precedence, grouping};
use super::rules::Rules;
use crate::conflict::ConflictDetails;
use crate::model::grammar::ProdId;
use crate::model::precedence::Associativity;
use crate::read::lalrpop::precedence::{Place, places};
use crate::syntax::LevelChange;
use crate::syntax::ast::{Alternative, Rule, Side};
use calc_lr_base::diagnostic::Proposal;

/// An alternative of the rule.
struct Entry<'a> {
    alternative: &'a Alternative,
    level: u32,
    side: Side,
    operator: Option<Operator>,
    /// The rule or macro that it stands for, if the operator is in that.
    helper: Option<&'a str>,
    is_involved: bool,
}

pub(super) fn proposals(rules: Rules, details: &ConflictDetails) -> Vec<Proposal> {
    let reduced = rules.reduced(details);
    let operand = |&production: &ProdId| {
        rules.grammar.nonterminals[rules.grammar.body(production).last()?.nonterm()?].rule.as_deref()
    };
    let names = reduced.iter().flat_map(|production| [rules.last_rule(*production), operand(production)]);
    let name = names.flatten().find(|name| rules.has_levels(name));
    let Some(rule) = name.and_then(|name| rules.rule(name)) else { return Vec::new() };
    let entries: Vec<Entry> = places(rules.alternatives_of(&rule.name.text))
        .map(|(alternative, place)| entry(rules, &rule.name.text, alternative, place, &reduced))
        .collect();
    let plans = [with_sides(&entries), with_own_levels(&entries)];
    plans.iter().filter_map(|places| propose(rules, rule, &entries, places)).collect()
}

fn entry<'a>(
    rules: Rules<'a>,
    rule: &str,
    alternative: &'a Alternative,
    place: Place,
    reduced: &[ProdId],
) -> Entry<'a> {
    let (productions, fixity, helper) = match passed_operands(rules, alternative, rule) {
        Some(instance) => (instance, Some(Fixity::Infix), None),
        None => {
            let helper = rules.unit_rule(alternative).filter(|&helper| helper != rule);
            let holders = helper.map_or(vec![alternative], |helper| rules.alternatives_of(helper));
            let productions = holders.iter().flat_map(|each| rules.productions(each)).collect();
            (productions, fixity(rules, &holders, rule), helper)
        }
    };
    let operator = fixity.and_then(|fixity| Operator::new(rules.grammar, &productions, fixity));
    let is_involved = operator.is_some() && productions.iter().any(|production| reduced.contains(production));
    Entry { alternative, level: place.level, side: place.side, operator, helper, is_involved }
}

/// For `Binary<Op, E, E>`, a macro that is given its operands already: the productions of that instance.
fn passed_operands(rules: Rules, alternative: &Alternative, operand: &str) -> Option<Vec<ProdId>> {
    let term = rules.unit_term(alternative)?;
    if term.inner().into_iter().filter(|inner| rules.uses(rules.unwrapped(inner), operand)).count() != 2 {
        return None;
    }
    Some(match rules.grammar.nonterminals.iter().find(|nonterminal| nonterminal.used_at == Some(term.span)) {
        Some(instance) => instance.productions.clone(),
        None => rules.productions(alternative).collect(),
    })
}

/// The fixity that all of `alternatives` share, if uses of the rule `operand` are their operands.
fn fixity(rules: Rules, alternatives: &[&Alternative], operand: &str) -> Option<Fixity> {
    let own = |alternative: &&Alternative| {
        let [first, .., last] = rules.unwrapped_symbols(alternative)[..] else { return None };
        Fixity::of(rules.uses(first, operand), rules.uses(last, operand))
    };
    own(alternatives.first()?).filter(|&first| alternatives.iter().all(|other| own(other) == Some(first)))
}

fn usual_side(operator: &Operator) -> Side {
    match (operator.fixity, operator.precedence.side) {
        (Fixity::Infix, Associativity::Right) => Side::Right,
        (Fixity::Infix, _) => Side::Left,
        _ => Side::All,
    }
}

/// The levels stay, and an operator that has no side gets that of its level, or else the usual one.
fn with_sides(entries: &[Entry]) -> Vec<(u32, Side)> {
    let place = |entry: &Entry| match &entry.operator {
        Some(operator)
            if entry.is_involved && entry.side == Side::All && operator.fixity == Fixity::Infix =>
        {
            let neighbour =
                entries.iter().find(|other| other.level == entry.level && other.side != Side::All);
            (entry.level, neighbour.map_or(usual_side(operator), |neighbour| neighbour.side))
        }
        _ => (entry.level, entry.side),
    };
    entries.iter().map(place).collect()
}

/// Each operator that takes part goes where convention puts it among the others, which are numbered again if need be.
fn with_own_levels(entries: &[Entry]) -> Vec<(u32, Side)> {
    let precedence = |entry: &Entry| entry.operator.as_ref().map(|operator| operator.precedence);
    let uninvolved = || entries.iter().filter(|entry| !entry.is_involved);
    let tightest = entries.iter().map(|entry| entry.level).min().unwrap_or_default();
    // An old level, and for a new one after it, its precedence.
    type Key = (u32, Option<Reverse<Precedence>>);
    let place = |entry: &Entry| -> (Key, Side) {
        let (Some(operator), true) = (&entry.operator, entry.is_involved) else {
            return ((entry.level, None), entry.side);
        };
        if let Some(peer) = uninvolved()
            .find(|other| precedence(other) == Some(operator.precedence) && other.level > tightest)
        {
            return ((peer.level, None), peer.side);
        }
        let tighter =
            uninvolved().filter(|other| precedence(other).is_some_and(|theirs| theirs > operator.precedence));
        let after = tighter.map(|other| other.level).max().unwrap_or(tightest);
        ((after, Some(Reverse(operator.precedence))), usual_side(operator))
    };
    let mut numbers: BTreeMap<Key, u32> = entries.iter().map(|entry| (place(entry).0, 0)).collect();
    let mut next = 0;
    for (key, number) in &mut numbers {
        *number = key.0.max(next);
        next = number.saturating_add(1);
    }
    entries.iter().map(place).map(|(key, side)| (numbers[&key], side)).collect()
}

fn propose<'a>(rules: Rules, rule: &Rule, entries: &[Entry<'a>], places: &[(u32, Side)]) -> Option<Proposal> {
    let involved = || entries.iter().zip(places).filter(|(entry, _)| entry.is_involved);
    let helpers: IndexMap<&str, Fixity> =
        involved().filter_map(|(entry, _)| Some((entry.helper?, entry.operator.as_ref()?.fixity))).collect();
    let change = |(entry, &new): (&Entry<'a>, _)| LevelChange {
        alternative: entry.alternative,
        old: (entry.level, entry.side),
        new,
    };
    let mut edits = rules.writer.set_levels(&Vec::from_iter(entries.iter().zip(places).map(change)))?;
    let mut steps = Vec::new();
    if !helpers.is_empty() {
        let names: Vec<String> = helpers.keys().map(|helper| quote(helper)).collect();
        steps.push(format!(
            "pass the operands to {} as arguments, since `#[precedence]` reaches only its own rule",
            join_words(&names, "and")
        ));
    }
    let mut changed: BTreeMap<u32, Vec<Operator>> = BTreeMap::new();
    let (alias, mut inner_uses) = (rules.fresh_name(&format!("Any{}", rule.name.text)), Vec::new());
    for (entry, &(level, side)) in involved().filter(|(entry, place)| (entry.level, entry.side) != **place) {
        let mut operator = entry.operator.clone()?;
        operator.precedence.side =
            if side == Side::Right { Associativity::Right } else { Associativity::Left };
        changed.entry(level).or_default().push(operator);
        let terms = entry.alternative.symbols();
        let inside =
            terms.get(1..terms.len() - 1).unwrap_or_default().iter().flat_map(|term| term.flattened());
        let uses = inside.filter(|term| rules.uses(term, &rule.name.text));
        inner_uses.extend(uses.map(|term| Edit::replace(term.span, &alias)));
    }
    steps.extend(changed.iter().map(|(level, operators)| {
        format!("on level {level}, {}", grouping(rules.grammar, operators.iter()))
    }));
    // The middle of `a ? b : c` takes any level, which only another rule's name can say.
    if !inner_uses.is_empty() {
        edits.push(rules.writer.add_alias(rule, &alias)?);
        edits.append(&mut inner_uses);
    }
    for (helper, fixity) in helpers {
        edits.extend(pass_operands(rules, helper, fixity, &rule.name.text)?);
    }
    let lead = if involved().all(|(entry, _)| entry.helper.is_none()) { "set the attributes: " } else { "" };
    Proposal::new(format!("{lead}{}", steps.join("; ")), edits)
}

/// Makes a helper's operands parameters, and gives it `operand` for each wherever it is used.
fn pass_operands(rules: Rules, helper: &str, fixity: Fixity, operand: &str) -> Option<Vec<Edit>> {
    let rule = rules.rule(helper).filter(|rule| !rule.is_public)?;
    let names: &[&str] = if fixity == Fixity::Infix { &["Left", "Right"] } else { &["Operand"] };
    let names: Vec<String> = names.iter().map(|name| rules.fresh_name(name)).collect();
    let mut edits = vec![rules.writer.add_parameters(rule, &names)?];
    for terms in rules.alternatives_of(helper).into_iter().map(|each| rules.unwrapped_symbols(each)) {
        let ends = [terms.first()?, terms.last()?].into_iter().filter(|term| rules.uses(term, operand));
        edits.extend(ends.zip(&names).map(|(term, name)| Edit::replace(term.span, name)));
    }
    for term in rules.uses_of(helper) {
        edits.push(rules.writer.add_arguments(term, &vec![operand; names.len()])?);
    }
    Some(edits)
}
