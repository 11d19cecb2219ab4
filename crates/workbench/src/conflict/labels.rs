//! A conflict's headline, and what it says at each of the author's lines.

use std::collections::BTreeSet;

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Span;
use calc_lr_base::text::{clip, quote};
use foldhash::HashSet;
use indexmap::IndexMap;

use super::needs::Role;
use super::problem::{Cause, ConflictProblem, Kind};
use crate::model::grammar::{Grammar, NontermId, Symbol};

const MAX_NEEDS: usize = 6;
/// How many other operators that need a precedence get a label.
const MAX_OPERATORS: usize = 6;
const MAX_HEAD_LENGTH: usize = 30;

impl ConflictProblem {
    /// Which item, if either, is `S' → S •`.
    fn accepting_side(&self, grammar: &Grammar) -> Option<usize> {
        self.items.iter().position(|item| item.production == grammar.productions.last_idx())
    }

    fn head_name(&self, grammar: &Grammar, side: usize) -> String {
        grammar.shown_name(grammar.head(self.items[side].production))
    }

    /// What each of the two items would have the parser do.
    pub(super) fn action_names(&self, grammar: &Grammar) -> [String; 2] {
        let heads = [0, 1].map(|side| clip(&self.head_name(grammar, side), MAX_HEAD_LENGTH).into_owned());
        match self.kind {
            Kind::ShiftReduce => ["reduce".into(), "shift".into()],
            Kind::ReduceReduce if let Some(side) = self.accepting_side(grammar) => {
                [0, 1].map(|own| if own == side { "accept" } else { "reduce" }.into())
            }
            Kind::ReduceReduce if heads[0] != heads[1] => heads.map(|head| format!("as {head}")),
            _ => ["first".into(), "second".into()],
        }
    }

    /// The message with its labels, and how many more alternatives have the same cause and no label.
    pub(super) fn headline(&self, grammar: &Grammar, lookahead: &str) -> (Diagnostic, usize) {
        let spans = self.items.map(|item| grammar.productions[item.production].span);
        let (message, [one, other]) = self.words(grammar, lookahead);
        // If both items are of one alternative, its label speaks for both.
        let first = match self.kind {
            _ if spans[0] != spans[1] => one,
            Kind::ShiftReduce => format!("{one}, or go on with {lookahead}"),
            Kind::ReduceReduce if one != other => format!("{one}, and {other}"),
            Kind::ReduceReduce => format!("{one}, in two ways"),
            _ => one,
        };
        let mut labels = IndexMap::from([(spans[0], first)]);
        labels.entry(spans[1]).or_insert(other);
        // A part of an alternative that has a label needs none of its own.
        let is_covered = |labels: &IndexMap<Span, String>, span: Span| {
            labels.keys().any(|own| own.start() <= span.start() && span.end() <= own.end())
        };
        for (span, label) in self.other_labels(grammar, lookahead) {
            if !is_covered(&labels, span) && labels.len() < 2 + MAX_NEEDS {
                labels.insert(span, label);
            }
        }
        let alternatives = self.conflicts.iter().flat_map(|conflict| conflict.spans(grammar));
        let others: BTreeSet<Span> = alternatives.filter(|&span| !is_covered(&labels, span)).collect();
        let shown = if self.cause == Some(Cause::Operators) { MAX_OPERATORS } else { 0 };
        labels.extend(others.iter().take(shown).map(|&span| (span, "the same cause".to_owned())));
        let error = Diagnostic::error(Code::Conflict, spans[0], message);
        let error = labels.into_iter().fold(error, |error, (span, label)| error.with_label(span, label));
        (error, others.len().saturating_sub(shown))
    }

    /// The message, and a label for each item.
    fn words(&self, grammar: &Grammar, lookahead: &str) -> (String, [String; 2]) {
        let rule = |side: usize| quote(&self.head_name(grammar, side));
        let is_action =
            |side: usize| grammar.nonterminals[grammar.head(self.items[side].production)].is_action;
        let complete = |side: usize| match self.accepting_side(grammar) {
            Some(accepting) if accepting == side => "the input could end here".into(),
            _ if is_action(side) => "this action could run now".into(),
            _ if grammar.body(self.items[side].production).is_empty() => {
                format!("{} could be empty", rule(side))
            }
            _ => format!("{} could end with this", rule(side)),
        };
        let labels = match self.kind {
            Kind::ShiftReduce => [complete(0), format!("this could go on with {lookahead}")],
            Kind::ReduceReduce => [complete(0), complete(1)],
            Kind::LeftRecursion => {
                ["this can start with itself".into(), format!("{lookahead} predicts this too")]
            }
            Kind::FirstFirst | Kind::FirstFollow => [format!("{lookahead} predicts this"), "and this".into()],
        };
        let kind = self.kind.as_str();
        let message = match self.kind {
            Kind::ShiftReduce | Kind::ReduceReduce => format!("{kind} conflict on {lookahead}"),
            Kind::LeftRecursion => format!("{} is left-recursive", rule(0)),
            Kind::FirstFirst | Kind::FirstFollow => format!("{kind} conflict in {} on {lookahead}", rule(0)),
        };
        let verdict = match (0..2).find(|&side| is_action(side)) {
            Some(side) => format!(", caused by the mid-rule action {}", rule(side)),
            None if self.is_ambiguous() => ": the grammar is ambiguous".to_owned(),
            None => String::new(),
        };
        (message + &verdict, labels)
    }

    /// For the other alternatives that the conflict needs, the most telling first.
    fn other_labels(&self, grammar: &Grammar, lookahead: &str) -> Vec<(Span, String)> {
        let mut labels = Vec::new();
        if let Some(Cause::Cycle(members)) = &self.cause {
            for link in members.iter().flat_map(|&member| grammar.productions_of(member)) {
                if matches!(grammar.body(link), [Symbol::Nonterm(only)] if members.contains(only)) {
                    labels.push((grammar.productions[link].span, "part of the cycle".to_owned()));
                }
            }
        }
        let action_names = self.action_names(grammar);
        for need in &self.needs {
            let label = match need.role {
                Role::Lookahead => format!("{lookahead} can come next, from this"),
                Role::Empty => "this can be empty".to_owned(),
                Role::Context => format!("the reading `{}` needs this", action_names[need.side]),
            };
            labels.push((need.span, label));
        }
        let conflicting = self.items.map(|item| item.production);
        let productions = conflicting.into_iter().chain(self.needs.iter().map(|need| need.production));
        for &inlined in productions.flat_map(|id| &grammar.productions[id].alternatives) {
            let own = &grammar.alternatives[inlined];
            // An inlined rule with only one alternative makes no difference.
            if grammar.alternatives.iter().any(|other| other.rule == own.rule && other.span != own.span) {
                labels.push((own.span, "this is inlined".to_owned()));
            }
        }
        for head in conflicting.map(|production| grammar.head(production)) {
            if let Some(span) = grammar.nonterminals[head].used_at
                && has_one_user(grammar, head)
            {
                labels.push((span, "the macro is used here".to_owned()));
            }
        }
        labels
    }
}

/// Whether just one alternative, besides its own, mentions `head`.
fn has_one_user(grammar: &Grammar, head: NontermId) -> bool {
    let others = grammar.productions.iter().filter(|user| user.head != head);
    let users = others.filter(|user| user.body.contains(&Symbol::Nonterm(head)));
    users.map(|user| user.span).collect::<HashSet<_>>().len() == 1
}
