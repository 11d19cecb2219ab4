//! Mends the operators of a rule that has LALRPOP's `#[precedence]`.

use std::collections::BTreeMap;

use calc_lr_base::source::Edit;
use calc_lr_base::text::{join_words, quote};
use indexmap::IndexMap;

use super::operators::{Fixity, Operator, Tier, grouping};
use super::written::{Proposal, Written, solid};
use crate::conflict::ConflictDetails;
use crate::model::grammar::ProdId;
use crate::model::precedence::Associativity;
use crate::read::lalrpop::precedence::{Side, places};
use crate::syntax::ast::{Alternative, Rule, TermKind, find_attribute};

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

pub(super) fn proposals(written: Written, details: &ConflictDetails) -> Vec<Proposal> {
    let reduced = written.reduced(details);
    let operand = |&production: &ProdId| {
        written.grammar.nonterminals[written.grammar.body(production).last()?.nonterm()?].rule.as_deref()
    };
    let names = reduced.iter().flat_map(|production| [written.last_rule(*production), operand(production)]);
    let name = names.flatten().find(|name| written.has_levels(name));
    let Some(rule) = name.and_then(|name| written.rule(name)) else { return Vec::new() };
    let originals = written.alternatives_of(&rule.name.text);
    let whole = Rule { alternatives: originals.iter().map(|&each| each.clone()).collect(), ..rule.clone() };
    let entries: Vec<Entry> = (originals.into_iter().zip(places(&whole)))
        .map(|(alternative, (_, place))| {
            let helper = written
                .link(alternative)
                .and_then(|link| written.used_rule(link))
                .filter(|&helper| helper != rule.name.text);
            let (productions, fixity, helper) = match passed_operands(written, alternative, &rule.name.text) {
                Some(instance) => (instance, Some(Fixity::Infix), None),
                None => {
                    let holders = helper.map_or(vec![alternative], |helper| written.alternatives_of(helper));
                    (
                        holders.iter().flat_map(|each| written.productions(each)).collect(),
                        fixity(written, &holders, &rule.name.text),
                        helper,
                    )
                }
            };
            let operator = fixity.and_then(|fixity| Operator::new(written.grammar, &productions, fixity));
            let is_involved =
                operator.is_some() && productions.iter().any(|production| reduced.contains(production));
            Entry { alternative, level: place.level.0, side: place.side.0, operator, helper, is_involved }
        })
        .collect();
    [with_sides(&entries), with_own_levels(&entries)]
        .into_iter()
        .filter_map(|places| propose(written, rule, &entries, &places))
        .collect()
}

/// For `Binary<Op, E, E>`, a macro that is given its operands already: the productions of that instance.
fn passed_operands(written: Written, alternative: &Alternative, operand: &str) -> Option<Vec<ProdId>> {
    let link = written.link(alternative).filter(|link| {
        link.inner().into_iter().filter(|inner| written.uses(written.core(inner), operand)).count() == 2
    })?;
    let instance =
        written.grammar.nonterminals.iter().find(|nonterminal| nonterminal.used_at == Some(link.span));
    Some(
        instance.map_or_else(
            || written.productions(alternative).collect(),
            |instance| instance.productions.clone(),
        ),
    )
}

/// The fixity that all of `alternatives` share, if uses of the rule `operand` are their operands.
fn fixity(written: Written, alternatives: &[&Alternative], operand: &str) -> Option<Fixity> {
    let own = |alternative: &&Alternative| {
        let terms = Some(written.cores(alternative)).filter(|terms| terms.len() > 1)?;
        Fixity::of(written.uses(terms[0], operand), written.uses(terms[terms.len() - 1], operand))
    };
    own(alternatives.first()?).filter(|&first| alternatives.iter().all(|other| own(other) == Some(first)))
}

fn usual_side(operator: &Operator) -> Side {
    match (operator.fixity, operator.tier.side) {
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

/// Each operator that takes part goes where custom puts it among the others, which are numbered again if need be.
fn with_own_levels(entries: &[Entry]) -> Vec<(u32, Side)> {
    let tier = |entry: &Entry| entry.operator.as_ref().map(|operator| operator.tier);
    let settled = || entries.iter().filter(|entry| !entry.is_involved);
    let tightest = entries.iter().map(|entry| entry.level).min().unwrap_or_default();
    // An old level, and for a new one after it, its tier.
    type Key = (u32, Option<std::cmp::Reverse<Tier>>);
    let place = |entry: &Entry| -> (Key, Side) {
        let Some(operator) = entry.operator.as_ref().filter(|_| entry.is_involved) else {
            return ((entry.level, None), entry.side);
        };
        if let Some(peer) =
            settled().find(|other| tier(other) == Some(operator.tier) && other.level > tightest)
        {
            return ((peer.level, None), peer.side);
        }
        let tighter = settled().filter(|other| tier(other).is_some_and(|theirs| theirs > operator.tier));
        (
            (
                tighter.map(|other| other.level).max().unwrap_or(tightest),
                Some(std::cmp::Reverse(operator.tier)),
            ),
            usual_side(operator),
        )
    };
    let mut numbers: BTreeMap<Key, u32> = entries.iter().map(|entry| (place(entry).0, 0)).collect();
    let mut next = 0;
    for (key, number) in &mut numbers {
        *number = key.0.max(next);
        next = number.saturating_add(1);
    }
    entries.iter().map(place).map(|(key, side)| (numbers[&key], side)).collect()
}

fn propose(written: Written, rule: &Rule, entries: &[Entry], places: &[(u32, Side)]) -> Option<Proposal> {
    let involved = || entries.iter().zip(places).filter(|(entry, _)| entry.is_involved);
    let helpers: IndexMap<&str, Fixity> =
        involved().filter_map(|(entry, _)| Some((entry.helper?, entry.operator.as_ref()?.fixity))).collect();
    let mut edits = attribute_edits(entries, places);
    let mut steps = Vec::new();
    if !helpers.is_empty() {
        let names: Vec<String> = helpers.keys().map(|helper| quote(helper)).collect();
        steps.push(format!(
            "pass the operands to {} as arguments, since `#[precedence]` reaches only its own rule",
            join_words(&names, "and")
        ));
    }
    let mut changed: BTreeMap<u32, Vec<Operator>> = BTreeMap::new();
    let (alias, mut inner_uses) = (written.fresh(&format!("Any{}", rule.name.text)), Vec::new());
    for (entry, &(level, side)) in involved().filter(|(entry, place)| (entry.level, entry.side) != **place) {
        let mut operator = entry.operator.clone()?;
        operator.tier.side = if side == Side::Right { Associativity::Right } else { Associativity::Left };
        changed.entry(level).or_default().push(operator);
        let terms = solid(entry.alternative);
        let inside =
            terms.get(1..terms.len() - 1).unwrap_or_default().iter().flat_map(|term| term.flattened());
        inner_uses.extend(
            inside
                .filter(|term| written.uses(term, &rule.name.text))
                .map(|term| Edit::replace(term.span, &alias)),
        );
    }
    steps.extend(changed.iter().map(|(level, operators)| {
        format!("on level {level}, {}", grouping(written.grammar, operators.iter()))
    }));
    // The middle of `a ? b : c` takes any level, which only another rule's name can say.
    if !inner_uses.is_empty() {
        edits.push(Edit::insert(
            rule.extent.end(),
            format!("\n\n{alias}{} = {};", written.annotation(rule), rule.name.text),
        ));
        edits.append(&mut inner_uses);
    }
    for (helper, fixity) in helpers {
        edits.extend(pass_operands(written, helper, fixity, &rule.name.text)?);
    }
    let lead = if involved().all(|(entry, _)| entry.helper.is_none()) { "set the attributes: " } else { "" };
    (!edits.is_empty()).then(|| Proposal { title: format!("{lead}{}", steps.join("; ")), edits })
}

/// The fewest changes that give each alternative its place. One with no attribute takes that of the one before.
fn attribute_edits(entries: &[Entry], places: &[(u32, Side)]) -> Vec<Edit> {
    let (mut edits, mut running) = (Vec::new(), (0, Side::All));
    for (entry, &(level, side)) in entries.iter().zip(places) {
        let [precedence, assoc] =
            ["precedence", "assoc"].map(|name| find_attribute(&entry.alternative.attributes, name));
        let (start, said) = (entry.alternative.extent.start(), format!("#[precedence(level=\"{level}\")]"));
        match precedence {
            Some(old) if entry.level != level => edits.push(Edit::replace(old.span, said)),
            None if running.0 != level => edits.push(Edit::insert(start, said + " ")),
            _ => {}
        }
        let inherited = if precedence.is_some() || running.0 != level { Side::All } else { running.1 };
        let said = format!("#[assoc(side=\"{}\")]", ["left", "right", "none", "all"][side as usize]);
        match (assoc, precedence) {
            (Some(old), _) if entry.side != side => edits.push(Edit::replace(old.span, said)),
            (None, Some(before)) if inherited != side => {
                edits.push(Edit::insert(before.span.end(), format!(" {said}")))
            }
            (None, None) if inherited != side => edits.push(Edit::insert(start, said + " ")),
            _ => {}
        }
        running = (level, side);
    }
    edits
}

/// Makes a helper's operands parameters, and gives it `operand` for each wherever it is used.
fn pass_operands(written: Written, helper: &str, fixity: Fixity, operand: &str) -> Option<Vec<Edit>> {
    let rule = written.rule(helper).filter(|rule| !rule.is_public)?;
    let names: &[&str] = if fixity == Fixity::Infix { &["Left", "Right"] } else { &["Operand"] };
    let names: Vec<String> = names.iter().map(|name| written.fresh(name)).collect();
    let append = |has_list: bool, at: usize, words: String| {
        Edit::insert(at, if has_list { format!(", {words}") } else { format!("<{words}>") })
    };
    let last_parameter = rule.parameters.last().unwrap_or(&rule.name);
    let mut edits = vec![append(!rule.parameters.is_empty(), last_parameter.span.end(), names.join(", "))];
    for terms in written.alternatives_of(helper).into_iter().map(|each| written.cores(each)) {
        let ends = [terms.first()?, terms.last()?].into_iter().filter(|term| written.uses(term, operand));
        edits.extend(ends.zip(&names).map(|(term, name)| Edit::replace(term.span, name)));
    }
    for (_, term) in written.uses_of(helper) {
        let last_argument =
            if let TermKind::Macro(_, arguments) = &term.kind { arguments.last() } else { None };
        edits.push(append(
            last_argument.is_some(),
            last_argument.map_or(term.span, |last| last.extent).end(),
            vec![operand; names.len()].join(", "),
        ));
    }
    Some(edits)
}
