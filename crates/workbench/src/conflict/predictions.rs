//! The conflicts of an LL(1) table.

use super::diagnosis::{Diagnosis, Kind, Trouble};
use crate::analysis::classes::Clash;
use crate::analysis::ll;
use crate::analysis::lr::{Item, StateId};
use crate::analysis::sets::{Rooted, members};
use crate::model::grammar::{NontermId, ProdId};

/// One for each left-recursive group, and for each other nonterminal.
pub(super) fn predictions(grammar: &Rooted) -> Vec<Diagnosis> {
    let conflict = |kind, term, productions: [ProdId; 2], trouble| {
        let items = productions.map(|production| Item::new(production, 0));
        let clash = Clash { state: StateId::new(0), term, items };
        Diagnosis { trouble: Some(trouble), ..Diagnosis::new(kind, clash, vec![clash]) }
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
        let clash = group.iter().find_map(|&head| ll::first_clash(grammar, head));
        let term = members(&grammar.first[group[0]]).next().unwrap_or(grammar.end());
        let (term, mut productions) = clash.unwrap_or((term, [looping; 2]));
        productions.sort_by_key(|production| !recurses(production));
        found.push(conflict(Kind::LeftRecursion, term, productions, Trouble::LeftRecursion));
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
        let trouble = if one.first() == other.first() {
            Trouble::CommonBeginning
        } else {
            Trouble::HiddenCommonBeginning
        };
        found.push(conflict(kind, term, productions, trouble));
    }
    found.sort_by_key(|conflict| conflict.items[0]);
    found
}
