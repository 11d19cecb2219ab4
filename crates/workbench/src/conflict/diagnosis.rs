//! What was found out about one cause of conflicts, before it is put into words.

use std::collections::BTreeSet;

use calc_lr_base::source::Span;

use super::causes::Kind;
use super::example::Example;
use super::remedy::Remedy;
use crate::analysis::lr::Item;
use crate::model::grammar::{Grammar, TermId};

pub(super) struct Diagnosis {
    pub(super) kind: Kind,
    /// The first of the terminals on which it occurs is the one in the examples.
    pub(super) terms: Vec<TermId>,
    pub(super) items: [Item; 2],
    /// Other alternatives that share the cause.
    pub(super) others: Vec<Span>,
    pub(super) examples: Option<[Example; 2]>,
    pub(super) remedy: Option<Remedy>,
}

impl Diagnosis {
    pub(super) fn identity(&self, grammar: &Grammar) -> (Kind, Span) {
        (self.kind, grammar.productions[self.items[0].production].span)
    }

    /// The side, if either, that reduces the empty rule of a mid-rule action.
    pub(super) fn mid_rule_action(&self, grammar: &Grammar) -> Option<usize> {
        self.items.iter().position(|item| grammar.nonterminals[grammar.head(item.production)].is_action)
    }

    /// Whether the two turn out to have one cause: the same inlining mends both, or they show the same trees.
    pub(super) fn is_mended_with(&self, other: &Self) -> bool {
        let trees = |conflict: &Self| {
            conflict
                .examples
                .as_ref()
                .map(|examples| BTreeSet::from(examples.each_ref().map(Example::derivation)))
        };
        match (&self.remedy, &other.remedy) {
            (Some(Remedy::Inline(one)), Some(Remedy::Inline(other))) => one == other,
            _ => self.is_ambiguous() && trees(self) == trees(other),
        }
    }

    /// True only for two different trees of one sentence.
    pub(super) fn is_ambiguous(&self) -> bool {
        self.examples.as_ref().is_some_and(|[one, other]| {
            one.sentence() == other.sentence() && one.derivation() != other.derivation()
        })
    }
}
