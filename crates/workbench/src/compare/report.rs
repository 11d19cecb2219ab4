//! What a comparison found, as text and as JSON.

use calc_lr_base::text::{count, join_words, quote, visible};
use serde_json::{Value, json};

use crate::model::grammar::{Grammar, TermId};
use crate::tokens::words::Words;

pub(super) struct Difference {
    /// The grammar that accepts the sentence, in whose terminals it is.
    pub(super) side: usize,
    pub(super) sentence: Vec<TermId>,
    /// A terminal in it that the other grammar lacks.
    pub(super) foreign: Option<TermId>,
}

#[derive(Default)]
pub struct Comparison {
    pub(super) difference: Option<Difference>,
    /// The two agree on all sentences up to this length.
    pub(super) agreed_length: Option<usize>,
    /// How many sentences that is.
    pub(super) short_sentences: usize,
    pub(super) placements: usize,
    /// No placement was left out for want of steps, or for its length.
    pub(super) has_all_placements: bool,
    /// The first grammar's tokens whose partners in the second match other text.
    pub(super) unlike_tokens: Vec<TermId>,
}

impl Comparison {
    pub fn found_difference(&self) -> bool {
        self.difference.is_some()
    }

    /// Whether nothing that was meant to be tried was left out, and nothing differed.
    pub fn is_convincing(&self) -> bool {
        self.difference.is_none() && self.has_all_placements
    }

    fn is_shortest(&self, difference: &Difference) -> bool {
        difference.sentence.len() <= self.agreed_length.map_or(0, |agreed| agreed + 1)
    }

    /// `names` are those of the files.
    pub fn text(&self, grammars: [&Grammar; 2], names: [&str; 2]) -> String {
        let mut lines = match &self.difference {
            Some(difference) => self.difference_lines(difference, grammars[difference.side], names),
            None => self.tried_lines(),
        };
        if !self.unlike_tokens.is_empty() {
            let unlike: Vec<_> =
                self.unlike_tokens.iter().map(|&term| quote(&grammars[0].terminals[term])).collect();
            let unlike = join_words(&unlike, "and");
            lines.push(format!("only tokens are compared, and the two match different text for {unlike}"));
        }
        lines.iter().map(|line| format!("{}\n", visible(line))).collect()
    }

    /// `grammar` is the one that accepts the sentence.
    fn difference_lines(&self, difference: &Difference, grammar: &Grammar, names: [&str; 2]) -> Vec<String> {
        let accepting = names[difference.side];
        let refusing = names[1 - difference.side];
        if difference.sentence.is_empty() {
            return vec![format!("{accepting} accepts the empty sentence, and {refusing} does not")];
        }
        let mut lines = vec![
            format!("{accepting} accepts this, and {refusing} does not:"),
            format!("    {}", Words::new(grammar).sentence(&difference.sentence)),
        ];
        if let Some(term) = difference.foreign {
            lines.push(format!("{refusing} has no token for {}", grammar.term_words(term)));
        }
        if !self.is_shortest(difference)
            && let Some(agreed) = self.agreed_words()
        {
            lines.push(format!("it is the shortest that was found; the two agree on {agreed}"));
        }
        lines
    }

    fn tried_lines(&self) -> Vec<String> {
        let mut lines =
            vec!["no difference was found, which is no proof that there is none. Tried:".to_owned()];
        if let Some(agreed) = self.agreed_words() {
            lines.push(format!("  - {agreed}"));
        }
        let which = if self.has_all_placements {
            "each alternative in each place where it can stand"
        } else {
            "alternatives in places where they can stand, but not all, for their number or length"
        };
        lines.push(format!("  - {which} ({})", count(self.placements, "placement")));
        lines
    }

    fn agreed_words(&self) -> Option<String> {
        let length = count(self.agreed_length?, "token");
        Some(format!("all sentences of up to {length} ({})", count(self.short_sentences, "sentence")))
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
            "length": self.agreed_length,
            "sentences": self.short_sentences,
            "placements": self.placements,
            "all_placements": self.has_all_placements,
        });
        json!({ "difference": difference, "tried": tried, "unlike_tokens": listed(0, &self.unlike_tokens) })
    }
}
