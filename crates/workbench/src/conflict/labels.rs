//! A conflict's headline, and what it says at each of the author's lines.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Span;
use calc_lr_base::text::{clip, quote};
use indexmap::IndexMap;

use super::diagnosis::{Cause, Diagnosis, Kind};
use super::needs::Role;
use crate::model::grammar::{Grammar, NontermId, Symbol, WrittenAlternative};

const MOST_NEEDS: usize = 6;
/// Of the other operators that need a precedence.
const MOST_OPERATORS: usize = 6;

impl Diagnosis {
    /// The item, if either is, of the production that was added to accept the input.
    fn accepting_side(&self, grammar: &Grammar) -> Option<usize> {
        self.items.iter().position(|item| item.production == grammar.productions.last_idx())
    }

    fn head_name(&self, grammar: &Grammar, side: usize) -> String {
        grammar.shown_name(grammar.head(self.items[side].production))
    }

    /// What each of the two items would have the parser do.
    pub(super) fn choices(&self, grammar: &Grammar) -> [String; 2] {
        let heads = [0, 1].map(|side| self.head_name(grammar, side));
        match self.kind {
            Kind::ShiftReduce => ["reduce".into(), "shift".into()],
            Kind::ReduceReduce if let Some(side) = self.accepting_side(grammar) => {
                [0, 1].map(|own| if own == side { "accept" } else { "reduce" }.into())
            }
            Kind::ReduceReduce if clip(&heads[0], 30) != clip(&heads[1], 30) => {
                heads.map(|head| format!("as {}", clip(&head, 30)))
            }
            _ => ["first".into(), "second".into()],
        }
    }

    /// With the number of alternatives that have the same cause and get no label.
    pub(super) fn headline(&self, grammar: &Grammar, lookahead: &str) -> (Diagnostic, usize) {
        let spans = self.items.map(|item| grammar.productions[item.production].span);
        let (message, [one, other]) = self.words(grammar, lookahead);
        let mut labels = IndexMap::new();
        labels.insert(
            spans[0],
            match self.kind {
                _ if spans[0] != spans[1] => one,
                Kind::ShiftReduce => format!("{one}, or go on with {lookahead}"),
                Kind::ReduceReduce if one != other => format!("{one}, and {other}"),
                Kind::ReduceReduce => format!("{one}, in two ways"),
                _ => one,
            },
        );
        labels.entry(spans[1]).or_insert(other);
        // A part of an alternative that has a label needs none of its own.
        let is_covered = |labels: &IndexMap<Span, String>, span: Span| {
            labels.keys().any(|own| own.start() <= span.start() && span.end() <= own.end())
        };
        for (span, label) in self.needed(grammar, lookahead) {
            if !is_covered(&labels, span) && labels.len() < 2 + MOST_NEEDS {
                labels.insert(span, label);
            }
        }
        let mut others: Vec<Span> = self
            .conflicts
            .iter()
            .flat_map(|conflict| conflict.spans(grammar))
            .filter(|&span| !is_covered(&labels, span))
            .collect();
        others.sort();
        others.dedup();
        let shown = if self.trouble == Some(Cause::Operators) { MOST_OPERATORS } else { 0 };
        labels.extend(others.iter().take(shown).map(|&span| (span, "the same cause".to_owned())));
        let error = Diagnostic::error(Code::Conflict, spans[0], message);
        (
            labels.into_iter().fold(error, |error, (span, label)| error.with_label(span, label)),
            others.len().saturating_sub(shown),
        )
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
        let (message, labels) = match self.kind {
            Kind::ShiftReduce => (
                format!("shift/reduce conflict on {lookahead}"),
                [complete(0), format!("this could go on with {lookahead}")],
            ),
            Kind::ReduceReduce => {
                (format!("reduce/reduce conflict on {lookahead}"), [complete(0), complete(1)])
            }
            Kind::LeftRecursion => (
                format!("{} is left-recursive", rule(0)),
                ["this can start with itself".into(), format!("{lookahead} predicts this too")],
            ),
            Kind::FirstFirst | Kind::FirstFollow => (
                format!("{} conflict in {} on {lookahead}", self.kind.as_str(), rule(0)),
                [format!("{lookahead} predicts this"), "and this".into()],
            ),
        };
        let verdict = match (0..2).find(|&side| is_action(side)) {
            Some(side) => format!(", caused by the mid-rule action {}", rule(side)),
            None if self.is_ambiguous() => ": the grammar is ambiguous".to_owned(),
            None => String::new(),
        };
        (message + &verdict, labels)
    }

    /// The other alternatives that the conflict needs, the most telling first.
    fn needed(&self, grammar: &Grammar, lookahead: &str) -> Vec<(Span, String)> {
        let mut needed = Vec::new();
        if let Some(Cause::Cycle(members)) = &self.trouble {
            let links = members
                .iter()
                .flat_map(|&member| grammar.productions_of(member))
                .map(|id| &grammar.productions[id]);
            let links = links
                .filter(|link| matches!(link.body[..], [Symbol::Nonterm(only)] if members.contains(&only)));
            needed.extend(links.map(|link| (link.span, "part of the cycle".to_owned())));
        }
        let choices = self.choices(grammar);
        needed.extend(self.needs.iter().map(|need| {
            let label = match need.role {
                Role::Lookahead => format!("{lookahead} can come next, from this"),
                Role::Empty => "this can be empty".to_owned(),
                Role::Context => format!("the reading `{}` needs this", choices[need.side]),
            };
            (need.span, label)
        }));
        let productions = self
            .items
            .iter()
            .map(|item| item.production)
            .chain(self.needs.iter().map(|need| need.production));
        let inlined = productions.flat_map(|id| &grammar.productions[id].alternatives);
        // An inlined rule with one alternative chooses nothing.
        let has_rivals = |own: &&WrittenAlternative| {
            grammar.alternatives.iter().any(|other| other.rule == own.rule && other.span != own.span)
        };
        let inlined = inlined.map(|&written| &grammar.alternatives[written]).filter(has_rivals);
        needed.extend(inlined.map(|written| (written.span, "this is inlined".to_owned())));
        let has_one_user = |&head: &NontermId| {
            let users = grammar
                .productions
                .iter()
                .filter(|user| user.head != head && user.body.contains(&Symbol::Nonterm(head)));
            users.map(|user| user.span).collect::<foldhash::HashSet<_>>().len() == 1
        };
        let heads = self.items.iter().map(|item| grammar.head(item.production)).filter(has_one_user);
        needed.extend(heads.filter_map(|head| {
            Some((grammar.nonterminals[head].used_at?, "the macro is used here".to_owned()))
        }));
        needed
    }
}
