//! Which markers would cost the grammar an LR conflict.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::text::quote;
use indexmap::IndexMap;

use super::Marker;
use crate::analysis::{Action, Analysis, Augmented, Table};
use crate::attribute::Attribution;
use crate::limits::TooLarge;
use crate::model::grammar::{Grammar, Nonterminal, Production, Symbol, TermId};
use crate::model::method::Method;

impl Attribution<'_> {
    /// A warning for each marker that would be in a conflict. `rooted` is the grammar without markers.
    pub fn marker_conflicts(&self, rooted: &Augmented) -> Result<Vec<Diagnostic>, TooLarge> {
        let markers = self.markers();
        if markers.is_empty() {
            return Ok(Vec::new());
        }
        let analysis = Analysis::new(&self.with_markers(&markers), rooted.start)?;
        if analysis.is_conflict_free(Method::Lr1)? {
            return Ok(Vec::new());
        }
        let (table, mut contested) = (Table::complete(&analysis, Method::Lalr1)?, IndexMap::new());
        // The markers' productions follow the grammar's own.
        let marker_of = |action| match action {
            Action::Reduce(production) => production.index().checked_sub(self.grammar.productions.len()),
            _ => None,
        };
        for state in table.states() {
            if !table.core(state).complete.is_empty() {
                for term in self
                    .grammar
                    .terminals
                    .indices()
                    .filter(|&term| table.actions(state, term).nth(1).is_some())
                {
                    table
                        .actions(state, term)
                        .filter_map(marker_of)
                        .for_each(|marker| _ = contested.entry(marker).or_insert(term));
                }
            }
        }
        contested.sort_keys();
        Ok(contested
            .into_iter()
            .filter_map(|(marker, term)| self.warning(*markers.get(marker)?, term, rooted))
            .collect())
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

    fn warning(&self, marker: Marker, lookahead: TermId, rooted: &Augmented) -> Option<Diagnostic> {
        let mut rules = self.rules_of(marker).map(|rule| rule.extent);
        let first = rules.next()?;
        let span = first.to(rules.last().unwrap_or(first));
        let is_first = rooted.is_nullable(&self.grammar.body(marker.production)[..marker.place]);
        let label = format!(
            "before {}, the parser cannot yet tell whether this is {}",
            self.grammar.term_words(lookahead),
            quote(&self.grammar.show(marker.production, None))
        );
        let message = format!(
            "a marker for this block would make an LR conflict, because it stands in {}",
            if is_first { "a left corner" } else { "the left corner, which other alternatives share" }
        );
        Some(Diagnostic::warning(Code::Conflict, span, message).here(label).with_help(
            "`grammar eval` runs it on the finished tree; to act during the parse, a block must follow what tells its alternative from the others",
        ))
    }
}
