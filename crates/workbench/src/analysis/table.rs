//! ACTION and GOTO for any LR method. Canonical LR(1) states are made when first needed, so a
//! parse can use that method on a grammar whose whole automaton would be too large.

use foldhash::HashMap;
use index_vec::IndexVec;

use super::classes::Analysis;
use super::lr::{Item, Node, State, StateId};
use super::sets::TermSet;
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::model::graph::Digraph;
use crate::model::limits::{Limit, TooLarge};
use crate::model::method::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Action {
    Shift(StateId),
    Accept,
    Reduce(ProdId),
}

/// An LR(0) state with one set of lookaheads.
struct Split {
    core: StateId,
    /// For the kernel, and once the state is expanded, for every node.
    sets: Vec<TermSet>,
    /// Beside the core's transitions.
    targets: Option<Vec<StateId>>,
}

pub struct Table<'a> {
    pub analysis: &'a Analysis,
    pub method: Method,
    /// Empty unless the method is canonical.
    splits: IndexVec<StateId, Split>,
    numbers: HashMap<(StateId, Vec<TermSet>), StateId>,
    /// The items and the sets made so far.
    work: (usize, usize),
}

impl<'a> Table<'a> {
    pub(crate) fn new(analysis: &'a Analysis, method: Method) -> Self {
        let mut table =
            Self { analysis, method, splits: IndexVec::new(), numbers: HashMap::default(), work: (0, 0) };
        if method == Method::Lr1 {
            let mut at_end = analysis.grammar.empty_set();
            at_end.insert(analysis.grammar.end().index());
            table.split(StateId::new(0), vec![at_end]);
        }
        table
    }

    /// With every state made, and numbered in the textbook's order.
    pub fn complete(analysis: &'a Analysis, method: Method) -> Result<Self, TooLarge> {
        let (mut table, mut state) = (Self::new(analysis, method), StateId::new(0));
        while state < table.splits.next_idx() {
            table.prepare(state)?;
            state += 1;
        }
        Ok(table)
    }

    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + use<> {
        (0..self.splits.len().max(if self.method == Method::Lr1 {
            0
        } else {
            self.analysis.lr0.states.len()
        }))
            .map(StateId::new)
    }

    /// Must come before any question about a state of a table that is not complete.
    #[inline]
    pub(crate) fn prepare(&mut self, state: StateId) -> Result<(), TooLarge> {
        if self.is_prepared(state) { Ok(()) } else { self.expand(state) }
    }

    pub(crate) fn is_prepared(&self, state: StateId) -> bool {
        self.splits.get(state).is_none_or(|split| split.targets.is_some())
    }

    pub fn core(&self, state: StateId) -> &'a State {
        &self.analysis.lr0.states[self.splits.get(state).map_or(state, |split| split.core)]
    }

    pub(crate) fn transitions(&self, state: StateId) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        self.core(state)
            .transitions
            .iter()
            .enumerate()
            .map(move |(at, transition)| (transition.0, self.target(state, at)))
    }

    pub(crate) fn goto(&self, state: StateId, head: NontermId) -> Option<StateId> {
        self.core(state).transition(Symbol::Nonterm(head)).map(|at| self.target(state, at))
    }

    /// An item's lookaheads, for the methods that give items any.
    pub(crate) fn lookaheads(&self, state: StateId, item: Item) -> Option<&TermSet> {
        let node = || self.core(state).node_of(item, &self.analysis.grammar);
        match self.method {
            Method::Lr1 => Some(&self.splits[state].sets[node().0]),
            Method::Lalr1 => Some(self.analysis.lalr.set(state, node())),
            _ => None,
        }
    }

    /// Every action in a cell. More than one is a conflict, which yacc settles for the least.
    pub(crate) fn actions(&self, state: StateId, term: TermId) -> impl Iterator<Item = Action> + '_ {
        let (grammar, core) = (&self.analysis.grammar, self.core(state));
        let shift = core.transition(Symbol::Term(term)).map(|at| Action::Shift(self.target(state, at)));
        let reductions = core.complete.iter().filter_map(move |&item| {
            let is_accept = item.production == grammar.accept;
            let applies = match self.lookaheads(state, item) {
                Some(set) => set.contains(term.index()),
                None if self.method == Method::Slr1 => {
                    grammar.follow[grammar.head(item.production)].contains(term.index())
                }
                // With no lookahead, accepting clashes with whatever else the state can do.
                None => !is_accept || term == grammar.end() || shift.is_some() || core.complete.len() > 1,
            };
            applies.then_some(if is_accept { Action::Accept } else { Action::Reduce(item.production) })
        });
        shift.into_iter().chain(reductions)
    }

    /// What a parser does: a shift before a reduction, and the earlier of two productions.
    pub(crate) fn action(&self, state: StateId, term: TermId) -> Option<Action> {
        self.actions(state, term)
            .filter(|&action| action != Action::Accept || term == self.analysis.grammar.end())
            .min()
    }

    fn target(&self, state: StateId, at: usize) -> StateId {
        let targets = self.splits.get(state).and_then(|split| split.targets.as_ref());
        targets.map_or(self.core(state).transitions[at].1, |targets| targets[at])
    }

    fn split(&mut self, core: StateId, sets: Vec<TermSet>) -> StateId {
        *self.numbers.entry((core, sets)).or_insert_with_key(|(_, sets)| {
            self.splits.push(Split { core, sets: sets.clone(), targets: None })
        })
    }

    fn expand(&mut self, state: StateId) -> Result<(), TooLarge> {
        let (grammar, lr0, core) = (&self.analysis.grammar, &self.analysis.lr0, self.core(state));
        let mut sets = std::mem::take(&mut self.splits[state].sets);
        sets.resize(core.node_count(), grammar.empty_set());
        let mut edges = Vec::new();
        core.seed(grammar, &mut sets, |Node(heir), Node(source)| edges.push((heir, source)));
        Digraph::new(sets.len(), edges.iter().copied()).absorb(&mut sets);
        let mut targets = Vec::new();
        for &(_, target) in &core.transitions {
            let kernel = &lr0.states[target].kernel;
            self.work.0 += kernel.len();
            targets.push(self.split(
                target,
                kernel.iter().map(|item| sets[core.node_of(item.retreated(), grammar).0].clone()).collect(),
            ));
        }
        self.work.1 += sets.len() + core.kernel.len();
        (self.splits[state].sets, self.splits[state].targets) = (sets, Some(targets));
        Limit::States.check(self.splits.len(), grammar.span())?;
        Limit::Items.check(self.work.0, grammar.span())?;
        Limit::SetBits.check(self.work.1 * (grammar.terminals.len() + 400), grammar.span())
    }
}
