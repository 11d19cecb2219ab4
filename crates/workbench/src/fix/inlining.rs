//! Puts a decision off, by writing a rule out where it is used.

use std::ops::ControlFlow;

use calc_lr_base::diagnostic::Proposal;
use calc_lr_base::source::Span;
use calc_lr_base::text::{join_words, quote};
use calc_lr_base::trial::Budget;
use foldhash::HashSet;
use indexmap::IndexSet;

use super::rules::Rules;
use super::substitution::write_out;
use crate::analysis::{Analysis, Conflicts, ItemConflict};
use crate::conflict::ConflictDetails;
use crate::model::grammar::{Grammar, NontermId, Symbol};
use crate::model::inline::inline;
use crate::model::method::Method;

/// Inlining a rule can move the conflict up to its user; this is how often it is followed.
const MAX_ROUNDS: usize = 4;
const MAX_CONFLICTS_VISITED: usize = 100_000;

pub(super) type RuleNames = IndexSet<String>;

/// The rules whose inlining ends the conflict in the automaton of `analysis`.
pub(super) fn find_rules(
    grammar: &Grammar,
    details: &ConflictDetails,
    analysis: &Analysis,
    method: Method,
    budget: &Budget,
) -> Option<RuleNames> {
    let reduced = reduced_rules(&analysis.grammar, &details.conflicts);
    let mut candidates: Vec<RuleNames> =
        reduced.iter().take(2).map(|rule| IndexSet::from([rule.clone()])).collect();
    if reduced.len() > 1 {
        candidates.push(reduced.clone());
    }
    for mut names in candidates {
        for _ in 0..MAX_ROUNDS {
            let is_chosen = |id: NontermId| {
                grammar.nonterminals[id].rule.as_ref().is_some_and(|rule| names.contains(rule))
            };
            // Nobody wants a fix that multiplies the grammar.
            let is_modest =
                |inlined: &Grammar| inlined.productions.len() < 2 * grammar.productions.len() + 200;
            let Some(inlined) = inline(grammar, is_chosen).ok().filter(is_modest) else { break };
            if !budget.covers(analysis.cost()) {
                return None;
            }
            budget.spend(analysis.cost());
            let start = inlined.find(&grammar.nonterminals[analysis.grammar.start].name)?;
            let after = Analysis::new(&inlined, start).ok()?;
            let left = related_conflicts(&after, method, details, &names)?;
            if left.is_empty() {
                return Some(names);
            }
            let known = names.len();
            names.extend(
                reduced_rules(&after.grammar, &left).into_iter().filter(|rule| !reduced.contains(rule)),
            );
            if names.len() == known {
                break;
            }
        }
    }
    None
}

/// The conflicts that are the old one, or that it has turned into by the inlining of `names`.
fn related_conflicts(
    analysis: &Analysis,
    method: Method,
    old: &ConflictDetails,
    names: &RuleNames,
) -> Option<Vec<ItemConflict>> {
    let grammar = &analysis.grammar;
    let terms: HashSet<_> = old.conflicts.iter().map(|conflict| conflict.term).collect();
    let spans: HashSet<Span> = old.pairs.iter().flatten().copied().collect();
    let (mut related, mut visited) = (Vec::new(), 0);
    let visit = |conflict: ItemConflict| {
        let ids = conflict.items.iter().flat_map(|item| &grammar.productions[item.production].alternatives);
        let mut alternatives = ids.map(|&id| &grammar.alternatives[id]);
        if terms.contains(&conflict.term)
            && alternatives.any(|each| names.contains(&each.rule) || spans.contains(&each.span))
        {
            related.push(conflict);
        }
        visited += 1;
        if visited < MAX_CONFLICTS_VISITED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    Conflicts::new(analysis, method, true).ok()?.visit(visit).ok()?;
    Some(related)
}

/// The named rules whose reduction is in question. A start symbol cannot be inlined, nor an action.
fn reduced_rules(grammar: &Grammar, conflicts: &[ItemConflict]) -> RuleNames {
    let reduced =
        conflicts.iter().flat_map(|conflict| conflict.items).filter(|item| item.next(grammar).is_none());
    let heads = reduced
        .map(|item| grammar.head(item.production))
        .filter(|&head| !grammar.starts.contains(&head) && !grammar.nonterminals[head].is_action);
    heads.filter_map(|head| grammar.nonterminals[head].rule.clone()).collect()
}

pub(super) fn listed(names: &RuleNames) -> String {
    join_words(&Vec::from_iter(names.iter().map(|rule| quote(rule))), "and")
}

/// The generator does the inlining if it can be asked to.
pub(super) fn proposal(rules: Rules, names: &RuleNames) -> Option<Proposal> {
    let marks: Option<Vec<_>> =
        names.iter().map(|name| rules.writer.mark_inline(rules.rule(name)?)).collect();
    match marks {
        Some(edits) => {
            Proposal::new(format!("put `#[inline]` on {}, which puts the decision off", listed(names)), edits)
        }
        None => Proposal::new(
            format!("write {} out where it is used, which puts the decision off", listed(names)),
            write_out(rules, names)?,
        ),
    }
}

/// A rule that only lists operators hides their precedence from the alternative that uses it.
pub(super) fn for_signs(rules: Rules, details: &ConflictDetails) -> Option<Proposal> {
    let grammar = rules.grammar;
    let sign = |production| match *grammar.body(production) {
        [left, Symbol::Nonterm(sign), right] if left == right => grammar.nonterminals[sign].rule.clone(),
        _ => None,
    };
    let names: RuleNames = rules.reduced(details).into_iter().filter_map(sign).collect();
    let title = format!(
        "write {} out where it is used, so that each operator has its own precedence",
        listed(&names)
    );
    Proposal::new(title, write_out(rules, &names)?)
}
