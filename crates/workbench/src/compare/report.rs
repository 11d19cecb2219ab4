//! How a comparison reads.

use calc_lr_base::text::{count, join_words, quote, visible};
use serde_json::{Value, json};

use crate::model::grammar::{Grammar, TermId};
use crate::tokens::words::Words;

pub(super) struct Difference {
    /// The grammar that accepts the sentence, in whose terminals it is.
    pub(super) side: usize,
    pub(super) sentence: Vec<TermId>,
    /// A terminal in it that the other grammar has not.
    pub(super) foreign: Option<TermId>,
}

#[derive(Default)]
pub struct Comparison {
    pub(super) difference: Option<Difference>,
    /// The two agree on all sentences up to this length.
    pub(super) longest_short: Option<usize>,
    pub(super) short_sentences: usize,
    pub(super) placements: usize,
    /// None was left out for want of steps, or for its length.
    pub(super) has_all_placements: bool,
    /// Of the first grammar. They were taken for tokens of the second that match other text.
    pub(super) unlike_tokens: Vec<TermId>,
}

impl Comparison {
    pub fn found_difference(&self) -> bool {
        self.difference.is_some()
    }

    /// Whether nothing that was meant to be tried was left out, and nothing differed.
    pub(crate) fn is_convincing(&self) -> bool {
        self.difference.is_none() && self.has_all_placements
    }

    fn is_shortest(&self, difference: &Difference) -> bool {
        difference.sentence.len() <= self.longest_short.map_or(0, |agreed| agreed + 1)
    }

    /// `names` are those of the files.
    pub fn text(&self, grammars: [&Grammar; 2], names: [&str; 2]) -> String {
        let mut lines = Vec::new();
        let agreed = self.longest_short.map(|length| {
            format!(
                "all sentences of up to {} ({})",
                count(length, "token"),
                count(self.short_sentences, "sentence")
            )
        });
        match &self.difference {
            Some(difference @ Difference { side, sentence, foreign }) => {
                let text = Words::new(grammars[*side]).sentence(sentence);
                let what = if sentence.is_empty() { "the empty sentence" } else { "this" };
                lines.push(format!(
                    "{} accepts {what}, and {} does not{}",
                    names[*side],
                    names[1 - side],
                    if sentence.is_empty() { "" } else { ":" }
                ));
                lines.extend((!sentence.is_empty()).then(|| format!("    {text}")));
                lines.extend(foreign.map(|term| {
                    format!("{} has no token for {}", names[1 - side], grammars[*side].term_words(term))
                }));
                lines.extend(
                    agreed.filter(|_| !self.is_shortest(difference)).map(|agreed| {
                        format!("it is the shortest that was found; the two agree on {agreed}")
                    }),
                );
            }
            None => {
                lines
                    .push("no difference was found, which is no proof that there is none. Tried:".to_owned());
                lines.extend(agreed.map(|agreed| format!("  - {agreed}")));
                let which = if self.has_all_placements {
                    "each alternative in each place where it can stand"
                } else {
                    "alternatives in places where they can stand, but not all, for their number or length"
                };
                lines.push(format!("  - {which} ({})", count(self.placements, "placement")));
            }
        }
        let unlike: Vec<String> =
            self.unlike_tokens.iter().map(|&term| quote(&grammars[0].terminals[term])).collect();
        lines.extend((!unlike.is_empty()).then(|| {
            format!(
                "only tokens are compared, and the two match different text for {}",
                join_words(&unlike, "and")
            )
        }));
        lines.iter().map(|line| format!("{}\n", visible(line))).collect()
    }

    pub fn json(&self, grammars: [&Grammar; 2], names: [&str; 2]) -> Value {
        let listed = |side: usize, terms: &[TermId]| -> Value {
            terms.iter().map(|&term| grammars[side].terminals[term].as_str()).collect()
        };
        let difference = self.difference.as_ref().map(|difference @ Difference { side, sentence, .. }| {
            json!({
                "sentence": listed(*side, sentence),
                "text": Words::new(grammars[*side]).sentence(sentence),
                "accepted_by": names[*side],
                "refused_by": names[1 - side],
                "shortest": self.is_shortest(difference),
            })
        });
        let tried = json!({
            "length": self.longest_short,
            "sentences": self.short_sentences,
            "placements": self.placements,
            "all_placements": self.has_all_placements,
        });
        json!({ "difference": difference, "tried": tried, "unlike_tokens": listed(0, &self.unlike_tokens) })
    }
}
