//! Puts a decision off, by writing a rule out where it is used.

use std::cell::RefCell;

use std::ops::ControlFlow;

use calc_lr_base::source::{Edit, Span};
use calc_lr_base::text::{join_words, quote};
use foldhash::HashSet;
use indexmap::IndexSet;

use super::mentions;
use super::written::{Proposal, Written};
use crate::analysis::{Analysis, Conflicts, ItemConflict};
use crate::conflict::ConflictDetails;
use crate::model::grammar::{Grammar, NontermId, Notation, Symbol};
use crate::model::inline::inline;
use crate::model::method::Method;
use crate::syntax::ast::{Alternative, Term};

/// Inlining a rule can move the conflict up to its user; this is how often it is followed.
const MOST_ROUNDS: usize = 4;
const MAX_CONFLICTS_VISITED: usize = 100_000;
/// Of one alternative, where the text is written out.
const MOST_COPIES: usize = 12;

/// The rules whose inlining ends the conflict in the automaton of `analysis`. `budget` is in items of automata.
pub(super) fn find_rules(
    written: Written,
    details: &ConflictDetails,
    analysis: &Analysis,
    method: Method,
    budget: &mut usize,
) -> Option<IndexSet<String>> {
    let grammar = &written.definition.bottom_up;
    let own = reduced_rules(&analysis.grammar, &details.conflicts);
    let (terms, spans): (HashSet<_>, HashSet<Span>) = (
        details.conflicts.iter().map(|conflict| conflict.term).collect(),
        details.pairs.iter().flatten().copied().collect(),
    );
    let singles = own.iter().take(2).map(|rule| IndexSet::from([rule.clone()]));
    for mut rules in singles.chain((own.len() > 1).then(|| own.clone())) {
        for _ in 0..MOST_ROUNDS {
            let is_chosen = |id: NontermId| {
                grammar.nonterminals[id].rule.as_ref().is_some_and(|rule| rules.contains(rule))
            };
            // Nobody wants a fix that multiplies the grammar.
            let is_modest =
                |inlined: &Grammar| inlined.productions.len() < 2 * grammar.productions.len() + 200;
            let Some(inlined) = inline(grammar, is_chosen).ok().filter(is_modest) else { break };
            *budget = budget.checked_sub(analysis.cost())?;
            let trial =
                Analysis::new(&inlined, inlined.find(&grammar.nonterminals[analysis.grammar.start].name)?)
                    .ok()?;
            let (mut moved, mut seen) = (Vec::new(), 0);
            let visit = |conflict: ItemConflict| {
                let mut alternatives = conflict
                    .items
                    .iter()
                    .flat_map(|item| &trial.grammar.productions[item.production].alternatives)
                    .map(|&id| &inlined.alternatives[id]);
                let is_related = terms.contains(&conflict.term)
                    && alternatives.any(|each| rules.contains(&each.rule) || spans.contains(&each.span));
                moved.extend(is_related.then_some(conflict));
                seen += 1;
                if seen < MAX_CONFLICTS_VISITED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            Conflicts::new(&trial, method, true).ok()?.visit(visit).ok()?;
            if moved.is_empty() {
                return Some(rules);
            }
            let known = rules.len();
            rules
                .extend(reduced_rules(&trial.grammar, &moved).into_iter().filter(|rule| !own.contains(rule)));
            if rules.len() == known {
                break;
            }
        }
    }
    None
}

/// The named rules whose reduction is in question. A start symbol cannot be inlined, nor an action.
fn reduced_rules(grammar: &Grammar, conflicts: &[ItemConflict]) -> IndexSet<String> {
    let reduced =
        conflicts.iter().flat_map(|conflict| conflict.items).filter(|item| item.next(grammar).is_none());
    let heads = reduced
        .map(|item| grammar.head(item.production))
        .filter(|&head| !grammar.starts.contains(&head) && !grammar.nonterminals[head].is_action);
    heads.filter_map(|head| grammar.nonterminals[head].rule.clone()).collect()
}

pub(super) fn names(rules: &IndexSet<String>) -> String {
    join_words(&Vec::from_iter(rules.iter().map(|rule| quote(rule))), "and")
}

pub(super) fn proposal(written: Written, rules: &IndexSet<String>) -> Option<Proposal> {
    if written.notation() == Notation::Lalrpop {
        let mark = |name: &String| {
            let start = written.rule(name)?.name.span.start();
            let indentation = written.source.indentation(start);
            Some(Edit::insert(
                start,
                if written.starts_line(start) {
                    format!("#[inline]\n{indentation}")
                } else {
                    "#[inline] ".to_owned()
                },
            ))
        };
        let title = format!("put `#[inline]` on {}, which puts the decision off", names(rules));
        return Some(Proposal { title, edits: rules.iter().map(mark).collect::<Option<_>>()? });
    }
    if !written.can_restructure()
        || written.notation() == Notation::Yacc && has_action_that_looks_back(written)?
    {
        return None;
    }
    let (expander, mut edits) =
        (Expander { written, rules, open: RefCell::default() }, mentions::removals(written, rules)?);
    for (_, alternative) in written
        .alternatives()
        .filter(|(rule, each)| !rules.contains(&rule.name.text) && expander.has_use(each))
    {
        let line = written.source.line_around(alternative.extent.start());
        let margin: String = written
            .text(Span::new(line.start(), alternative.extent.start()))
            .chars()
            .map(|sign| if sign == '\t' { sign } else { ' ' })
            .collect();
        let gap = if alternative.action.is_some()
            || margin.len() == written.source.indentation(line.start()).len()
        {
            format!("\n{margin}| ")
        } else {
            " | ".to_owned()
        };
        let copies = expander
            .copies(alternative)?
            .into_iter()
            .map(|copy| if copy.0.is_empty() { written.empty().to_owned() } else { copy.0 });
        edits.push(Edit::replace(written.body(alternative), copies.collect::<Vec<_>>().join(&gap)));
    }
    for rule in rules.iter().flat_map(|name| written.parts(name)) {
        let extent = rule.name.span.to(rule.alternatives.last()?.extent);
        // Its comments stay where it stood.
        let comments: Vec<&str> =
            written.comments(written.text(extent)).into_iter().map(|comment| comment.1).collect();
        let removal = written.rule_removal(extent);
        edits.push(if comments.is_empty() {
            removal
        } else {
            Edit::replace(removal.span(), comments.join("\n") + "\n")
        });
    }
    Some(Proposal {
        title: format!("write {} out where it is used, which puts the decision off", names(rules)),
        edits,
    })
}

/// `$0` and `$-1` count symbols of other rules, which inlining would move.
fn has_action_that_looks_back(written: Written) -> Option<bool> {
    let reference = regex::Regex::new(r"[$@](<[^>]*>)?(0|-[0-9])").ok()?;
    let mut alternatives = written.definition.rules.iter().flat_map(|rule| &rule.alternatives);
    Some(alternatives.any(|each| reference.is_match(written.text(each.extent))))
}

/// A rule that only lists operators hides their precedence from the alternative that uses it.
pub(super) fn for_signs(written: Written, details: &ConflictDetails) -> Option<Proposal> {
    let grammar = written.grammar;
    let sign = |production| match *grammar.body(production) {
        [left, Symbol::Nonterm(sign), right] if left == right => grammar.nonterminals[sign].rule.clone(),
        _ => None,
    };
    let rules: IndexSet<String> = written.reduced(details).into_iter().filter_map(sign).collect();
    if rules.is_empty() {
        return None;
    }
    let title =
        format!("write {} out where it is used, so that each operator has its own precedence", names(&rules));
    Some(Proposal { title, ..proposal(written, &rules)? })
}

/// Writes rules out in BNF and Yacc.
struct Expander<'a> {
    written: Written<'a>,
    rules: &'a IndexSet<String>,
    /// Those that are being written out. A rule can hold itself inside a repetition.
    open: RefCell<IndexSet<String>>,
}

impl Expander<'_> {
    fn inlined(&self, term: &Term) -> Option<&String> {
        self.rules.iter().find(|rule| self.written.uses(term, rule))
    }

    fn has_use(&self, alternative: &Alternative) -> bool {
        alternative.terms.iter().flat_map(Term::flattened).any(|term| self.inlined(term).is_some())
    }

    /// The texts that a rule can be, each with its number of symbols. Actions cannot be merged, so it may have none.
    fn choices(&self, rule: &str) -> Option<Vec<(String, usize)>> {
        let own = |alternative: &Alternative| match alternative.terms[..] {
            _ if alternative.action.is_some() || !alternative.precs.is_empty() => None,
            [] => Some(vec![(String::new(), 0)]),
            _ => self.copies(alternative),
        };
        self.open.borrow_mut().insert(rule.to_owned()).then_some(())?;
        let choices: Option<Vec<_>> = self.written.alternatives_of(rule).into_iter().map(own).collect();
        self.open.borrow_mut().pop();
        Some(choices?.concat())
    }

    fn copies(&self, alternative: &Alternative) -> Option<Vec<(String, usize)>> {
        // For each copy: its edits, and how many symbols each term became.
        let mut copies: Vec<(Vec<Edit>, Vec<usize>)> = vec![Default::default()];
        for term in &alternative.terms {
            let options = match self.inlined(term) {
                // An action may know the symbol by its name in brackets.
                Some(_) if self.written.named_end(term.span.end()) > term.span.end() => return None,
                Some(rule) => self
                    .choices(rule)?
                    .into_iter()
                    .map(|(text, length)| (vec![self.replacement(term, text)], length))
                    .collect(),
                None => vec![(self.grouped_uses(term)?, 1)],
            };
            let extend = |(edits, lengths): &(Vec<Edit>, Vec<usize>), (more, length): &(Vec<Edit>, usize)| {
                ([&edits[..], more].concat(), [&lengths[..], &[*length]].concat())
            };
            copies = copies
                .iter()
                .flat_map(|copy| options.iter().map(move |option| extend(copy, option)))
                .collect();
            (copies.len() <= MOST_COPIES).then_some(())?;
        }
        let finish = |(mut edits, lengths): (Vec<Edit>, Vec<usize>)| {
            edits.extend(self.renumbering(alternative, &lengths)?);
            Some((
                self.written.edited(self.written.body(alternative), edits)?.trim().to_owned(),
                lengths.iter().sum(),
            ))
        };
        copies.into_iter().map(finish).collect()
    }

    fn replacement(&self, term: &Term, text: String) -> Edit {
        let space = usize::from(
            text.is_empty()
                && self.written.source.text()[term.span.end()..].starts_with(' ')
                && !self.ends_alternative(term),
        );
        Edit::replace(Span::new(term.span.start(), term.span.end() + space), text)
    }

    fn ends_alternative(&self, term: &Term) -> bool {
        self.written.alternatives().any(|(_, each)| each.extent.end() == term.span.end())
    }

    /// Inside EBNF's brackets and repetitions, a rule becomes a group.
    fn grouped_uses(&self, term: &Term) -> Option<Vec<Edit>> {
        let group = |(inner, rule): (&Term, &String)| {
            let choices: Vec<String> = self
                .choices(rule)?
                .into_iter()
                .map(|choice| if choice.0.is_empty() { self.written.empty().to_owned() } else { choice.0 })
                .collect();
            Some(Edit::replace(inner.span, format!("({})", choices.join(" | "))))
        };
        term.flattened()
            .into_iter()
            .filter_map(|inner| Some((inner, self.inlined(inner)?)))
            .map(group)
            .collect()
    }

    /// Keeps each `$n` of a Yacc action on its symbol. `None` if that symbol is gone.
    fn renumbering(&self, alternative: &Alternative, lengths: &[usize]) -> Option<Vec<Edit>> {
        let Some(action) = alternative.action else { return Some(Vec::new()) };
        let references = regex::Regex::new(r"[$@](?:<[^>]*>)?([1-9][0-9]*)").ok()?;
        let renumber = |found: regex::Captures| {
            let digits = found.get(1)?;
            let number: usize =
                digits.as_str().parse().ok().filter(|&number: &usize| lengths.get(number - 1) == Some(&1))?;
            let span = Span::new(action.start() + digits.start(), action.start() + digits.end());
            Some(Edit::replace(span, lengths[..number].iter().sum::<usize>().to_string()))
        };
        references.captures_iter(self.written.text(action)).map(renumber).collect()
    }
}
