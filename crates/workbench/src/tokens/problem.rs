//! What can be wrong with a grammar's tokens, and how each problem reads.

use std::mem::{Discriminant, discriminant};

use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{join_words, quote};

use super::explanation::{Priority, shown};
use crate::model::error::GrammarError;
use crate::trials::Problem;

const MAX_WINNERS_SHOWN: usize = 3;

#[derive(Clone, Debug)]
pub(crate) enum TokenProblem {
    Overlap(Overlap),
    Shadowed(Shadowed),
    /// The automaton that would rule out overlaps passes a limit.
    TooLarge(GrammarError),
}

/// A token rule that is part of a problem.
#[derive(Clone, Debug)]
pub(super) struct Named {
    pub(super) name: String,
    pub(super) span: Span,
    /// False for LALRPOP's own skipping of white space.
    pub(super) is_written: bool,
}

/// Two rules of one priority that match the same text.
#[derive(Clone, Debug)]
pub(crate) struct Overlap {
    /// In source order.
    pub(super) rules: [Named; 2],
    /// `None` if only LALRPOP sees an overlap.
    pub(super) example: Option<String>,
    /// Whether LALRPOP sees it, and so refuses the grammar.
    pub(super) is_refused: bool,
    /// For each rule, the edits that give it a lower priority.
    pub(super) demotions: [Vec<Edit>; 2],
}

/// A rule that loses every text that it matches.
#[derive(Clone, Debug)]
pub(crate) struct Shadowed {
    pub(super) rule: Named,
    /// The first of them takes `example`, and `priority` says why.
    pub(super) winners: Vec<Named>,
    pub(super) example: String,
    pub(super) priority: Priority,
    pub(super) remedy: Option<Remedy>,
}

#[derive(Clone, Debug)]
pub(super) enum Remedy {
    StopSkippingLineEnds(Edit),
    Promote(Vec<Edit>),
    /// The notation has no priorities but the order of its patterns.
    Reorder,
}

impl TokenProblem {
    pub(crate) fn is_error(&self) -> bool {
        matches!(self, Self::Overlap(Overlap { is_refused: true, .. }) | Self::TooLarge(_))
    }
}

impl Problem for TokenProblem {
    /// With the text of an overlap, or the names of the winners, since one token can have several problems.
    type Kind = (Discriminant<Self>, Vec<String>);

    fn kind(&self) -> Self::Kind {
        let detail = match self {
            Self::Overlap(overlap) => Vec::from_iter(overlap.example.clone()),
            Self::Shadowed(shadowed) => shadowed.winners.iter().map(|winner| winner.name.clone()).collect(),
            Self::TooLarge(_) => Vec::new(),
        };
        (discriminant(self), detail)
    }

    fn span(&self) -> Span {
        match self {
            Self::Overlap(overlap) => overlap.rules[1].span,
            Self::Shadowed(shadowed) => shadowed.rule.span,
            Self::TooLarge(limit) => limit.span(),
        }
    }

    fn is_serious(&self) -> bool {
        self.is_error() || matches!(self, Self::Shadowed(_))
    }

    fn explain(&self, source: &Source) -> Explanation {
        match self {
            Self::Overlap(overlap) => overlap.explain(),
            Self::Shadowed(shadowed) => shadowed.explain(),
            Self::TooLarge(limit) => limit.explain(source),
        }
    }
}

impl Named {
    fn words(&self) -> String {
        if self.is_written { quote(&self.name) } else { self.name.clone() }
    }
}

impl Overlap {
    fn explain(&self) -> Explanation {
        let [first, second] = &self.rules;
        let message = match self.example.as_deref() {
            Some("") => "two tokens of one priority both match the empty text".to_owned(),
            Some(text) => format!("two tokens of one priority both match {}", shown(text)),
            None => "LALRPOP takes these two tokens to overlap, since it reads a character beyond ASCII as several".to_owned(),
        };
        let labels = if self.example.is_some() {
            ["this matches it", "and so does this"]
        } else {
            ["this one", "and this"]
        };
        let report = if self.is_refused { Diagnostic::error } else { Diagnostic::warning };
        let diagnostic = report(Code::TokenOverlap, second.span, message)
            .with_label(first.span, labels[0])
            .here(labels[1]);
        // The earlier wins, unless the trial finds that it would hide the other altogether.
        Explanation::from(diagnostic)
            .propose(format!("let {} win", first.words()), self.demotions[1].clone())
            .propose(format!("let {} win", second.words()), self.demotions[0].clone())
            .or_else("narrow one of them, or say which wins by putting it in an earlier block of `match { … } else { … }`")
    }
}

impl Shadowed {
    fn explain(&self) -> Explanation {
        let winners = || self.winners.iter().take(MAX_WINNERS_SHOWN);
        let mut names: Vec<String> = winners().map(Named::words).collect();
        if self.winners.len() > MAX_WINNERS_SHOWN {
            names.push("others".to_owned());
        }
        let message = format!(
            "the token {} can never win: {} takes all that it matches",
            self.rule.words(),
            join_words(&names, "or")
        );
        let mut warning =
            Diagnostic::warning(Code::TokenShadowed, self.rule.span, message).here("never lexed");
        for winner in winners().filter(|winner| winner.is_written) {
            warning = warning.with_label(winner.span, "this wins");
        }
        let why = format!("both match {}, and {}", shown(&self.example), self.priority.words());
        let explanation = Explanation::from(warning.with_help(why));
        match self.remedy.clone() {
            Some(Remedy::StopSkippingLineEnds(edit)) => {
                explanation.propose("skip only the other white space", [edit])
            }
            Some(Remedy::Promote(edits)) => explanation.propose("put it in an earlier block", edits),
            Some(Remedy::Reorder) => explanation.or_else("a narrower pattern goes before a wider one"),
            None => explanation,
        }
    }
}
