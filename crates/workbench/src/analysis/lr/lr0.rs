//! The LR(0) automaton, numbered as textbooks do: breadth first, following symbols in the order
//! in which they first stand after a dot.

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use crate::analysis::sets::Rooted;
use crate::model::grammar::{Grammar, NontermId, ProdId, Symbol};
use crate::model::limits::{Limit, TooLarge};
use calc_lr_base::id;

id!(StateId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) production: ProdId,
    dot: u32,
}

impl Item {
    pub(crate) fn new(production: ProdId, dot: usize) -> Self {
        Self { production, dot: dot as u32 }
    }

    pub(crate) fn dot(self) -> usize {
        self.dot as usize
    }

    pub(crate) fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }

    pub(crate) fn retreated(self) -> Self {
        Self { dot: self.dot - 1, ..self }
    }

    pub(crate) fn before(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.body(self.production)[..self.dot()]
    }

    pub(crate) fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.body(self.production)[self.dot()..]
    }

    pub(crate) fn next(self, grammar: &Grammar) -> Option<Symbol> {
        self.rest(grammar).first().copied()
    }
}

#[derive(Default)]
pub struct State {
    /// In the order of the items that they advance.
    pub(crate) kernel: Vec<Item>,
    /// The kernel's positions, sorted by item.
    by_item: Vec<u32>,
    /// The nonterminals whose productions the closure adds, in that order.
    pub(crate) predicted: Vec<NontermId>,
    /// The predictions' positions, sorted by nonterminal.
    by_head: Vec<u32>,
    pub(crate) transitions: Vec<(Symbol, StateId)>,
    /// The transitions' positions, sorted by symbol.
    by_symbol: Vec<u32>,
    pub(crate) complete: Vec<Item>,
    pub(crate) predecessors: Vec<StateId>,
}

impl State {
    pub(crate) fn items<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Item> + 'a {
        let added = self.predicted.iter().flat_map(|&head| grammar.productions_of(head));
        self.kernel.iter().copied().chain(added.map(|production| Item::new(production, 0)))
    }

    /// The position in `transitions`.
    pub(crate) fn transition(&self, symbol: Symbol) -> Option<usize> {
        let found = self.by_symbol.binary_search_by_key(&symbol, |&at| self.transitions[at as usize].0);
        found.ok().map(|at| self.by_symbol[at] as usize)
    }

    /// The position in `predicted` of a nonterminal that is there.
    pub(super) fn prediction_position(&self, head: NontermId) -> usize {
        self.by_head[self.by_head.partition_point(|&at| self.predicted[at as usize] < head)] as usize
    }

    pub(crate) fn kernel_position(&self, item: Item) -> Option<usize> {
        let found = self.by_item.binary_search_by_key(&item, |&at| self.kernel[at as usize]);
        found.ok().map(|at| self.by_item[at] as usize)
    }
}

fn positions_sorted_by<T, K: Ord>(list: &[T], key: impl Fn(&T) -> K) -> Vec<u32> {
    let mut positions: Vec<u32> = (0..list.len() as u32).collect();
    positions.sort_unstable_by_key(|&at| key(&list[at as usize]));
    positions
}

pub struct Lr0 {
    pub(crate) states: IndexVec<StateId, State>,
    /// How many items all the states hold.
    pub size: usize,
}

impl Lr0 {
    pub(crate) fn new(grammar: &Rooted) -> Result<Self, TooLarge> {
        let first = State { kernel: vec![Item::new(grammar.accept, 0)], ..State::default() };
        let mut automaton = Self { states: index_vec![first], size: 0 };
        let mut numbers: HashMap<Vec<Item>, StateId> = HashMap::default();
        let mut closure = Closure::new(grammar);
        let (mut current, mut sorted) = (StateId::new(0), Vec::new());
        while current < automaton.states.next_idx() {
            let mut state = std::mem::take(&mut automaton.states[current]);
            automaton.size += closure.close(&mut state);
            for (symbol, kernel) in closure.successors() {
                sorted.clone_from(kernel);
                sorted.sort_unstable();
                let target = numbers.get(&sorted).copied().unwrap_or_else(|| {
                    numbers.insert(sorted.clone(), automaton.states.next_idx());
                    automaton.states.push(State { kernel: kernel.clone(), ..State::default() })
                });
                state.transitions.push((symbol, target));
            }
            state.by_symbol = positions_sorted_by(&state.transitions, |transition| transition.0);
            state.by_head = positions_sorted_by(&state.predicted, |&head| head);
            state.by_item = positions_sorted_by(&state.kernel, |&item| item);
            automaton.states[current] = state;
            Limit::States.check(automaton.states.len(), grammar.span())?;
            Limit::Items.check(automaton.size, grammar.span())?;
            current += 1;
        }
        for from in automaton.states.indices() {
            for at in 0..automaton.states[from].transitions.len() {
                let (_, to) = automaton.states[from].transitions[at];
                automaton.states[to].predecessors.push(from);
            }
        }
        Ok(automaton)
    }

    /// The items of a state that have `symbol` after their dot.
    pub(crate) fn items_before(
        &self,
        state: StateId,
        symbol: Symbol,
    ) -> impl Iterator<Item = Item> + Clone + '_ {
        let state = &self.states[state];
        let kernel =
            state.transition(symbol).map_or(&[][..], |at| &self.states[state.transitions[at].1].kernel);
        kernel.iter().map(|item| item.retreated())
    }
}

/// Working space, reused from state to state.
struct Closure<'a> {
    grammar: &'a Grammar,
    /// For each symbol, the items that advance over it.
    advanced: Vec<Vec<Item>>,
    order: Vec<Symbol>,
}

impl<'a> Closure<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            advanced: vec![Vec::new(); grammar.terminals.len() + grammar.nonterminals.len()],
            order: Vec::new(),
        }
    }

    fn slot(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Term(term) => term.index(),
            Symbol::Nonterm(nonterm) => self.grammar.terminals.len() + nonterm.index(),
        }
    }

    /// Fills in what the state predicts and completes, and returns how many items it has.
    fn close(&mut self, state: &mut State) -> usize {
        while let Some(symbol) = self.order.pop() {
            let slot = self.slot(symbol);
            self.advanced[slot].clear();
        }
        let mut size = state.kernel.len();
        (0..size).for_each(|at| self.add(state.kernel[at], state));
        let mut done = 0;
        while let Some(&head) = state.predicted.get(done) {
            size += self.grammar.nonterminals[head].productions.len();
            self.grammar
                .productions_of(head)
                .for_each(|production| self.add(Item::new(production, 0), state));
            done += 1;
        }
        size
    }

    fn add(&mut self, item: Item, state: &mut State) {
        let Some(symbol) = item.next(self.grammar) else { return state.complete.push(item) };
        let slot = self.slot(symbol);
        if self.advanced[slot].is_empty() {
            self.order.push(symbol);
            state.predicted.extend(symbol.nonterm());
        }
        self.advanced[slot].push(item.advanced());
    }

    fn successors(&self) -> impl Iterator<Item = (Symbol, &Vec<Item>)> {
        self.order.iter().map(|&symbol| (symbol, &self.advanced[self.slot(symbol)]))
    }
}
