//! How a conflict reads.

use calc_lr_base::diagnostic::{Diagnostic, Fix, Severity};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{clip, count, join_first, quote};
use serde_json::{Value, json};

use super::contrast::Contrast;
use super::diagnosis::{Cause, Diagnosis};
use super::example::Example;
use super::outline::Outline;
use crate::analysis::ItemConflict;
use crate::model::grammar::{Grammar, ProdId, TermId};
use crate::model::lexicon::Key;
use crate::tokens::words::Words;

const MOST_TERMS: usize = 6;
const LONGEST_LINE: usize = 400;

/// One cause of conflicts, explained.
#[derive(Clone, Debug)]
pub struct Conflict {
    diagnostic: Diagnostic,
    /// `diagnostic` without its advice, so that a fix can be shown instead.
    explanation: Diagnostic,
    cause: Option<String>,
    sentences: Vec<Vec<String>>,
    pub(crate) json: Value,
    pub(crate) details: ConflictDetails,
}

/// What a search for a fix starts from.
#[derive(Clone, Debug)]
pub(crate) struct ConflictDetails {
    pub(crate) cause: Option<Cause>,
    pub(crate) is_ambiguous: bool,
    /// The clash that the examples show is first.
    pub(crate) conflicts: Vec<ItemConflict>,
    /// The alternatives of each clash.
    pub(crate) pairs: Vec<[Span; 2]>,
    /// The other productions that the examples need.
    pub(crate) needed: Vec<ProdId>,
}

impl Conflict {
    /// The report: the alternatives involved, an example, and a fix or advice if one is known.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// `help` shows the fix, which was tried.
    pub(crate) fn offer(&mut self, fix: Fix, help: String) {
        self.json["remedy"] = remedy([self.cause.as_deref(), Some(fix.title())]).into();
        self.diagnostic = self.explanation.clone().with_help(help).with_fix(fix);
    }

    /// In the place of the usual advice.
    pub(crate) fn advise(&mut self, advice: &str) {
        self.json["remedy"] = remedy([self.cause.as_deref(), Some(advice)]).into();
        self.diagnostic = self.explanation.clone().with_help(format!("advice: {advice}"));
    }

    /// As a warning, for a conflict that the file expects.
    pub(crate) fn mark_expected(&mut self) {
        self.diagnostic = self.diagnostic.clone().with_severity(Severity::Warning);
    }

    /// Whether one sentence was found to have two trees. The search is bounded, so `false` proves nothing.
    pub fn is_ambiguous(&self) -> bool {
        self.details.is_ambiguous
    }

    /// A sentence for each of the parser's two choices, as names of terminals. The two are equal for
    /// an ambiguity, and there are none if no example is short enough.
    pub fn sentences(&self) -> &[Vec<String>] {
        &self.sentences
    }
}

fn remedy(parts: [Option<&str>; 2]) -> Option<String> {
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join("; ")).filter(|remedy| !remedy.is_empty())
}

pub(super) struct Reporter<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) source: &'a Source,
    pub(super) words: &'a Words,
}

impl Reporter<'_> {
    pub(super) fn report(&self, diagnosis: Diagnosis) -> Conflict {
        let (grammar, lookahead, is_ambiguous) =
            (self.grammar, self.term_words(diagnosis.terms[0]), diagnosis.is_ambiguous());
        let (headline, unlabelled) = diagnosis.headline(grammar, &lookahead);
        let cause = diagnosis.trouble.as_ref().map(|trouble| trouble.cause(grammar, &lookahead));
        let advice = diagnosis.trouble.as_ref().and_then(|trouble| trouble.explain(grammar.notation));
        let help =
            self.illustration(&diagnosis).into_iter().chain(self.extent(&diagnosis.terms[1..], unlabelled));
        let explanation = help
            .chain(cause.iter().map(|cause| format!("cause: {cause}")))
            .fold(headline, Diagnostic::with_help);
        let examples = diagnosis.examples.as_ref().map_or(&[][..], |examples| examples);
        let sentences: Vec<_> = examples.iter().map(|example| self.names(&example.sentence())).collect();
        let json = json!({
            "kind": diagnosis.kind.as_str(),
            "lookahead": grammar.terminals[diagnosis.terms[0]],
            "ambiguous": is_ambiguous,
            "example": sentences.first().cloned().unwrap_or_default(),
            "lookaheads": self.names(&diagnosis.terms),
            "point": examples.first().map(Example::point),
            "sentences": sentences,
            "texts": examples.iter().map(|example| self.words.sentence(&example.sentence())).collect::<Value>(),
            "derivations": examples.iter().map(|example| self.derivation(example)).collect::<Value>(),
            "remedy": remedy([cause.as_deref(), advice]),
        });
        let Diagnosis { trouble, mut conflicts, needs, items, terms, .. } = diagnosis;
        conflicts.sort_by_key(|conflict| (conflict.items, conflict.term) != (items, terms[0]));
        let pairs = conflicts.iter().map(|conflict| conflict.spans(grammar)).collect();
        let details = ConflictDetails {
            cause: trouble,
            is_ambiguous,
            conflicts,
            pairs,
            needed: needs.iter().map(|need| need.production).collect(),
        };
        let diagnostic = explanation.clone().with_some_help(advice.map(|advice| format!("advice: {advice}")));
        Conflict { diagnostic, explanation, cause, sentences, json, details }
    }

    /// A token that has only a pattern for a name goes by an example.
    fn term_words(&self, term: TermId) -> String {
        match self.grammar.lexicon.keys.get(term) {
            Some(Key::Pattern(_)) => format!("a token such as {}", quote(self.words.of(term))),
            _ => self.grammar.term_words(term),
        }
    }

    fn names(&self, terms: &[TermId]) -> Vec<String> {
        terms.iter().map(|&term| self.grammar.terminals[term].clone()).collect()
    }

    fn derivation(&self, example: &Example) -> Value {
        let grammar = self.grammar;
        let step = |production| {
            let body: Vec<&str> =
                grammar.body(production).iter().map(|&symbol| grammar.name(symbol)).collect();
            json!({ "head": grammar.nonterminals[grammar.head(production)].name, "body": body })
        };
        example.derivation().into_iter().map(step).collect()
    }

    fn illustration(&self, diagnosis: &Diagnosis) -> Vec<String> {
        let Some(examples) = &diagnosis.examples else {
            return vec!["there is no example: no sentence was found that gets here".to_owned()];
        };
        let choices = diagnosis.choices(self.grammar).map(|choice| choice + ":");
        let width =
            choices.iter().map(|choice| choice.chars().count()).max().unwrap_or(0).max("example:".len());
        let line = |title: &str, text: &str| format!("{title:width$} {}", clip(text, LONGEST_LINE));
        let sides = examples.each_ref().map(Outline::new);
        let contrast =
            Contrast { grammar: self.grammar, words: self.words, source: self.source, sides: &sides };
        if !diagnosis.is_ambiguous() {
            let lines = [0, 1].map(|side| line(&choices[side], &contrast.pointed(side, false)));
            return lines.into_iter().chain(self.difference(examples)).collect();
        }
        let trees = contrast.trees();
        vec![
            line("example:", &contrast.pointed(0, true)),
            line(&choices[0], &trees[0]),
            line(&choices[1], &trees[1]),
        ]
    }

    /// What tells two sentences apart.
    fn difference(&self, examples: &[Example; 2]) -> Option<String> {
        let end = self.grammar.end();
        let [one, other] = examples.each_ref().map(|example| [example.sentence(), vec![end]].concat());
        let at = one.iter().zip(&other).position(|(left, right)| left != right)?;
        let word = |term| if term == end { self.term_words(term) } else { quote(self.words.of(term)) };
        let rivals = format!("{} against {}", word(one[at]), word(other[at]));
        Some(match at.checked_sub(examples[0].point()) {
            None => format!("they differ before the point: {rivals}"),
            Some(0) => format!("the next token tells them apart: {rivals}"),
            Some(ahead) => format!(
                "the parser sees 1 token past the point, but these differ at token {}: {rivals}",
                ahead + 1
            ),
        })
    }

    /// How far the cause reaches beyond what is shown.
    fn extent(&self, other_terms: &[TermId], unlabelled: usize) -> Option<String> {
        let terms = join_first(other_terms.iter().map(|&term| self.term_words(term)), MOST_TERMS);
        let on = (!terms.is_empty()).then(|| format!("on {terms}"));
        let unshown = (unlabelled > 0).then(|| format!("in {}", count(unlabelled, "more alternative")));
        let parts: Vec<String> = on.into_iter().chain(unshown).collect();
        (!parts.is_empty()).then(|| format!("the same happens {}", parts.join(", and ")))
    }
}
