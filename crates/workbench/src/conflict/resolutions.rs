//! The conflicts that precedence resolved, each with a sentence that shows how.

use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{clip, clip_start, quote, visible};
use serde_json::{Value, json};

use super::example::Example;
use super::nonunifying::NonunifyingSearch;
use super::simulator::Simulator;
use super::stacks::Policy;
use super::tree::Tree;
use crate::analysis::{ResolvedConflict, ResolvedTable, Winner};
use crate::limits::TooLarge;
use crate::model::grammar::Grammar;
use crate::tokens::words::Words;

/// In steps, for the sentences that precedence makes hard to find.
const BUDGET: usize = 10_000_000;
/// Each sentence costs a pass over the productions. Past this many productions in all, or this many
/// sentences, a report goes without one.
const MAX_WORK: usize = 100_000_000;
const MAX_SENTENCES: usize = 5_000;
const MAX_PART_LENGTH: usize = 150;

/// One production against one token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ResolutionReport {
    span: Span,
    production: String,
    token: String,
    winner: Winner,
    reason: String,
    sentence: Option<Vec<String>>,
    /// The sentence with `⟨ ⟩` around what goes together, or with `•` before what is refused.
    grouping: Option<String>,
}

pub(crate) fn report_resolutions(resolved: &ResolvedTable) -> Result<Vec<ResolutionReport>, TooLarge> {
    let grammar = &resolved.table.analysis.grammar;
    let mut search = NonunifyingSearch::new(resolved.table.analysis);
    let simulator = Simulator::new(&resolved.table);
    let mut budget = BUDGET;
    let words = Words::new(grammar);
    let mut resolutions = Vec::new();
    for (index, resolved @ ResolvedConflict { conflict, winner }) in
        resolved.resolved_conflicts().into_iter().enumerate()
    {
        let is_affordable = index < MAX_SENTENCES && index * grammar.productions.len() < MAX_WORK;
        let example =
            if is_affordable { example(resolved, &mut search, &simulator, &mut budget)? } else { None };
        let production = conflict.items[0].production;
        resolutions.push(ResolutionReport {
            span: grammar.productions[production].span,
            production: grammar.show(production, None),
            token: grammar.terminals[conflict.term].clone(),
            winner,
            reason: reason(grammar, resolved),
            sentence: example.as_ref().map(|example| {
                example.sentence().iter().map(|&term| grammar.terminals[term].clone()).collect()
            }),
            grouping: example.map(|example| grouping(&words, &example, winner)),
        });
    }
    Ok(resolutions)
}

/// A sentence in which the parser takes the winning action, or gets to the token that it refuses.
fn example(
    ResolvedConflict { conflict, winner }: ResolvedConflict,
    search: &mut NonunifyingSearch,
    simulator: &Simulator,
    budget: &mut usize,
) -> Result<Option<Example>, TooLarge> {
    let side = usize::from(winner == Winner::Shift);
    let shortest = search.find(conflict)?.and_then(|examples| examples.into_iter().nth(side));
    if winner == Winner::Neither {
        return Ok(shortest.filter(|example| simulator.gets_to(example)));
    }
    if let Some(example) = shortest
        && simulator.allows(&example, Policy::Default)
    {
        return Ok(Some(example));
    }
    let found = [Policy::Default, Policy::Any]
        .into_iter()
        .find_map(|policy| simulator.find(conflict, [conflict.items[side]], policy, budget));
    Ok(found.map(|[example]| example))
}

fn reason(grammar: &Grammar, ResolvedConflict { conflict, winner }: ResolvedConflict) -> String {
    let ruling_token = grammar.ruling_token(conflict.items[0].production).unwrap_or(conflict.term);
    let [own, next] = [ruling_token, conflict.term].map(|term| grammar.term_words(term));
    match [ruling_token, conflict.term].map(|term| grammar.precedence.level_of(term)) {
        [Some(one), Some(other)] if one == other => {
            let directive = quote(grammar.precedence.levels[one].associativity.directive());
            if ruling_token == conflict.term {
                format!("{own} is {directive}")
            } else {
                format!("{own} and {next} are {directive}")
            }
        }
        _ if winner == Winner::Shift => format!("{next} binds tighter than {own}"),
        _ => format!("{own} binds tighter than {next}"),
    }
}

fn grouping(words: &Words, example: &Example, winner: Winner) -> String {
    let words: Vec<&str> = example.sentence().into_iter().map(|term| words.of(term)).collect();
    let tree = Tree::new(example);
    let inside = match winner {
        Winner::Shift => tree.range(tree.joining_node().unwrap_or(tree.item_node())),
        Winner::Reduce => tree.range(tree.item_node()),
        Winner::Neither => tree.point..tree.point,
    };
    let middle = match winner {
        Winner::Neither => "•".to_owned(),
        _ => format!("⟨{}⟩", clip(&words[inside.clone()].join(" "), MAX_PART_LENGTH)),
    };
    let (before, after) = (words[..inside.start].join(" "), words[inside.end..].join(" "));
    format!("{} {middle} {}", clip_start(&before, MAX_PART_LENGTH), clip(&after, MAX_PART_LENGTH))
        .trim()
        .to_owned()
}

impl ResolutionReport {
    fn action(&self) -> &'static str {
        match self.winner {
            Winner::Shift => "shift",
            Winner::Reduce => "reduce",
            Winner::Neither => "error",
        }
    }

    /// The same for the same production and token, from whichever start symbol it is found.
    pub(crate) fn identity(&self) -> (Span, String, String) {
        (self.span, self.production.clone(), self.token.clone())
    }

    pub(crate) fn text(&self, source: &Source) -> String {
        let place = format!("{}:{}", source.name(), source.position(self.span.start()).line);
        let rule = format!("{} before {}", clip(&self.production, MAX_PART_LENGTH), quote(&self.token));
        let shown = match (&self.grouping, self.winner) {
            (None, _) => "the search found no sentence for this".to_owned(),
            (Some(grouping), Winner::Neither) => format!("{grouping}   is refused"),
            (Some(grouping), _) => grouping.clone(),
        };
        format!(
            "{}\n    {}\n",
            visible(&format!("{place}: {rule}: {}, since {}", self.action(), self.reason)),
            visible(&shown)
        )
    }

    pub(crate) fn json(&self, source: &Source) -> Value {
        json!({
            "line": source.position(self.span.start()).line,
            "production": self.production,
            "lookahead": self.token,
            "action": self.action(),
            "reason": self.reason,
            "sentence": self.sentence,
            "grouping": self.grouping,
        })
    }
}
