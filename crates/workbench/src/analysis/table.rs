//! ACTION and GOTO for any LR method, with precedence applied. Canonical LR(1) states are made when first
//! needed, so a parse can use that method on a grammar whose whole automaton would be too large.

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::classes::Analysis;
use super::lr::{Item, Node, State, StateId};
use super::precedence::Resolutions;
use super::sets::TermSet;
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::model::graph::Digraph;
use crate::model::method::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Action {
    Shift(StateId),
    Accept,
    Reduce(ProdId),
}

/// A state of the table.
struct Row {
    /// Its state in the LR(0) automaton.
    core: StateId,
    resolutions: Resolutions,
}

/// What a canonical LR(1) state adds to its row.
struct Canonical {
    /// The lookaheads: for the kernel, and once the state is expanded, for every node.
    sets: Vec<TermSet>,
    /// One for each of the core's transitions. `None` until the state is expanded.
    targets: Option<Vec<StateId>>,
}

pub struct Table<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) method: Method,
    /// A state is left out if precedence has removed every shift that leads to it.
    rows: IndexVec<StateId, Row>,
    /// For each LR(0) state, its row. Empty if the method is canonical.
    row_of_core: IndexVec<StateId, Option<StateId>>,
    /// One for each row. Empty unless the method is canonical.
    canonical: IndexVec<StateId, Canonical>,
    /// Finds a canonical state by its core and the lookaheads of its kernel.
    numbers: HashMap<(StateId, Vec<TermSet>), StateId>,
    items_made: usize,
    sets_made: usize,
}

impl<'a> Table<'a> {
    pub(crate) fn new(analysis: &'a Analysis, method: Method) -> Self {
        let mut table = Self {
            analysis,
            method,
            rows: IndexVec::new(),
            row_of_core: IndexVec::new(),
            canonical: IndexVec::new(),
            numbers: HashMap::default(),
            items_made: 0,
            sets_made: 0,
        };
        if method == Method::Lr1 {
            let mut at_end = analysis.grammar.empty_set();
            at_end.insert(analysis.grammar.end().index());
            table.canonical_state(StateId::new(0), vec![at_end]);
        } else {
            table.add_lr0_states();
        }
        table
    }

    /// With every state made, and numbered in the textbook's order.
    pub(crate) fn complete(analysis: &'a Analysis, method: Method) -> Result<Self, TooLarge> {
        let mut table = Self::new(analysis, method);
        let mut state = StateId::new(0);
        while state < table.canonical.next_idx() {
            table.prepare(state)?;
            state += 1;
        }
        Ok(table)
    }

    pub(crate) fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.rows.len()).map(StateId::new)
    }

    /// Must come before any question about a state of a table that is not complete.
    #[inline]
    pub(crate) fn prepare(&mut self, state: StateId) -> Result<(), TooLarge> {
        if self.is_prepared(state) { Ok(()) } else { self.expand(state) }
    }

    pub(crate) fn is_prepared(&self, state: StateId) -> bool {
        self.canonical.get(state).is_none_or(|state| state.targets.is_some())
    }

    pub(crate) fn core_id(&self, state: StateId) -> StateId {
        self.rows[state].core
    }

    pub(crate) fn core(&self, state: StateId) -> &'a State {
        &self.analysis.lr0.states[self.core_id(state)]
    }

    pub(super) fn resolutions(&self, state: StateId) -> &Resolutions {
        &self.rows[state].resolutions
    }

    pub(crate) fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let symbols = self.core(state).symbols(&self.analysis.grammar);
        symbols.filter_map(move |symbol| Some((symbol, self.target(state, symbol)?)))
    }

    pub(crate) fn goto(&self, state: StateId, head: NontermId) -> Option<StateId> {
        self.target(state, Symbol::Nonterm(head))
    }

    /// An item's lookaheads, for the methods that give items any.
    pub(crate) fn lookaheads(&self, state: StateId, item: Item) -> Option<&TermSet> {
        match self.method {
            Method::Lr1 => {
                Some(&self.canonical[state].sets[self.core(state).node_of(item, &self.analysis.grammar).0])
            }
            Method::Lalr1 => Some(self.analysis.lookaheads(self.core_id(state), item)),
            _ => None,
        }
    }

    /// The tokens on which a complete item is reduced, before precedence. `None` is all of them.
    pub(super) fn reduced_on(&self, state: StateId, item: Item) -> Option<&TermSet> {
        let grammar = &self.analysis.grammar;
        match self.method {
            Method::Slr1 => Some(&grammar.follow[grammar.head(item.production)]),
            _ => self.lookaheads(state, item),
        }
    }

    /// The actions that precedence leaves in a cell. More than one is a conflict.
    pub(super) fn contenders(&self, state: StateId, term: TermId) -> impl Iterator<Item = Action> + '_ {
        let grammar = &self.analysis.grammar;
        let core = self.core(state);
        let shift = self.target(state, Symbol::Term(term)).map(Action::Shift);
        let reductions = core.complete.iter().filter_map(move |&item| {
            let is_accept = item.production == grammar.accept;
            let applies = match self.reduced_on(state, item) {
                Some(set) => set.contains(term.index()),
                // With no lookahead, accepting conflicts with whatever else the state can do.
                None => !is_accept || term == grammar.end() || shift.is_some() || core.complete.len() > 1,
            };
            let action = if is_accept { Action::Accept } else { Action::Reduce(item.production) };
            (applies && self.resolutions(state).allows_reduction(item, term)).then_some(action)
        });
        shift.into_iter().chain(reductions)
    }

    /// The actions that a parser may take. `%nonassoc` makes the token an error, whatever else is in the cell.
    pub(crate) fn actions(&self, state: StateId, term: TermId) -> impl Iterator<Item = Action> + '_ {
        let is_error = self.resolutions(state).is_error(term);
        self.contenders(state, term).take(if is_error { 0 } else { usize::MAX })
    }

    /// The terminals on which a state has more than one action.
    pub(crate) fn conflicts(&self, state: StateId) -> Vec<TermId> {
        // Every conflict has a reduction, and most states have none.
        if self.core(state).complete.is_empty() {
            return Vec::new();
        }
        let terms = self.analysis.grammar.terminals.indices();
        terms.filter(|&term| self.actions(state, term).nth(1).is_some()).collect()
    }

    /// What a parser does: a shift before a reduction, and the earlier of two productions.
    pub(crate) fn action(&self, state: StateId, term: TermId) -> Option<Action> {
        self.actions(state, term)
            .filter(|&action| action != Action::Accept || term == self.analysis.grammar.end())
            .min()
    }

    fn target(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        if self.is_shift_removed(state, symbol) {
            return None;
        }
        let core = self.core(state);
        match self.canonical.get(state) {
            Some(canonical) => Some(canonical.targets.as_ref()?[core.transition(symbol)?]),
            None => self.row_of_core[core.target(symbol)?],
        }
    }

    fn is_shift_removed(&self, state: StateId, symbol: Symbol) -> bool {
        symbol.term().is_some_and(|term| !self.resolutions(state).allows_shift(term))
    }

    /// Applies precedence to a state whose lookaheads are known.
    fn resolve(&mut self, state: StateId) {
        if self.analysis.grammar.has_precedence() && self.method != Method::Ll1 {
            let reduces_on = |item, term: TermId| {
                self.reduced_on(state, item).is_none_or(|set| set.contains(term.index()))
            };
            self.rows[state].resolutions =
                Resolutions::new(&self.analysis.grammar, self.core(state), reduces_on);
        }
    }

    /// Whether a transition of the core leads to a state of the table.
    fn is_followed(&self, state: StateId, symbol: Symbol) -> bool {
        self.analysis.grammar.precedence.settings.keeps_unreachable_states
            || !self.is_shift_removed(state, symbol)
    }

    fn add_lr0_states(&mut self) {
        let mut state = StateId::new(0);
        self.row_of_core = index_vec![None; self.analysis.lr0.states.len()];
        self.row_of_core[0] = Some(self.rows.push(Row { core: state, resolutions: Resolutions::default() }));
        while state < self.rows.next_idx() {
            self.resolve(state);
            for (symbol, core) in self.core(state).transitions() {
                if self.row_of_core[core].is_none() && self.is_followed(state, symbol) {
                    self.row_of_core[core] =
                        Some(self.rows.push(Row { core, resolutions: Resolutions::default() }));
                }
            }
            state += 1;
        }
        self.rows.sort_by_key(|row| row.core);
        self.rows.iter_enumerated().for_each(|(number, row)| self.row_of_core[row.core] = Some(number));
    }

    /// The state with this core and these lookaheads for its kernel, which is added if it is new.
    fn canonical_state(&mut self, core: StateId, sets: Vec<TermSet>) -> StateId {
        *self.numbers.entry((core, sets)).or_insert_with_key(|(_, sets)| {
            self.rows.push(Row { core, resolutions: Resolutions::default() });
            self.canonical.push(Canonical { sets: sets.clone(), targets: None })
        })
    }

    /// Closes a canonical state, and finds the states that it leads to.
    fn expand(&mut self, state: StateId) -> Result<(), TooLarge> {
        let Analysis { grammar, lr0, .. } = self.analysis;
        let core = self.core(state);
        let sets = &mut self.canonical[state].sets;
        sets.resize(core.node_count(), grammar.empty_set());
        let mut edges = Vec::new();
        core.seed(grammar, sets, |Node(heir), Node(source)| edges.push((heir, source)));
        Digraph::new(sets.len(), edges.iter().copied()).absorb(sets);
        self.resolve(state);
        let mut targets = vec![state; core.transitions().count()];
        for symbol in core.symbols(grammar) {
            if !self.is_followed(state, symbol) {
                continue;
            }
            let (Some(at), Some(target)) = (core.transition(symbol), core.target(symbol)) else { continue };
            let kernel = &lr0.states[target].kernel;
            let sets = &self.canonical[state].sets;
            let inherited =
                kernel.iter().map(|item| sets[core.node_of(item.retreated(), grammar).0].clone()).collect();
            self.items_made += kernel.len();
            targets[at] = self.canonical_state(target, inherited);
        }
        self.sets_made += core.node_count() + core.kernel.len();
        self.canonical[state].targets = Some(targets);
        Limit::States.check(self.canonical.len(), grammar.span())?;
        Limit::Items.check(self.items_made, grammar.span())?;
        Limit::SetBits.check(grammar.bits_of_sets(self.sets_made), grammar.span())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::testing::{ASSIGNMENTS, analyse};

    #[test]
    fn canonical_states_split_by_their_lookaheads() {
        for (text, expected) in [("S -> C C\nC -> c C | d", [7, 10]), (ASSIGNMENTS, [10, 14])] {
            let analysis = analyse(text);
            let count = |method| Table::complete(&analysis, method).unwrap().states().len();
            assert_eq!([Method::Lalr1, Method::Lr1].map(count), expected, "{text}");
        }
    }
}
