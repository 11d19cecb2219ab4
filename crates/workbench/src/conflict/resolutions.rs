//! What precedence decided, each with a sentence that shows it.

use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{clip, clip_start, quote, visible};
use serde_json::{Value, json};

use super::example::Example;
use super::outline::Outline;
use super::reach::Reach;
use super::stacks::Freedom;
use super::witness::Witness;
use crate::analysis::{ResolvedConflict, ResolvedTable, Winner};
use crate::limits::TooLarge;
use crate::model::grammar::Grammar;
use crate::tokens::words::Words;

/// In steps, for the sentences that precedence makes hard to find.
const BUDGET: usize = 10_000_000;
/// Each sentence costs a pass over the productions. Past this many, a decision goes without one.
const MOST_WORK: usize = 100_000_000;
const MOST_ILLUSTRATED: usize = 5_000;
const LONGEST_PART: usize = 150;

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
    let (mut witness, reach, mut budget) =
        (Witness::new(resolved.table.analysis), Reach::new(&resolved.table), BUDGET);
    let (words, mut resolutions) = (Words::new(grammar), Vec::new());
    for (index, decision @ ResolvedConflict { conflict, winner }) in
        resolved.resolved_conflicts().into_iter().enumerate()
    {
        let side = usize::from(winner == Winner::Shift);
        let is_affordable = index < MOST_ILLUSTRATED && index * grammar.productions.len() < MOST_WORK;
        let pair = if is_affordable { witness.for_clash(conflict)? } else { None };
        let is_true = |example: &Example| match winner {
            Winner::Neither => reach.gets_to(example),
            _ => reach.allows(example, Freedom::Default),
        };
        let mut search =
            |freedom| reach.find(conflict, &conflict.items[side..=side], freedom, &mut budget)?.pop();
        let example = pair.and_then(|pair| pair.into_iter().nth(side)).filter(is_true).or_else(|| {
            [Freedom::Default, Freedom::Any]
                .into_iter()
                .filter(|_| is_affordable && winner != Winner::Neither)
                .find_map(&mut search)
        });
        let production = conflict.items[0].production;
        resolutions.push(ResolutionReport {
            span: grammar.productions[production].span,
            production: grammar.show(production, None),
            token: grammar.terminals[conflict.term].clone(),
            winner,
            reason: reason(grammar, decision),
            sentence: example.as_ref().map(|example| {
                example.sentence().iter().map(|&term| grammar.terminals[term].clone()).collect()
            }),
            grouping: example.map(|example| grouping(&words, &example, winner)),
        });
    }
    Ok(resolutions)
}

fn reason(grammar: &Grammar, ResolvedConflict { conflict, winner }: ResolvedConflict) -> String {
    let ruler = grammar.ruling_token(conflict.items[0].production).unwrap_or(conflict.term);
    let [own, next] = [ruler, conflict.term].map(|term| grammar.term_words(term));
    match [ruler, conflict.term].map(|term| grammar.precedence.level_of(term)) {
        [Some(one), Some(other)] if one == other => {
            let directive = quote(grammar.precedence.levels[one].associativity.directive());
            if ruler == conflict.term {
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
    let outline = Outline::new(example);
    let phrase = outline.attachment().filter(|_| winner == Winner::Shift).unwrap_or(outline.mark());
    let (inside, middle) = match (winner, outline.range(phrase)) {
        (Winner::Neither, _) => (example.point()..example.point(), "•".to_owned()),
        (_, inside) => (inside.clone(), format!("⟨{}⟩", clip(&words[inside].join(" "), LONGEST_PART))),
    };
    let (before, after) = (words[..inside.start].join(" "), words[inside.end..].join(" "));
    format!("{} {middle} {}", clip_start(&before, LONGEST_PART), clip(&after, LONGEST_PART)).trim().to_owned()
}

impl ResolutionReport {
    fn action(&self) -> &'static str {
        match self.winner {
            Winner::Shift => "shift",
            Winner::Reduce => "reduce",
            Winner::Neither => "error",
        }
    }

    /// The same for the same decision, from whichever start symbol it is found.
    pub(crate) fn identity(&self) -> (Span, String, String) {
        (self.span, self.production.clone(), self.token.clone())
    }

    pub(crate) fn text(&self, source: &Source) -> String {
        let place = format!("{}:{}", source.name(), source.position(self.span.start()).line);
        let rule = format!("{} before {}", clip(&self.production, LONGEST_PART), quote(&self.token));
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
