//! The conflicts of an LL(1) table.

use foldhash::HashSet;

use super::problem::{Cause, ConflictProblem, Kind};
use crate::analysis::{Augmented, Item, ItemConflict, StateId, ll, members};
use crate::model::grammar::{NontermId, ProdId, TermId};

/// One for each left-recursive group, and one for each other nonterminal that has a conflict.
pub(super) fn find(grammar: &Augmented) -> Vec<ConflictProblem> {
    let groups = ll::left_recursive_groups(grammar);
    let recursive: HashSet<&NontermId> = groups.iter().flatten().collect();
    let others =
        grammar.nonterminals.indices().filter(|head| grammar.has_ll_row[*head] && !recursive.contains(head));
    let mut found: Vec<_> = groups.iter().filter_map(|group| left_recursion(grammar, group)).collect();
    found.extend(others.filter_map(|head| shared_cell(grammar, head)));
    found.sort_by_key(|problem| problem.items[0]);
    found
}

fn left_recursion(grammar: &Augmented, group: &[NontermId]) -> Option<ConflictProblem> {
    let recurses = |&production: &ProdId| {
        let edge = grammar.shortest.left_edge(grammar.body(production)).iter();
        edge.filter_map(|symbol| symbol.nonterm()).any(|corner| group.binary_search(&corner).is_ok())
    };
    let recursive = grammar.productions_of(group[0]).find(recurses)?;
    // An unproductive rule is left-recursive with no conflict in any cell.
    let (term, mut productions) =
        group.iter().find_map(|&head| ll::first_conflict(grammar, head)).unwrap_or_else(|| {
            (members(&grammar.first[group[0]]).next().unwrap_or(grammar.end()), [recursive; 2])
        });
    productions.sort_by_key(|production| !recurses(production));
    Some(problem(Kind::LeftRecursion, term, productions, Cause::LeftRecursion))
}

fn shared_cell(grammar: &Augmented, head: NontermId) -> Option<ConflictProblem> {
    let (term, productions) = ll::first_conflict(grammar, head)?;
    let [one, other] = productions.map(|production| grammar.body(production));
    let both_begin = grammar.can_begin(one, term) && grammar.can_begin(other, term);
    let kind = if both_begin { Kind::FirstFirst } else { Kind::FirstFollow };
    let cause =
        if one.first() == other.first() { Cause::CommonBeginning } else { Cause::HiddenCommonBeginning };
    Some(problem(kind, term, productions, cause))
}

fn problem(kind: Kind, term: TermId, productions: [ProdId; 2], cause: Cause) -> ConflictProblem {
    let items = productions.map(|production| Item::new(production, 0));
    // An LL(1) table has no states.
    let conflict = ItemConflict { state: StateId::new(0), term, items };
    ConflictProblem { cause: Some(cause), ..ConflictProblem::new(kind, conflict, vec![conflict]) }
}
