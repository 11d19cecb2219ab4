//! The conflicts of an LL(1) table.

use super::diagnosis::{Cause, Diagnosis, Kind};
use crate::analysis::ll;
use crate::analysis::{Augmented, Item, ItemConflict, StateId, members};
use crate::model::grammar::{NontermId, ProdId};

/// One for each left-recursive group, and for each other nonterminal.
pub(super) fn predictions(grammar: &Augmented) -> Vec<Diagnosis> {
    let diagnosis = |kind, term, productions: [ProdId; 2], trouble| {
        let items = productions.map(|production| Item::new(production, 0));
        let conflict = ItemConflict { state: StateId::new(0), term, items };
        Diagnosis { trouble: Some(trouble), ..Diagnosis::new(kind, conflict, vec![conflict]) }
    };
    let groups = ll::left_recursive_groups(grammar);
    let recursive: foldhash::HashSet<NontermId> = groups.iter().flatten().copied().collect();
    let mut found = Vec::new();
    for group in &groups {
        let recurses = |&production: &ProdId| {
            let edge = grammar.shortest.left_edge(grammar.body(production)).iter();
            edge.filter_map(|symbol| symbol.nonterm()).any(|corner| group.binary_search(&corner).is_ok())
        };
        let Some(looping) = grammar.productions_of(group[0]).find(recurses) else { continue };
        let conflict = group.iter().find_map(|&head| ll::first_clash(grammar, head));
        let term = members(&grammar.first[group[0]]).next().unwrap_or(grammar.end());
        let (term, mut productions) = conflict.unwrap_or((term, [looping; 2]));
        productions.sort_by_key(|production| !recurses(production));
        found.push(diagnosis(Kind::LeftRecursion, term, productions, Cause::LeftRecursion));
    }
    for head in
        grammar.nonterminals.indices().filter(|head| grammar.has_ll_row[*head] && !recursive.contains(head))
    {
        let Some((term, productions)) = ll::first_clash(grammar, head) else { continue };
        let [one, other] = productions.map(|production| grammar.body(production));
        let kind = if grammar.can_begin(one, term) && grammar.can_begin(other, term) {
            Kind::FirstFirst
        } else {
            Kind::FirstFollow
        };
        let trouble =
            if one.first() == other.first() { Cause::CommonBeginning } else { Cause::HiddenCommonBeginning };
        found.push(diagnosis(kind, term, productions, trouble));
    }
    found.sort_by_key(|conflict| conflict.items[0]);
    found
}
