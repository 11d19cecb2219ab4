//! LALR(1) lookaheads, computed on the LR(0) automaton.
//!
//! Each kernel item has a set, and so does each nonterminal that a state predicts, for all its
//! productions. A set gets terminals of its own from what follows a prediction, and inherits the
//! sets of the items that it comes from. One pass over the components of that graph settles all.

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;

use super::lr0::{Item, Lr0, State, StateId};
use crate::analysis::sets::{Augmented, TermSet};
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{Grammar, NontermId, Symbol};
use crate::model::graph::Digraph;

/// One of a state's sets: first those of the kernel, then those of the predictions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node(pub(crate) usize);

impl State {
    pub(crate) fn node_count(&self) -> usize {
        self.kernel.len() + self.predicted.len()
    }

    pub(crate) fn node_of(&self, item: Item, grammar: &Grammar) -> Node {
        let is_predicted = item.dot() == 0 && item != self.kernel[0];
        (!is_predicted)
            .then(|| self.kernel_position(item))
            .flatten()
            .map_or_else(|| self.prediction_node(grammar.head(item.production)), Node)
    }

    pub(crate) fn prediction_node(&self, head: NontermId) -> Node {
        Node(self.kernel.len() + self.prediction_position(head))
    }

    /// Each item with its node.
    pub(crate) fn nodes<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = (Item, Node)> + 'a {
        let added = self.predicted.iter().enumerate().flat_map(move |(at, &head)| {
            grammar
                .productions_of(head)
                .map(move |production| (Item::new(production, 0), Node(self.kernel.len() + at)))
        });
        self.kernel.iter().enumerate().map(|(at, &item)| (item, Node(at))).chain(added)
    }

    /// Gives each prediction's set its own terminals, and reports each `(heir, source)` in this state.
    pub(crate) fn seed(
        &self,
        grammar: &Augmented,
        sets: &mut [TermSet],
        mut inherits: impl FnMut(Node, Node),
    ) {
        for (item, source) in self.nodes(grammar) {
            if let [Symbol::Nonterm(predicted), after @ ..] = item.rest(grammar) {
                let heir = self.prediction_node(*predicted);
                if grammar.add_first(after, &mut sets[heir.0]) {
                    inherits(heir, source);
                }
            }
        }
    }
}

pub(crate) struct Lalr {
    first_set: IndexVec<StateId, usize>,
    /// For each node of each state, its place in `sets`. Most nodes have the same set as many others.
    places: Vec<u32>,
    sets: Vec<TermSet>,
}

impl Lalr {
    pub(crate) fn new(grammar: &Augmented, lr0: &Lr0) -> Result<Self, TooLarge> {
        let mut count = 0;
        let first_set: IndexVec<StateId, usize> = (lr0.states.iter())
            .map(|state| {
                count += state.node_count();
                count - state.node_count()
            })
            .collect();
        Limit::SetBits.check(grammar.bits_of_sets(count), grammar.span())?;
        let mut shared =
            SharedSets { places: vec![0; count], distinct: IndexSet::from_iter([grammar.empty_set()]) };
        let mut seeds = vec![grammar.empty_set()];
        seeds[0].insert(grammar.end().index());
        let mut edges: Vec<(u32, u32)> = Vec::new();
        let mut advances = Advances {
            grammar,
            lr0,
            first_set: &first_set,
            predictions: index_vec![0; grammar.nonterminals.len()],
        };
        for (id, &first) in first_set.iter_enumerated() {
            let state = &lr0.states[id];
            seeds.resize_with(seeds.len().max(state.node_count()), || grammar.empty_set());
            state.seed(grammar, &mut seeds, |heir, source| {
                edges.push(((first + heir.0) as u32, (first + source.0) as u32))
            });
            for (node, seed) in
                (first..).zip(&mut seeds[..state.node_count()]).filter(|(_, seed)| !seed.is_clear())
            {
                shared.assign(&[node], seed);
                seed.clear();
            }
            advances.visit(id, false, |heir, source| edges.push((heir as u32, source as u32)));
        }
        let inheritance =
            Digraph::new(count, edges.iter().map(|&(heir, source)| (heir as usize, source as usize)));
        drop(edges);
        shared.absorb(&inheritance, grammar.empty_set());
        let (mut places, mut sets) = (shared.places, Vec::from_iter(shared.distinct));
        // Nothing inherits from a complete item. Most edges lead to one, so they are kept out of the graph.
        for id in lr0.states.indices() {
            advances.visit(id, true, |heir, source| {
                if places[heir] == 0 {
                    places[heir] = sets.len() as u32;
                    sets.push(grammar.empty_set());
                }
                if let Ok([heir, source]) =
                    sets.get_disjoint_mut([heir, source].map(|node| places[node] as usize))
                {
                    heir.union_with(source);
                }
            });
        }
        Ok(Self { first_set, places, sets })
    }

    pub(crate) fn set(&self, state: StateId, node: Node) -> &TermSet {
        &self.sets[self.places[self.first_set[state] + node.0] as usize]
    }
}

/// The sets of the nodes, with one copy of each. The first is the empty set.
struct SharedSets {
    places: Vec<u32>,
    distinct: IndexSet<TermSet, foldhash::fast::RandomState>,
}

impl SharedSets {
    fn assign(&mut self, nodes: &[usize], set: &TermSet) {
        let place =
            self.distinct.get_index_of(set).unwrap_or_else(|| self.distinct.insert_full(set.clone()).0);
        nodes.iter().for_each(|&node| self.places[node] = place as u32);
    }

    /// As [`Digraph::absorb`]. `union` is working space.
    fn absorb(&mut self, inheritance: &Digraph, mut union: TermSet) {
        inheritance.components(|members| {
            union.clear();
            for &member in members {
                let sources = inheritance.successors(member).chain([member]);
                sources.for_each(|source| union.union_with(&self.distinct[self.places[source] as usize]));
            }
            self.assign(members, &union);
        });
    }
}

/// Pairs each item that a transition advances with the item that it was before.
struct Advances<'a> {
    grammar: &'a Grammar,
    lr0: &'a Lr0,
    first_set: &'a IndexVec<StateId, usize>,
    /// The set of each nonterminal that the state in hand predicts.
    predictions: IndexVec<NontermId, usize>,
}

impl Advances<'_> {
    /// Calls `visit` with the set of each advanced item and the set of the item before it. It takes only
    /// the complete items if `complete`, and otherwise only the others.
    fn visit(&mut self, id: StateId, complete: bool, mut visit: impl FnMut(usize, usize)) {
        let (grammar, state, first) = (self.grammar, &self.lr0.states[id], self.first_set[id]);
        for (&head, set) in state.predicted.iter().zip(first + state.kernel.len()..) {
            self.predictions[head] = set;
        }
        state.transitions().for_each(|(_, target)| {
            for (&item, heir) in self.lr0.states[target].kernel.iter().zip(self.first_set[target]..) {
                let production = &grammar.productions[item.production];
                if complete == (item.dot() == production.body.len()) {
                    let is_predicted = item.dot() == 1 && item.retreated() != state.kernel[0];
                    let in_kernel = || first + state.node_of(item.retreated(), grammar).0;
                    visit(heir, if is_predicted { self.predictions[production.head] } else { in_kernel() });
                }
            }
        });
    }
}
