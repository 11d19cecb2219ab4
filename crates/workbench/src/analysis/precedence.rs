//! Resolves one state's shift/reduce conflicts by precedence, exactly as Bison does.

use std::cmp::Ordering;

use super::lr::{Item, State};
use crate::model::grammar::{Grammar, TermId};
use crate::model::precedence::Associativity;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Winner {
    Shift,
    Reduce,
    /// `%nonassoc`: the token is an error there.
    Neither,
}

/// Who wins between the reduction of `item` and the shift of `term`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Resolution {
    pub(crate) term: TermId,
    pub(crate) item: Item,
    pub(crate) winner: Winner,
}

/// Sorted by token, and then by production.
#[derive(Default)]
pub(crate) struct Resolutions(Vec<Resolution>);

impl Resolutions {
    /// `reduces_on` says whether a complete item has a token among its lookaheads.
    pub(super) fn new(grammar: &Grammar, state: &State, reduces_on: impl Fn(Item, TermId) -> bool) -> Self {
        let precedence = &grammar.precedence;
        let level_of = |item: Item| precedence.level_of(grammar.ruling_token(item.production)?);
        let mut reductions: Vec<_> =
            state.complete.iter().filter_map(|&item| Some((item, level_of(item)?))).collect();
        if reductions.is_empty() {
            return Self::default();
        }
        reductions.sort();
        let mut resolutions = Vec::new();
        for term in state.shifted() {
            let Some(level) = precedence.level_of(term) else { continue };
            for &(item, own) in reductions.iter().filter(|&&(item, _)| reduces_on(item, term)) {
                let winner = match (own.cmp(&level), precedence.levels[level].associativity) {
                    (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Winner::Shift,
                    (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Winner::Reduce,
                    (Ordering::Equal, Associativity::Nonassoc) => Winner::Neither,
                    (Ordering::Equal, Associativity::Unspecified) => continue,
                };
                resolutions.push(Resolution { term, item, winner });
                // Once the shift is gone, later reductions are not compared with it.
                if winner != Winner::Shift {
                    break;
                }
            }
        }

        Self(resolutions)
    }

    pub(crate) fn all(&self) -> &[Resolution] {
        &self.0
    }

    fn on(&self, term: TermId) -> impl Iterator<Item = &Resolution> {
        self.0[self.0.partition_point(|resolution| resolution.term < term)..]
            .iter()
            .take_while(move |resolution| resolution.term == term)
    }

    pub(super) fn allows_shift(&self, term: TermId) -> bool {
        self.on(term).all(|resolution| resolution.winner == Winner::Shift)
    }

    pub(super) fn allows_reduction(&self, item: Item, term: TermId) -> bool {
        self.on(term).all(|resolution| resolution.item != item || resolution.winner == Winner::Reduce)
    }

    pub(super) fn is_error(&self, term: TermId) -> bool {
        self.on(term).any(|resolution| resolution.winner == Winner::Neither)
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::testing::{analyse, state_after};
    use crate::analysis::{Action, Table};
    use crate::model::method::Method;
    use crate::read::testing::terms;

    /// What is left in the cell for `lookahead`, after the symbols of `path`.
    fn cell(text: &str, path: &str, lookahead: &str) -> String {
        let analysis = analyse(text);
        let table = Table::new(&analysis, Method::Lalr1);
        let state =
            table.states().find(|&state| table.core_id(state) == state_after(&analysis, path)).unwrap();
        let actions = table.actions(state, terms(&analysis.grammar, lookahead)[0]);
        Vec::from_iter(actions.map(|action| if let Action::Shift(_) = action { "shift" } else { "reduce" }))
            .join("/")
    }

    #[test]
    fn a_later_level_binds_tighter() {
        let text = "%left +\n%left *\nE -> E + E | E * E | id";
        assert_eq!(cell(text, "E + E", "*"), "shift");
        assert_eq!(cell(text, "E * E", "+"), "reduce");
    }

    #[test]
    fn associativity_decides_within_a_level() {
        for (directive, expected) in
            [("left", "reduce"), ("right", "shift"), ("nonassoc", ""), ("precedence", "shift/reduce")]
        {
            assert_eq!(
                cell(&format!("%{directive} +\nE -> E + E | id"), "E + E", "+"),
                expected,
                "{directive}"
            );
        }
    }

    #[test]
    fn a_production_has_the_level_of_its_prec_or_else_of_its_last_terminal() {
        let text = "%left -\n%left *\n%left neg\nE -> E - E | E * E | - E %prec neg | E - * E | id";
        assert_eq!(cell(text, "- E", "*"), "reduce");
        assert_eq!(cell(text, "E - * E", "*"), "reduce");
    }

    #[test]
    fn a_conflict_stays_unless_both_sides_have_a_level() {
        let text = "%left +\nE -> E + E | E * E | id";
        assert_eq!(cell(text, "E + E", "*"), "shift/reduce");
        assert_eq!(cell(text, "E * E", "+"), "shift/reduce");
    }
}
