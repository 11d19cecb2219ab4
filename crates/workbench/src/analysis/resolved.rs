//! A whole table once precedence has settled what it can: the conflicts that are left, counted as Bison
//! counts them, and the decisions that were made.

use foldhash::{HashMap, HashSet};
use index_vec::{IndexVec, index_vec};
use indexmap::IndexMap;

use super::classes::{Analysis, ItemConflict};
use super::lr::{Item, StateId};
use super::precedence::Winner;
use super::sets::{TermSet, members};
use super::table::{Action, Table};
use crate::limits::TooLarge;
use crate::model::grammar::{ProdId, Symbol, TermId};
use crate::model::method::Method;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Counts {
    pub(crate) states: usize,
    pub(crate) shift_reduce: usize,
    pub(crate) reduce_reduce: usize,
}

impl Counts {
    pub(crate) fn conflicts(self) -> [usize; 2] {
        [self.shift_reduce, self.reduce_reduce]
    }
}

impl std::ops::Add for Counts {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            states: self.states + other.states,
            shift_reduce: self.shift_reduce + other.shift_reduce,
            reduce_reduce: self.reduce_reduce + other.reduce_reduce,
        }
    }
}

/// Cells with conflicts, each by its state's kernel and its token.
#[derive(Debug, Default)]
pub(crate) struct CountedCells(HashSet<(Vec<Item>, TermId)>);

/// What precedence says of one production and one token. It is the same in every state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ResolvedConflict {
    /// In the first state that has it.
    pub(crate) conflict: ItemConflict,
    pub(crate) winner: Winner,
}

pub(crate) struct ResolvedTable<'a> {
    pub(crate) table: Table<'a>,
    /// The cells with more than one action.
    conflicts: Vec<(StateId, TermId)>,
    /// Whether the parser ever reduces by it, with the conflicts that are left settled by default.
    pub(crate) is_reduced: IndexVec<ProdId, bool>,
}

impl<'a> ResolvedTable<'a> {
    pub(crate) fn new(analysis: &'a Analysis, method: Method) -> Result<Self, TooLarge> {
        let (table, grammar) = (Table::complete(analysis, method)?, &analysis.grammar);
        let (mut conflicts, mut is_reduced) = (Vec::new(), index_vec![false; grammar.productions.len()]);
        let any = grammar.used_set();
        for state in table.states().filter(|&state| !table.core(state).complete.is_empty()) {
            let set = |item| table.reduced_on(state, item).unwrap_or(&any);
            let contested = contested(&table, state, set);
            for &item in &table.core(state).complete {
                is_reduced[item.production] |= !set(item).is_subset(&contested);
            }
            for term in members(&contested) {
                conflicts.extend(table.contenders(state, term).nth(1).map(|_| (state, term)));
                if let Some(Action::Reduce(production)) = table.action(state, term) {
                    is_reduced[production] = true;
                }
            }
        }
        Ok(Self { table, conflicts, is_reduced })
    }

    /// LALR(1), without the conflicts that only its merging of states makes. It stands in for LR(1).
    pub(crate) fn merged(analysis: &'a Analysis) -> Result<Self, TooLarge> {
        let (mut resolved, mut test) = (Self::new(analysis, Method::Lalr1)?, analysis.lr1_test());
        let mut real = Vec::new();
        for &cell in &resolved.conflicts {
            for conflict in resolved.clashes_in(cell) {
                conflict.items.iter().for_each(|item| resolved.is_reduced[item.production] = true);
                if conflict.items[1].next(&analysis.grammar).is_some()
                    || test.is_real(conflict.state, conflict.items, conflict.term)?
                {
                    real.push(cell);
                    break;
                }
            }
        }
        Ok(Self { conflicts: real, ..resolved })
    }

    pub(crate) fn is_conflict_free(&self) -> bool {
        self.conflicts.is_empty()
    }

    /// If `is_minimal`, the canonical states that share their items count as one. A conflict that is among `counted`,
    /// from another start symbol, is not counted again.
    pub(crate) fn counts(&self, is_minimal: bool, counted: &mut CountedCells) -> Counts {
        let identity = |state| if is_minimal { self.table.core_id(state) } else { state };
        // For each cell: whether it is a shift/reduce conflict, and how many reduce/reduce conflicts it holds.
        let mut cells: HashMap<(StateId, TermId), (bool, usize)> = HashMap::default();
        for &(state, term) in &self.conflicts {
            // Bison shifts the end of input where we accept.
            let (reductions, shifts): (Vec<_>, Vec<_>) =
                self.table.contenders(state, term).partition(|action| matches!(action, Action::Reduce(_)));
            let cell = cells.entry((identity(state), term)).or_default();
            *cell = (
                cell.0
                    || !shifts.is_empty() && !reductions.is_empty()
                    || shifts.len() > 1 && self.table.method == Method::Lr0,
                cell.1.max(reductions.len().saturating_sub(1)),
            );
        }
        let lr0 = &self.table.analysis.lr0;
        let key = |&(state, term): &(StateId, TermId)| {
            (lr0.states[if is_minimal { state } else { self.table.core_id(state) }].kernel.to_vec(), term)
        };
        // Each start symbol has its own accepting item, so a state that holds it is not shared.
        let is_shared = |key: &(Vec<Item>, TermId)| {
            key.0.iter().all(|item| item.production != self.table.analysis.grammar.accept)
        };
        cells.retain(|cell, _| !counted.0.contains(&key(cell)));
        counted.0.extend(cells.keys().map(key).filter(is_shared));
        Counts {
            states: self.table.states().map(identity).collect::<HashSet<_>>().len(),
            shift_reduce: cells.values().filter(|cell| cell.0).count(),
            reduce_reduce: cells.values().map(|cell| cell.1).sum(),
        }
    }

    /// Each pair of items that are still in conflict, by the states of the LR(0) automaton.
    pub(crate) fn item_conflicts(&self) -> impl Iterator<Item = ItemConflict> + '_ {
        self.conflicts.iter().flat_map(|&cell| self.clashes_in(cell))
    }

    fn clashes_in(&self, (row, term): (StateId, TermId)) -> impl Iterator<Item = ItemConflict> + use<> {
        let (grammar, lr0) = (&self.table.analysis.grammar, &self.table.analysis.lr0);
        let (state, mut reduced, mut shifted) = (self.table.core_id(row), Vec::new(), Vec::new());
        let complete = |production| Item::new(production, grammar.body(production).len());
        for action in self.table.contenders(row, term) {
            match action {
                Action::Shift(_) => shifted.extend(lr0.items_before(state, Symbol::Term(term))),
                Action::Reduce(production) => reduced.push(complete(production)),
                Action::Accept => reduced.push(complete(grammar.accept)),
            }
        }
        let rivals = [reduced.clone(), shifted].concat();
        reduced.into_iter().enumerate().flat_map(move |(index, item)| {
            rivals[index + 1..]
                .iter()
                .map(|&rival| ItemConflict { state, term, items: [item, rival] })
                .collect::<Vec<_>>()
        })
    }

    /// In the order of the productions, and then of the tokens.
    pub(crate) fn resolved_conflicts(&self) -> Vec<ResolvedConflict> {
        let mut found = IndexMap::<_, _, foldhash::fast::RandomState>::default();
        for row in self.table.states() {
            let state = self.table.core_id(row);
            for ruling in self.table.rulings(row).all() {
                let shift = self
                    .table
                    .analysis
                    .lr0
                    .items_before(state, Symbol::Term(ruling.term))
                    .max_by_key(|item| item.dot());
                let conflict = ItemConflict {
                    state,
                    term: ruling.term,
                    items: [ruling.item, shift.unwrap_or(ruling.item)],
                };
                found
                    .entry((ruling.item, ruling.term))
                    .or_insert(ResolvedConflict { conflict, winner: ruling.winner });
            }
        }
        found.sort_keys();
        found.into_values().collect()
    }
}

/// The tokens on which a state has more than one action before precedence.
fn contested<'s>(table: &Table, state: StateId, set: impl Fn(Item) -> &'s TermSet) -> TermSet {
    let (core, mut taken) = (table.core(state), table.analysis.grammar.empty_set());
    let mut contested = taken.clone();
    core.transitions()
        .map_while(|transition| transition.0.term())
        .for_each(|term| taken.insert(term.index()));
    for &item in &core.complete {
        contested.extend(taken.intersection(set(item)));
        taken.union_with(set(item));
    }
    contested
}

impl Analysis {
    /// Whether the method's table has no conflict that precedence leaves.
    pub fn is_conflict_free(&self, method: Method) -> Result<bool, TooLarge> {
        let may_be_settled = self.grammar.has_precedence() && method != Method::Ll1;
        Ok(self.is_in(method)? || may_be_settled && ResolvedTable::new(self, method)?.is_conflict_free())
    }
}
