//! How a conflict reads.

use serde_json::json;

use super::causes::Kind;
use super::diagnosis::Diagnosis;
use super::example::Example;
use crate::model::grammar::{Grammar, Symbol, TermId};
use calc_lr_base::diagnostic::{Code, Diagnostic, Severity};
use calc_lr_base::source::Span;
use calc_lr_base::text::{clip, clip_start, count, join_words, quote};

const MOST_LABELS: usize = 3;
const MOST_TERMS: usize = 6;
const LONGEST_LINE: usize = 400;

/// One cause of conflicts, explained.
#[derive(Clone, Debug)]
pub struct Conflict {
    diagnostic: Diagnostic,
    is_ambiguous: bool,
    sentences: Vec<Vec<String>>,
    pub(crate) json: serde_json::Value,
    /// The same for the same cause, from whichever start symbol it is found.
    pub(super) identity: (Kind, Span),
}

impl Conflict {
    /// The report: the alternatives involved, an example, and a remedy if one is known.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// As a warning, for a conflict that the file expects.
    pub(crate) fn excuse(&mut self) {
        self.diagnostic = self.diagnostic.clone().with_severity(Severity::Warning);
    }

    /// Whether one sentence was found to have two trees. The search is bounded, so `false` proves nothing.
    pub fn is_ambiguous(&self) -> bool {
        self.is_ambiguous
    }

    /// A sentence for each of the parser's two choices, as names of terminals. The two are equal for
    /// an ambiguity, and there are none if no example is short enough.
    pub fn sentences(&self) -> &[Vec<String>] {
        &self.sentences
    }
}

fn names(grammar: &Grammar, terms: &[TermId]) -> Vec<String> {
    terms.iter().map(|&term| grammar.terminals[term].clone()).collect()
}

impl Diagnosis {
    pub(super) fn report(&self, grammar: &Grammar, identity: (Kind, Span)) -> Conflict {
        let lookahead = grammar.term_words(self.terms[0]);
        let remedy = self.remedy.as_ref().map(|remedy| remedy.words(grammar.notation, &lookahead));
        let mut help = self.examples.as_ref().map_or_else(
            || vec!["there is no example: no sentence gets here, or none short enough to show".to_owned()],
            |examples| self.illustration(grammar, examples),
        );
        help.extend(self.extent(grammar));
        help.extend(remedy.as_ref().map(|remedy| format!("remedy: {remedy}")));
        let diagnostic = help.into_iter().fold(self.headline(grammar, &lookahead), Diagnostic::with_help);
        let examples = self.examples.as_ref().map_or(&[][..], |examples| examples);
        let sentences: Vec<_> = examples.iter().map(|example| names(grammar, &example.sentence())).collect();
        let steps = |example: &Example| -> Vec<_> {
            let step = |production| {
                let body: Vec<&str> =
                    grammar.body(production).iter().map(|&symbol| grammar.name(symbol)).collect();
                json!({ "head": grammar.nonterminals[grammar.head(production)].name, "body": body })
            };
            example.derivation().into_iter().map(step).collect()
        };
        let json = json!({
            "kind": self.kind.as_str(),
            "lookahead": grammar.terminals[self.terms[0]],
            "ambiguous": self.is_ambiguous(),
            "example": sentences.first().cloned().unwrap_or_default(),
            "lookaheads": names(grammar, &self.terms),
            "point": examples.first().map(Example::point),
            "sentences": sentences,
            "derivations": examples.iter().map(steps).collect::<Vec<_>>(),
            "remedy": remedy,
        });
        Conflict { diagnostic, is_ambiguous: self.is_ambiguous(), sentences, json, identity }
    }

    /// The item, if either is, of the production that was added to accept the input.
    fn accepting_side(&self, grammar: &Grammar) -> Option<usize> {
        self.items.iter().position(|item| item.production == grammar.productions.last_idx())
    }

    /// What each of the two items would have the parser do.
    fn choices(&self, grammar: &Grammar) -> [String; 2] {
        let heads =
            self.items.map(|item| grammar.written_name(Symbol::Nonterm(grammar.head(item.production))));
        match self.kind {
            Kind::ShiftReduce => ["reduce".into(), "shift".into()],
            Kind::ReduceReduce if let Some(side) = self.accepting_side(grammar) => {
                [0, 1].map(|own| if own == side { "accept" } else { "reduce" }.into())
            }
            Kind::ReduceReduce if heads[0] != heads[1] => heads.map(|head| format!("as {}", clip(head, 30))),
            _ => ["first".into(), "second".into()],
        }
    }

    fn headline(&self, grammar: &Grammar, lookahead: &str) -> Diagnostic {
        let spans = self.items.map(|item| grammar.productions[item.production].span);
        let rule = |side: usize| {
            quote(grammar.written_name(Symbol::Nonterm(grammar.head(self.items[side].production))))
        };
        let verdict = match self.mid_rule_action(grammar) {
            Some(side) => format!(", caused by the mid-rule action {}", rule(side)),
            None if self.is_ambiguous() => ": the grammar is ambiguous".to_owned(),
            None => String::new(),
        };
        let complete = |side: usize| {
            if self.accepting_side(grammar) == Some(side) {
                "the input could end here".into()
            } else if grammar.nonterminals[grammar.head(self.items[side].production)].is_action {
                "this action could run now".into()
            } else {
                format!("{} could end with this", rule(side))
            }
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
        let mut error = Diagnostic::error(Code::Conflict, spans[0], message + &verdict);
        error = match labels {
            [one, other] if spans[0] != spans[1] => error.here(one).with_label(spans[1], other),
            [one, _] if self.kind == Kind::ShiftReduce => {
                error.here(format!("{one}, or go on with {lookahead}"))
            }
            [one, _] if self.kind == Kind::ReduceReduce => error.here(format!("{one}, in two ways")),
            [one, _] => error.here(one),
        };
        let alternatives =
            self.items.iter().flat_map(|item| &grammar.productions[item.production].alternatives);
        let mut inlined: Vec<Span> =
            alternatives.map(|&alternative| grammar.alternatives[alternative].span).collect();
        inlined.retain(|span| {
            spans.iter().all(|own| span.start() < own.start() || span.end() > own.end())
                && !self.others.contains(span)
        });
        inlined.sort();
        inlined.dedup();
        let inlined = inlined.into_iter().take(2).map(|span| (span, "inlined into it"));
        let others = self.others.iter().take(MOST_LABELS).map(|&span| (span, "the same cause"));
        let mut uses: Vec<Span> = self
            .items
            .iter()
            .filter_map(|item| grammar.nonterminals[grammar.head(item.production)].used_at)
            .collect();
        uses.dedup();
        let uses = uses.into_iter().map(|span| (span, "the macro is used here"));
        inlined.chain(others).chain(uses).fold(error, |error, (span, label)| error.with_label(span, label))
    }

    fn illustration(&self, grammar: &Grammar, examples: &[Example; 2]) -> Vec<String> {
        let choices = self.choices(grammar).map(|choice| choice + ":");
        let width =
            choices.iter().map(|choice| choice.chars().count()).max().unwrap_or(0).max("example:".len());
        let line = |title: &str, text: &str| format!("{title:width$} {}", clip(text, LONGEST_LINE));
        let pointed = |example: &Example| {
            let sentence: Vec<String> =
                example.sentence().into_iter().map(|term| grammar.typed(term)).collect();
            let (before, after) = sentence.split_at(example.point());
            format!("{} • {}", clip_start(&before.join(" "), LONGEST_LINE / 2), after.join(" "))
                .trim()
                .to_owned()
        };
        if !self.is_ambiguous() {
            let lines = [0, 1].map(|side| line(&choices[side], &pointed(&examples[side])));
            return lines.into_iter().chain(self.difference(grammar, examples)).collect();
        }
        let trees = |is_terse| examples.each_ref().map(|example| example.bracketed(grammar, is_terse));
        let trees = Some(trees(true)).filter(|[one, other]| one != other).unwrap_or_else(|| trees(false));
        vec![
            line("example:", &pointed(&examples[0])),
            line(&choices[0], &trees[0]),
            line(&choices[1], &trees[1]),
        ]
    }

    /// What tells two sentences apart.
    fn difference(&self, grammar: &Grammar, examples: &[Example; 2]) -> Option<String> {
        let [one, other] =
            examples.each_ref().map(|example| [example.sentence(), vec![grammar.end()]].concat());
        let at = one.iter().zip(&other).position(|(left, right)| left != right)?;
        let rivals = format!("{} against {}", grammar.term_words(one[at]), grammar.term_words(other[at]));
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
    fn extent(&self, grammar: &Grammar) -> Option<String> {
        let mut terms: Vec<String> =
            self.terms[1..].iter().take(MOST_TERMS).map(|&term| grammar.term_words(term)).collect();
        terms.extend(
            (self.terms.len() > MOST_TERMS + 1)
                .then(|| format!("{} more", self.terms.len() - MOST_TERMS - 1)),
        );
        let on = (!terms.is_empty()).then(|| format!("on {}", join_words(&terms, "and")));
        let unshown = (self.others.len() > MOST_LABELS)
            .then(|| format!("in {}", count(self.others.len() - MOST_LABELS, "more alternative")));
        let parts: Vec<String> = on.into_iter().chain(unshown).collect();
        (!parts.is_empty()).then(|| format!("the same happens {}", parts.join(", and ")))
    }
}
