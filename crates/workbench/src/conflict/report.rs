//! Puts a conflict into words and into JSON.

use calc_lr_base::diagnostic::{Diagnostic, Fix, Severity};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{clip, count, join_first, quote};
use serde_json::{Value, json};

use super::contrast::Contrast;
use super::example::Example;
use super::problem::{Cause, ConflictProblem};
use super::tree::Tree;
use crate::analysis::ItemConflict;
use crate::model::grammar::{Grammar, ProdId, TermId};
use crate::model::lexicon::Key;
use crate::tokens::words::Words;

const MAX_TERMS: usize = 6;
const MAX_LINE_LENGTH: usize = 400;

/// One cause of conflicts, explained.
#[derive(Clone, Debug)]
pub struct Conflict {
    diagnostic: Diagnostic,
    /// The diagnostic without its last help, which a fix or other advice can replace.
    without_advice: Diagnostic,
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
    /// The one that the examples show is first.
    pub(crate) conflicts: Vec<ItemConflict>,
    /// The alternatives of each of `conflicts`.
    pub(crate) pairs: Vec<[Span; 2]>,
    /// The other productions that the examples need.
    pub(crate) needed: Vec<ProdId>,
}

impl Conflict {
    /// The report: the alternatives involved, an example, and a fix or advice if one is known.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// Puts a fix in the place of the advice. `help` shows it.
    pub(crate) fn offer(&mut self, fix: Fix, help: String) {
        self.json["remedy"] = remedy(self.cause.as_deref(), Some(fix.title())).into();
        self.diagnostic = self.without_advice.clone().with_help(help).with_fix(fix);
    }

    /// Replaces the usual advice.
    pub(crate) fn advise(&mut self, advice: &str) {
        self.json["remedy"] = remedy(self.cause.as_deref(), Some(advice)).into();
        self.diagnostic = self.without_advice.clone().with_help(format!("advice: {advice}"));
    }

    /// Makes it a warning, since the file expects it.
    pub(crate) fn mark_expected(&mut self) {
        self.diagnostic = self.diagnostic.clone().with_severity(Severity::Warning);
    }

    /// Whether one sentence was found to have two trees. The search is bounded, so `false` proves nothing.
    pub fn is_ambiguous(&self) -> bool {
        self.details.is_ambiguous
    }

    /// A sentence for each of the parser's two actions, as names of terminals. The two are equal for
    /// an ambiguity, and there are none if no example is short enough.
    pub fn sentences(&self) -> &[Vec<String>] {
        &self.sentences
    }
}

/// The `remedy` of the JSON, which joins the cause and the way out.
fn remedy(cause: Option<&str>, way_out: Option<&str>) -> Option<String> {
    match (cause, way_out) {
        (Some(cause), Some(way_out)) => Some(format!("{cause}; {way_out}")),
        _ => cause.or(way_out).map(str::to_owned),
    }
}

pub(super) struct Reporter<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) source: &'a Source,
    pub(super) words: &'a Words,
}

impl Reporter<'_> {
    pub(super) fn report(&self, problem: ConflictProblem) -> Conflict {
        let grammar = self.grammar;
        let lookahead = self.term_words(problem.terms[0]);
        let is_ambiguous = problem.is_ambiguous();
        let (headline, unlabelled) = problem.headline(grammar, &lookahead);
        let cause = problem.cause.as_ref().map(|cause| cause.describe(grammar, &lookahead));
        let advice = problem.cause.as_ref().and_then(|cause| cause.advice(grammar.notation));
        let help = self
            .example_lines(&problem)
            .into_iter()
            .chain(self.also_affected(&problem.terms[1..], unlabelled));
        let without_advice = help
            .chain(cause.iter().map(|cause| format!("cause: {cause}")))
            .fold(headline, Diagnostic::with_help);
        let examples = problem.examples.as_ref().map_or(&[][..], |examples| examples);
        let sentences: Vec<_> = examples.iter().map(|example| self.names(&example.sentence())).collect();
        let json = json!({
            "kind": problem.kind.as_str(),
            "lookahead": grammar.terminals[problem.terms[0]],
            "ambiguous": is_ambiguous,
            "example": sentences.first().cloned().unwrap_or_default(),
            "lookaheads": self.names(&problem.terms),
            "point": examples.first().map(Example::point),
            "sentences": sentences,
            "texts": examples.iter().map(|example| self.words.sentence(&example.sentence())).collect::<Value>(),
            "derivations": examples.iter().map(|example| self.derivation(example)).collect::<Value>(),
            "remedy": remedy(cause.as_deref(), advice),
        });
        let mut conflicts = problem.conflicts;
        conflicts
            .sort_by_key(|conflict| conflict.items != problem.items || conflict.term != problem.terms[0]);
        let details = ConflictDetails {
            cause: problem.cause,
            is_ambiguous,
            pairs: conflicts.iter().map(|conflict| conflict.spans(grammar)).collect(),
            conflicts,
            needed: problem.needs.iter().map(|need| need.production).collect(),
        };
        let diagnostic =
            without_advice.clone().with_some_help(advice.map(|advice| format!("advice: {advice}")));
        Conflict { diagnostic, without_advice, cause, sentences, json, details }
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

    fn example_lines(&self, problem: &ConflictProblem) -> Vec<String> {
        let Some(examples) = &problem.examples else {
            return vec!["there is no example: no sentence was found that gets here".to_owned()];
        };
        let titles = problem.action_names(self.grammar).map(|name| name + ":");
        let width = titles.iter().map(|title| title.chars().count()).max().unwrap_or(0).max("example:".len());
        let line = |title: &str, text: &str| format!("{title:width$} {}", clip(text, MAX_LINE_LENGTH));
        let trees = examples.each_ref().map(Tree::new);
        let contrast =
            Contrast { grammar: self.grammar, words: self.words, source: self.source, trees: &trees };
        if !problem.is_ambiguous() {
            let lines = [0, 1].map(|side| line(&titles[side], &contrast.sentence_with_point(side, false)));
            return lines.into_iter().chain(self.difference(examples)).collect();
        }
        let trees = contrast.bracketed_trees();
        vec![
            line("example:", &contrast.sentence_with_point(0, true)),
            line(&titles[0], &trees[0]),
            line(&titles[1], &trees[1]),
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

    /// The lookaheads and alternatives that have the same cause, and are not shown.
    fn also_affected(&self, other_terms: &[TermId], unlabelled: usize) -> Option<String> {
        let terms = join_first(other_terms.iter().map(|&term| self.term_words(term)), MAX_TERMS);
        let mut parts = Vec::new();
        if !terms.is_empty() {
            parts.push(format!("on {terms}"));
        }
        if unlabelled > 0 {
            parts.push(format!("in {}", count(unlabelled, "more alternative")));
        }
        (!parts.is_empty()).then(|| format!("the same happens {}", parts.join(", and ")))
    }
}
