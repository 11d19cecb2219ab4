//! A whole table once precedence has resolved what it can: the conflicts that it resolved, and those that
//! are left, counted as Bison counts them.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use index_vec::{IndexVec, index_vec};

use super::classes::Analysis;
use super::lr::{Item, ItemConflict, StateId};
use super::precedence::{Resolution, Winner};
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

/// The cells that were counted for earlier start symbols, each by its state's kernel and its token.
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
    /// Whether the parser ever reduces by it, when it takes the default action in each conflict that is left.
    pub(crate) is_reduced: IndexVec<ProdId, bool>,
}

impl<'a> ResolvedTable<'a> {
    pub(crate) fn new(analysis: &'a Analysis, method: Method) -> Result<Self, TooLarge> {
        let grammar = &analysis.grammar;
        let table = Table::complete(analysis, method)?;
        let mut conflicts = Vec::new();
        let mut is_reduced = index_vec![false; grammar.productions.len()];
        let all_terms = grammar.used_set();
        for state in table.states().filter(|&state| !table.core(state).complete.is_empty()) {
            let reduced_on = |item| table.reduced_on(state, item).unwrap_or(&all_terms);
            let contested = contested(&table, state, reduced_on);
            for &item in &table.core(state).complete {
                is_reduced[item.production] |= !reduced_on(item).is_subset(&contested);
            }
            for term in members(&contested) {
                if table.contenders(state, term).nth(1).is_some() {
                    conflicts.push((state, term));
                }
                if let Some(Action::Reduce(production)) = table.action(state, term) {
                    is_reduced[production] = true;
                }
            }
        }
        Ok(Self { table, conflicts, is_reduced })
    }

    /// LALR(1), without the conflicts that only its merging of states makes. It stands in for LR(1).
    pub(super) fn merged_lr1(analysis: &'a Analysis) -> Result<Self, TooLarge> {
        let mut lalr = Self::new(analysis, Method::Lalr1)?;
        let mut test = analysis.lr1_test();
        let mut conflicts = Vec::new();
        for &cell in &lalr.conflicts {
            for conflict in lalr.conflicts_in(cell) {
                conflict.items.iter().for_each(|item| lalr.is_reduced[item.production] = true);
                if test.is_lr1_conflict(conflict)? {
                    conflicts.push(cell);
                    break;
                }
            }
        }
        Ok(Self { conflicts, ..lalr })
    }

    pub(crate) fn is_conflict_free(&self) -> bool {
        self.conflicts.is_empty()
    }

    /// If `is_minimal`, the canonical states that share their items count as one. A conflict that is among `counted`,
    /// from another start symbol, is not counted again.
    pub(crate) fn counts(&self, is_minimal: bool, counted: &mut CountedCells) -> Counts {
        let table = &self.table;
        let identity = |state| if is_minimal { table.core_id(state) } else { state };
        let mut cells: HashMap<(StateId, TermId), (StateId, Counts)> = HashMap::default();
        for &(state, term) in &self.conflicts {
            // Bison shifts the end of input where we accept.
            let is_reduction = |action: &Action| matches!(action, Action::Reduce(_));
            let reductions = table.contenders(state, term).filter(is_reduction).count();
            let shifts = table.contenders(state, term).count() - reductions;
            let is_shift_reduce =
                (shifts > 0 && reductions > 0) || (shifts > 1 && table.method == Method::Lr0);
            let (_, cell) = cells.entry((identity(state), term)).or_insert((state, Counts::default()));
            cell.shift_reduce |= usize::from(is_shift_reduce);
            cell.reduce_reduce = cell.reduce_reduce.max(reductions.saturating_sub(1));
        }
        let states = table.states().map(identity).collect::<HashSet<_>>().len();
        let mut total = Counts { states, ..Counts::default() };
        let mut newly_counted = Vec::new();
        for ((_, term), (state, cell)) in cells {
            let key = (table.core(state).kernel.clone(), term);
            if counted.0.contains(&key) {
                continue;
            }
            total = total + cell;
            // Each start symbol has its own accepting item, so a state that holds it is not shared.
            if key.0.iter().all(|item| item.production != table.analysis.grammar.accept) {
                newly_counted.push(key);
            }
        }
        counted.0.extend(newly_counted);
        total
    }

    /// Each pair of items that are still in conflict, by the states of the LR(0) automaton.
    pub(crate) fn item_conflicts(&self) -> impl Iterator<Item = ItemConflict> + '_ {
        self.conflicts.iter().flat_map(|&cell| self.conflicts_in(cell))
    }

    fn conflicts_in(&self, (row, term): (StateId, TermId)) -> impl Iterator<Item = ItemConflict> + use<> {
        let Analysis { grammar, lr0, .. } = self.table.analysis;
        let state = self.table.core_id(row);
        let (mut reduced, mut shifted) = (Vec::new(), Vec::new());
        for action in self.table.contenders(row, term) {
            match action {
                Action::Shift(_) => shifted.extend(lr0.items_before(state, Symbol::Term(term))),
                Action::Reduce(production) => reduced.push(Item::complete(grammar, production)),
                Action::Accept => reduced.push(Item::complete(grammar, grammar.accept)),
            }
        }
        // There can be very many pairs, so they are made for one reduction at a time.
        (0..reduced.len()).flat_map(move |index| {
            let rivals = reduced[index + 1..].iter().chain(&shifted);
            Vec::from_iter(rivals.map(|&rival| ItemConflict { state, term, items: [reduced[index], rival] }))
        })
    }

    /// In the order of the productions, and then of the tokens.
    pub(crate) fn resolved_conflicts(&self) -> Vec<ResolvedConflict> {
        let mut found = BTreeMap::new();
        for row in self.table.states() {
            let state = self.table.core_id(row);
            for &Resolution { term, item, winner } in self.table.resolutions(row).all() {
                found.entry((item, term)).or_insert_with(|| {
                    let shifts = self.table.analysis.lr0.items_before(state, Symbol::Term(term));
                    let shift = shifts.max_by_key(|shift| shift.dot()).unwrap_or(item);
                    ResolvedConflict { conflict: ItemConflict { state, term, items: [item, shift] }, winner }
                });
            }
        }
        found.into_values().collect()
    }
}

/// The tokens on which a state has more than one action before precedence.
fn contested<'s>(table: &Table, state: StateId, reduced_on: impl Fn(Item) -> &'s TermSet) -> TermSet {
    let mut taken = table.analysis.grammar.empty_set();
    let mut contested = taken.clone();
    taken.extend(table.core(state).shifted().map(TermId::index));
    for &item in &table.core(state).complete {
        contested.extend(taken.intersection(reduced_on(item)));
        taken.union_with(reduced_on(item));
    }
    contested
}

impl Analysis {
    /// Whether the method's table has no conflict that precedence leaves.
    pub(crate) fn is_conflict_free(&self, method: Method) -> Result<bool, TooLarge> {
        let may_be_resolved = self.grammar.has_precedence() && method != Method::Ll1;
        Ok(self.is_in(method)? || (may_be_resolved && ResolvedTable::new(self, method)?.is_conflict_free()))
    }
}
