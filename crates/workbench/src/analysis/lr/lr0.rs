//! The LR(0) automaton, numbered as textbooks do: breadth first, following symbols in the order
//! in which they first stand after a dot.

use std::cell::OnceCell;
use std::rc::Rc;

use calc_lr_base::id;
use calc_lr_base::source::Span;
use foldhash::{HashMap, HashSet};
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;

use crate::analysis::sets::Augmented;
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{Grammar, NontermId, ProdId, Symbol, TermId};
use crate::model::graph::Digraph;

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

    /// With the dot at the end.
    pub(crate) fn complete(grammar: &Grammar, production: ProdId) -> Self {
        Self::new(production, grammar.body(production).len())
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

    pub(crate) fn is_complete(self, grammar: &Grammar) -> bool {
        self.rest(grammar).is_empty()
    }
}

/// Two items of an LR(0) state that ask for different actions on one terminal. The first reduces, and the
/// second shifts or reduces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ItemConflict {
    pub(crate) state: StateId,
    pub(crate) term: TermId,
    pub(crate) items: [Item; 2],
}

impl ItemConflict {
    /// Where its two alternatives were written.
    pub(crate) fn spans(self, grammar: &Grammar) -> [Span; 2] {
        self.items.map(|item| grammar.productions[item.production].span)
    }

    pub(crate) fn is_shift_reduce(self, grammar: &Grammar) -> bool {
        !self.items[1].is_complete(grammar)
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
    /// Sorted. Where hundreds of keywords can be names, many states have the same shifts, and share them.
    shifts: Rc<[(TermId, StateId)]>,
    /// Sorted.
    gotos: Box<[(NontermId, StateId)]>,
    /// The items with the dot at the end.
    pub(crate) complete: Vec<Item>,
}

impl State {
    pub(crate) fn items<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Item> + 'a {
        let added = self.predicted.iter().flat_map(|&head| grammar.productions_of(head));
        self.kernel.iter().copied().chain(added.map(|production| Item::new(production, 0)))
    }

    /// Sorted by symbol.
    pub(crate) fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> + Clone + '_ {
        let shifts = self.shifts.iter().map(|&(term, target)| (Symbol::Term(term), target));
        shifts.chain(self.gotos.iter().map(|&(head, target)| (Symbol::Nonterm(head), target)))
    }

    /// The terminals that it shifts, sorted.
    pub(crate) fn shifted(&self) -> impl Iterator<Item = TermId> + '_ {
        self.shifts.iter().map(|shift| shift.0)
    }

    /// The symbols of the transitions, in the order in which they first stand after a dot.
    pub(crate) fn symbols(&self, grammar: &Grammar) -> impl Iterator<Item = Symbol> + use<> {
        let symbols = self.items(grammar).filter_map(|item| item.next(grammar));
        IndexSet::<_, foldhash::fast::RandomState>::from_iter(symbols).into_iter()
    }

    /// The position in [`Self::transitions`].
    pub(crate) fn transition(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Term(term) => self.shifts.binary_search_by_key(&term, |shift| shift.0).ok(),
            Symbol::Nonterm(head) => {
                Some(self.shifts.len() + self.gotos.binary_search_by_key(&head, |goto| goto.0).ok()?)
            }
        }
    }

    pub(crate) fn target(&self, symbol: Symbol) -> Option<StateId> {
        let at = self.transition(symbol)?;
        Some(match symbol {
            Symbol::Term(_) => self.shifts[at].1,
            Symbol::Nonterm(_) => self.gotos[at - self.shifts.len()].1,
        })
    }

    /// The position in `predicted` of a nonterminal that is there.
    pub(super) fn prediction_position(&self, head: NontermId) -> usize {
        self.by_head[self.by_head.partition_point(|&at| self.predicted[at as usize] < head)] as usize
    }

    pub(super) fn kernel_position(&self, item: Item) -> Option<usize> {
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
    pub(crate) size: usize,
    predecessors: OnceCell<Digraph>,
}

impl Lr0 {
    pub(crate) fn new(grammar: &Augmented) -> Result<Self, TooLarge> {
        let first = State { kernel: vec![Item::new(grammar.accept, 0)], ..State::default() };
        let mut automaton = Self { states: index_vec![first], size: 0, predecessors: OnceCell::new() };
        let mut kernels = Kernels::new(grammar);
        let mut shared_shifts: HashSet<Rc<[(TermId, StateId)]>> = HashSet::default();
        let mut closure = Closure::new(grammar);
        let mut current = StateId::new(0);
        while current < automaton.states.next_idx() {
            let mut state = std::mem::take(&mut automaton.states[current]);
            automaton.size += closure.close(&mut state);
            let (mut shifts, mut gotos) = (Vec::new(), Vec::new());
            for (symbol, kernel) in closure.successors() {
                let target = kernels.state_of(kernel, &mut automaton.states);
                match symbol {
                    Symbol::Term(term) => shifts.push((term, target)),
                    Symbol::Nonterm(head) => gotos.push((head, target)),
                }
            }
            shifts.sort_by_key(|shift| shift.0);
            gotos.sort_unstable_by_key(|goto| goto.0);
            state.shifts = shared_shifts.get(&shifts[..]).cloned().unwrap_or_else(|| shifts.into());
            shared_shifts.insert(state.shifts.clone());
            state.gotos = gotos.into();
            state.predicted.shrink_to_fit();
            state.by_head = positions_sorted_by(&state.predicted, |&head| head);
            state.by_item = positions_sorted_by(&state.kernel, |&item| item);
            automaton.states[current] = state;
            Limit::States.check(automaton.states.len(), grammar.span())?;
            Limit::Items.check(automaton.size, grammar.span())?;
            current += 1;
        }
        Ok(automaton)
    }

    pub(crate) fn predecessors(&self, state: StateId) -> impl Iterator<Item = StateId> + '_ {
        let edges = self
            .states
            .iter()
            .enumerate()
            .flat_map(|(from, state)| state.transitions().map(move |(_, to)| (to.index(), from)));
        self.predecessors
            .get_or_init(|| Digraph::new(self.states.len(), edges))
            .successors(state.index())
            .map(StateId::new)
    }

    /// How many states `first` leads to, with itself.
    pub(crate) fn count_from(&self, first: StateId) -> usize {
        let mut is_seen = index_vec![false; self.states.len()];
        let mut pending = vec![first];
        let mut count = 0;
        while let Some(state) = pending.pop() {
            count += 1;
            for (_, target) in self.states[state].transitions() {
                if !std::mem::replace(&mut is_seen[target], true) {
                    pending.push(target);
                }
            }
        }
        count
    }

    /// The items of a state that have `symbol` after their dot.
    pub(crate) fn items_before(
        &self,
        state: StateId,
        symbol: Symbol,
    ) -> impl Iterator<Item = Item> + Clone + '_ {
        let kernel = self.states[state].target(symbol).map_or(&[][..], |target| &self.states[target].kernel);
        kernel.iter().map(|item| item.retreated())
    }
}

/// Finds a state by its kernel.
struct Kernels {
    by_sorted_items: HashMap<Box<[Item]>, StateId>,
    /// Most kernels are one item just past its first symbol, and these need no hashing.
    after_first_symbol: IndexVec<ProdId, Option<StateId>>,
    /// Working space.
    sorted: Vec<Item>,
}

impl Kernels {
    fn new(grammar: &Grammar) -> Self {
        let after_first_symbol = index_vec![None; grammar.productions.len()];
        Self { by_sorted_items: HashMap::default(), after_first_symbol, sorted: Vec::new() }
    }

    /// Adds the state to `states` if it is new.
    fn state_of(&mut self, kernel: &[Item], states: &mut IndexVec<StateId, State>) -> StateId {
        let mut new_state = || states.push(State { kernel: kernel.to_vec(), ..State::default() });
        if let [Item { production, dot: 1 }] = *kernel {
            return *self.after_first_symbol[production].get_or_insert_with(new_state);
        }
        kernel.clone_into(&mut self.sorted);
        self.sorted.sort_unstable();
        if let Some(&known) = self.by_sorted_items.get(&self.sorted[..]) {
            return known;
        }
        *self.by_sorted_items.entry(self.sorted[..].into()).or_insert(new_state())
    }
}

/// Closes one state after another, in the same working space.
struct Closure<'a> {
    grammar: &'a Grammar,
    /// For each symbol, the items that advance over it.
    advanced: Vec<Vec<Item>>,
    /// The symbols that stand after a dot, in order of first appearance.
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

    /// Each symbol with the kernel that it leads to from the state that was closed last.
    fn successors(&self) -> impl Iterator<Item = (Symbol, &Vec<Item>)> {
        self.order.iter().map(|&symbol| (symbol, &self.advanced[self.slot(symbol)]))
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::testing::{EXPRESSIONS, analyse, show_item, state_after};

    #[test]
    fn states_have_the_textbook_numbers() {
        let analysis = analyse(EXPRESSIONS);
        let kernels = analysis.lr0.states.iter().map(|state| {
            Vec::from_iter(state.kernel.iter().map(|&item| show_item(&analysis.grammar, item))).join(", ")
        });
        let expected = [
            "E' → • E",
            "E' → E •, E → E • + T",
            "E → T •, T → T • * F",
            "T → F •",
            "F → ( • E )",
            "F → id •",
            "E → E + • T",
            "T → T * • F",
            "F → ( E • ), E → E • + T",
            "E → E + T •, T → T • * F",
            "T → T * F •",
            "F → ( E ) •",
        ];
        assert_eq!(Vec::from_iter(kernels), expected);
        assert_eq!(state_after(&analysis, "( ( E + T *"), 7);
        assert_eq!(Vec::from_iter(analysis.lr0.predecessors(state_after(&analysis, "F"))), [0, 4, 6]);
    }

    #[test]
    fn closure_predicts_each_nonterminal_once() {
        let analysis = analyse(EXPRESSIONS);
        let items = analysis.lr0.states[state_after(&analysis, "E +")].items(&analysis.grammar);
        let items = Vec::from_iter(items.map(|item| show_item(&analysis.grammar, item)));
        assert_eq!(items, ["E → E + • T", "T → • T * F", "T → • F", "F → • ( E )", "F → • id"]);
    }

    #[test]
    fn the_order_of_a_kernel_makes_no_new_state() {
        let analysis = analyse("S -> a A | a B | b B | b A\nA -> c x\nB -> c y");
        assert_eq!(state_after(&analysis, "a c"), state_after(&analysis, "b c"));
    }
}
