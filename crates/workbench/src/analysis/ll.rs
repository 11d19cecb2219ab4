//! The LL(1) table: which productions a terminal predicts.

use super::sets::{Augmented, members};
use crate::model::grammar::{NontermId, ProdId, TermId};

pub(crate) fn predicts(grammar: &Augmented, production: ProdId, term: TermId) -> bool {
    let body = grammar.body(production);
    grammar.can_begin(body, term) || (grammar.is_nullable(body) && grammar.can_follow_head(production, term))
}

/// The productions in one cell. More than one is a conflict.
pub(crate) fn cell(grammar: &Augmented, head: NontermId, term: TermId) -> impl Iterator<Item = ProdId> + '_ {
    grammar.productions_of(head).filter(move |&production| predicts(grammar, production, term))
}

/// The first two productions of `head` that share a cell, and that cell's terminal.
pub(crate) fn first_conflict(grammar: &Augmented, head: NontermId) -> Option<(TermId, [ProdId; 2])> {
    let mut taken = grammar.empty_set();
    let mut own = grammar.empty_set();
    for production in grammar.productions_of(head) {
        own.clear();
        if grammar.add_first(grammar.body(production), &mut own) {
            own.union_with(&grammar.follow[head]);
        }
        if let Some(term) = members(&own).find(|term| taken.contains(term.index())) {
            return Some((term, [cell(grammar, head, term).next()?, production]));
        }
        taken.union_with(&own);
    }
    None
}

/// The left-recursive groups that have rows in the table.
pub(crate) fn left_recursive_groups(grammar: &Augmented) -> Vec<Vec<NontermId>> {
    let groups = grammar.shortest.left_recursive_groups(grammar);
    groups.into_iter().filter(|group| grammar.has_ll_row[group[0]]).collect()
}

pub(crate) fn is_ll1(grammar: &Augmented) -> bool {
    let mut heads = grammar.nonterminals.indices().filter(|&head| grammar.has_ll_row[head]);
    heads.all(|head| first_conflict(grammar, head).is_none()) && left_recursive_groups(grammar).is_empty()
}
