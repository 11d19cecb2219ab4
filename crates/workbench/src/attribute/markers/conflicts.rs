//! Which markers would cost the grammar an LR conflict.

use std::collections::BTreeMap;

use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::source::Source;

use super::Marker;
use crate::analysis::{Action, Analysis, Augmented, Table};
use crate::attribute::Attribution;
use crate::attribute::problem::{AttributeProblem, ProblemKind};
use crate::limits::TooLarge;
use crate::model::grammar::{Grammar, Nonterminal, Production, Symbol, TermId};
use crate::model::method::Method;

impl Attribution<'_> {
    /// A warning for each marker that would be in a conflict. `augmented` is the grammar without markers.
    pub fn marker_conflicts(
        &self,
        augmented: &Augmented,
        source: &Source,
    ) -> Result<Vec<Diagnostic>, TooLarge> {
        let markers = self.markers();
        if markers.is_empty() {
            return Ok(Vec::new());
        }
        let analysis = Analysis::new(&self.with_markers(&markers), augmented.start)?;
        if analysis.is_conflict_free(Method::Lr1)? {
            return Ok(Vec::new());
        }
        let table = Table::complete(&analysis, Method::Lalr1)?;
        // The markers' productions follow the grammar's own.
        let marker_of = |action| match action {
            Action::Reduce(production) => production.index().checked_sub(self.grammar.productions.len()),
            _ => None,
        };
        // For each marker, the first lookahead on which it conflicts.
        let mut lookaheads = BTreeMap::new();
        for state in table.states() {
            for term in table.conflicts(state) {
                for marker in table.actions(state, term).filter_map(marker_of) {
                    lookaheads.entry(marker).or_insert(term);
                }
            }
        }
        let problems = lookaheads
            .into_iter()
            .filter_map(|(marker, term)| self.marker_conflict(*markers.get(marker)?, term, augmented));
        Ok(problems.map(|problem| problem.diagnostic(source)).collect())
    }

    fn with_markers(&self, markers: &[Marker]) -> Grammar {
        let mut grammar = self.grammar.clone();
        let mut heads = Vec::new();
        for (number, marker) in markers.iter().enumerate() {
            let span = grammar.productions[marker.production].span;
            let head = grammar.nonterminals.push(Nonterminal {
                name: format!("marker {number}"),
                span,
                ..Nonterminal::default()
            });
            grammar.add_production(Production::new(head, Vec::new(), span));
            heads.push(head);
        }
        for (marker, head) in markers.iter().zip(heads).rev() {
            grammar.productions[marker.production].body.insert(marker.place, Symbol::Nonterm(head));
        }
        grammar
    }

    fn marker_conflict(
        &self,
        marker: Marker,
        lookahead: TermId,
        augmented: &Augmented,
    ) -> Option<AttributeProblem> {
        let span = self.rules_of(marker).map(|rule| rule.extent).reduce(|first, last| first.to(last))?;
        let conflict = ProblemKind::MarkerConflict {
            lookahead: self.grammar.term_words(lookahead),
            production: self.grammar.show(marker.production, None),
            is_first: augmented.is_nullable(&self.grammar.body(marker.production)[..marker.place]),
        };
        Some(conflict.at(span))
    }
}
