//! What precedence decides in one state, exactly as Bison does.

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

/// A reduction against the shift of a token.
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
        let ranked =
            |&item: &Item| Some((item, precedence.level_of(grammar.ruling_token(item.production)?)?));
        let mut reductions: Vec<_> = state.complete.iter().filter_map(ranked).collect();
        reductions.sort();
        let shifted = state.transitions().map_while(|transition| transition.0.term());
        let mut rulings = Vec::new();
        for term in shifted.take_while(|_| !reductions.is_empty()) {
            let Some(level) = precedence.level_of(term) else { continue };
            for &(item, own) in reductions.iter().filter(|reduction| reduces_on(reduction.0, term)) {
                let winner = match (own.cmp(&level), precedence.levels[level].associativity) {
                    (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Winner::Shift,
                    (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Winner::Reduce,
                    (Ordering::Equal, Associativity::Nonassoc) => Winner::Neither,
                    (Ordering::Equal, Associativity::Unspecified) => continue,
                };
                rulings.push(Resolution { term, item, winner });
                // Once the shift is gone, later reductions are not compared with it.
                if winner != Winner::Shift {
                    break;
                }
            }
        }
        rulings.sort_by_key(|ruling| ruling.term);
        Self(rulings)
    }

    pub(crate) fn all(&self) -> &[Resolution] {
        &self.0
    }

    fn on(&self, term: TermId) -> impl Iterator<Item = &Resolution> {
        self.0[self.0.partition_point(|ruling| ruling.term < term)..]
            .iter()
            .take_while(move |ruling| ruling.term == term)
    }

    pub(super) fn allows_shift(&self, term: TermId) -> bool {
        self.on(term).all(|ruling| ruling.winner == Winner::Shift)
    }

    pub(super) fn allows_reduction(&self, item: Item, term: TermId) -> bool {
        self.on(term).all(|ruling| ruling.item != item || ruling.winner == Winner::Reduce)
    }

    pub(super) fn is_error(&self, term: TermId) -> bool {
        self.on(term).any(|ruling| ruling.winner == Winner::Neither)
    }
}
