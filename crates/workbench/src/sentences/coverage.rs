//! Which of a grammar's alternatives have been used.

use index_vec::{IndexVec, index_vec};

use crate::analysis::routes::{self, Routes};
use crate::analysis::{Augmented, RECOVERY_LENGTH};
use crate::model::grammar::{AltId, ProdId};

/// Whether a production can be part of a sentence that holds no `!`.
pub fn is_usable(grammar: &Augmented, contexts: &Routes, production: ProdId) -> bool {
    let is_reached = contexts[grammar.head(production)].is_some_and(|(around, _)| around < RECOVERY_LENGTH);
    is_reached && grammar.shortest.length(grammar.body(production)) < RECOVERY_LENGTH
}

pub struct Coverage<'a> {
    grammar: &'a Augmented,
    usage: IndexVec<AltId, Usage>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    /// No sentence can use it, so it does not count.
    Unusable,
    Unused,
    Used,
}

impl<'a> Coverage<'a> {
    pub fn new(grammar: &'a Augmented) -> Self {
        let contexts = routes::contexts(grammar);
        let mut coverage = Self { grammar, usage: index_vec![Usage::Unusable; grammar.alternatives.len()] };
        for production in grammar.productions.indices() {
            if is_usable(grammar, &contexts, production) {
                coverage.mark(production, Usage::Unused);
            }
        }
        coverage
    }

    /// After inlining, one production can stand for several alternatives.
    fn mark(&mut self, production: ProdId, usage: Usage) {
        for &alternative in &self.grammar.productions[production].alternatives {
            self.usage[alternative] = usage;
        }
    }

    pub fn record(&mut self, productions: impl IntoIterator<Item = ProdId>) {
        for production in productions {
            self.mark(production, Usage::Used);
        }
    }

    pub fn would_grow(&self, production: ProdId) -> bool {
        let alternatives = &self.grammar.productions[production].alternatives;
        alternatives.iter().any(|&alternative| self.usage[alternative] == Usage::Unused)
    }

    pub fn used(&self) -> usize {
        self.usage.iter().filter(|&&usage| usage == Usage::Used).count()
    }

    pub fn total(&self) -> usize {
        self.usage.iter().filter(|&&usage| usage != Usage::Unusable).count()
    }

    pub fn percent(&self) -> f64 {
        match self.total() {
            0 => 100.0,
            total => 100.0 * self.used() as f64 / total as f64,
        }
    }

    /// In the order of the file.
    pub fn unused(&self) -> Vec<AltId> {
        let mut unused: Vec<AltId> =
            self.usage.indices().filter(|&alternative| self.usage[alternative] == Usage::Unused).collect();
        unused.sort_by_key(|&alternative| self.grammar.alternatives[alternative].span);
        unused
    }
}
