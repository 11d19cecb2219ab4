//! Which of a grammar's alternatives have been used.

use index_vec::{IndexVec, index_vec};

use crate::analysis::routes::{self, Routes};
use crate::analysis::{Augmented, RECOVERY_LENGTH};
use crate::model::grammar::{AltId, ProdId};

/// Whether a production can be part of a sentence that holds no `!`.
pub(crate) fn is_usable(grammar: &Augmented, contexts: &Routes, production: ProdId) -> bool {
    let is_reached = contexts[grammar.head(production)].is_some_and(|(around, _)| around < RECOVERY_LENGTH);
    is_reached && grammar.shortest.length(grammar.body(production)) < RECOVERY_LENGTH
}

pub struct Coverage<'a> {
    grammar: &'a Augmented,
    /// `None` for an alternative that no sentence can use.
    is_used: IndexVec<AltId, Option<bool>>,
}

impl<'a> Coverage<'a> {
    pub fn new(grammar: &'a Augmented) -> Self {
        let contexts = routes::contexts(grammar);
        let mut is_used = index_vec![None; grammar.alternatives.len()];
        for production in
            grammar.productions.indices().filter(|&production| is_usable(grammar, &contexts, production))
        {
            grammar.productions[production]
                .alternatives
                .iter()
                .for_each(|&alternative| is_used[alternative] = Some(false));
        }
        Self { grammar, is_used }
    }

    pub fn record(&mut self, production: ProdId) {
        self.grammar.productions[production]
            .alternatives
            .iter()
            .for_each(|&alternative| self.is_used[alternative] = Some(true));
    }

    pub(crate) fn would_grow(&self, production: ProdId) -> bool {
        self.grammar.productions[production]
            .alternatives
            .iter()
            .any(|&alternative| self.is_used[alternative] == Some(false))
    }

    pub fn total(&self) -> usize {
        self.is_used.iter().flatten().count()
    }

    /// In the order of the file.
    pub fn unused(&self) -> Vec<AltId> {
        let mut unused: Vec<AltId> =
            self.is_used.indices().filter(|&alternative| self.is_used[alternative] == Some(false)).collect();
        unused.sort_by_key(|&alternative| self.grammar.alternatives[alternative].span);
        unused
    }
}
