//! Marker nonterminals. An LR parser can act only when it reduces, so a block inside a body moves to the
//! empty rule of a new symbol that stands in its place.

mod conflicts;
mod rewrite;

use super::{Attribution, Rule};
use crate::model::grammar::ProdId;

/// The blocks after the first `place` symbols of a production.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Marker {
    production: ProdId,
    place: usize,
}

impl Rule {
    /// A copy needs no marker, since its value is on the stack already; and a predicate can wait.
    fn needs_marker(&self) -> bool {
        self.is_print() || (self.target().is_some() && !self.is_copy())
    }
}

impl Attribution<'_> {
    /// In the order of the text.
    fn markers(&self) -> Vec<Marker> {
        let moved = self
            .rules()
            .filter(|&(production, rule)| self.is_embedded(production, rule) && rule.needs_marker());
        let mut markers: Vec<Marker> =
            moved.map(|(production, rule)| Marker { production, place: rule.place }).collect();
        markers.dedup();
        markers
    }

    /// The rules that move to the marker's own production.
    fn rules_of(&self, marker: Marker) -> impl Iterator<Item = &Rule> + Clone {
        self.semantics[marker.production].rules_at(marker.place).iter().filter(|rule| rule.needs_marker())
    }

    /// Whether an LR parser could evaluate it as it stands, on a stack of synthesized values.
    pub fn is_bottom_up(&self) -> bool {
        let is_in_time = |(production, rule): (ProdId, &Rule)| match rule.inherited_target() {
            Some(target) => rule.is_copy() && self.is_on_the_left(production, rule.reads[0], target),
            None => !(rule.is_print() && self.is_embedded(production, rule)),
        };
        self.rules().all(is_in_time)
    }
}
