//! LALR(1) lookaheads, computed on the LR(0) automaton.
//!
//! Each kernel item has a set, and so does each nonterminal that a state predicts, for all its
//! productions. A set gets terminals spontaneously from what follows a prediction, and inherits the
//! sets of the items that it comes from. One pass over the components of that graph finds them all.

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;

use super::lr0::{Item, Lr0, State, StateId};
use crate::analysis::sets::{Augmented, TermSet};
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{Grammar, NontermId, Symbol};
use crate::model::graph::{Digraph, NodeSets};

/// A kernel item or a prediction of a state, which has a set of lookaheads. Kernel items are numbered first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node(pub(crate) usize);

impl State {
    pub(crate) fn node_count(&self) -> usize {
        self.kernel.len() + self.predicted.len()
    }

    pub(crate) fn node_of(&self, item: Item, grammar: &Grammar) -> Node {
        if !self.predicts(item)
            && let Some(position) = self.kernel_position(item)
        {
            return Node(position);
        }
        Node(self.kernel.len() + self.prediction_position(grammar.head(item.production)))
    }

    /// Whether the closure added one of its items. Only the first state has a kernel item with the dot at the start.
    fn predicts(&self, item: Item) -> bool {
        item.dot() == 0 && item != self.kernel[0]
    }

    /// Each item with its node.
    pub(crate) fn nodes<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = (Item, Node)> + 'a {
        let added = self.predicted.iter().zip(self.kernel.len()..).flat_map(move |(&head, node)| {
            grammar.productions_of(head).map(move |production| (Item::new(production, 0), Node(node)))
        });
        self.kernel.iter().enumerate().map(|(at, &item)| (item, Node(at))).chain(added)
    }

    /// Adds each prediction's spontaneous lookaheads to its set, and calls `inherits(heir, source)` for each
    /// prediction that also has the lookaheads of another node of this state.
    pub(crate) fn seed(
        &self,
        grammar: &Augmented,
        sets: &mut [TermSet],
        mut inherits: impl FnMut(Node, Node),
    ) {
        for (item, source) in self.nodes(grammar) {
            if let [Symbol::Nonterm(predicted), after @ ..] = item.rest(grammar) {
                let heir = self.kernel.len() + self.prediction_position(*predicted);
                let is_nullable = grammar.add_first(after, &mut sets[heir]);
                if is_nullable {
                    inherits(Node(heir), source);
                }
            }
        }
    }
}

pub(crate) struct Lalr {
    /// The nodes of all the states are numbered in one series. This is where each state's begin.
    first_node: IndexVec<StateId, usize>,
    /// For each node, its place in `sets`. Most nodes have the same set as many others.
    places: Vec<u32>,
    sets: Vec<TermSet>,
}

impl Lalr {
    pub(crate) fn new(grammar: &Augmented, lr0: &Lr0) -> Result<Self, TooLarge> {
        let mut first_node = IndexVec::new();
        let mut count = 0;
        for state in &lr0.states {
            first_node.push(count);
            count += state.node_count();
        }
        Limit::SetBits.check(grammar.bits_of_sets(count), grammar.span())?;
        let nodes = Nodes { grammar, lr0, first_node: &first_node };

        let mut shared =
            SharedSets { places: vec![0; count], distinct: IndexSet::from_iter([grammar.empty_set()]) };
        let mut edges = nodes.seed(&mut shared);
        nodes.visit_advances(Advanced::Incomplete, |heir, source| edges.push((heir as u32, source as u32)));
        let inheritance =
            Digraph::new(count, edges.iter().map(|&(heir, source)| (heir as usize, source as usize)));
        drop(edges);
        inheritance.absorb(&mut shared);

        // Nothing inherits from a complete item. Most edges lead to one, so they are kept out of the graph.
        let mut places = shared.places;
        let mut sets = Vec::from_iter(shared.distinct);
        nodes.visit_advances(Advanced::Complete, |heir, source| {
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
        Ok(Self { first_node, places, sets })
    }

    pub(crate) fn set(&self, state: StateId, node: Node) -> &TermSet {
        &self.sets[self.places[self.first_node[state] + node.0] as usize]
    }
}

/// The sets of the nodes, with one copy of each. The first is the empty set.
struct SharedSets {
    places: Vec<u32>,
    distinct: IndexSet<TermSet, foldhash::fast::RandomState>,
}

impl NodeSets for SharedSets {
    fn of(&self, node: usize) -> &TermSet {
        &self.distinct[self.places[node] as usize]
    }

    fn assign(&mut self, nodes: &[usize], set: &TermSet) {
        let place =
            self.distinct.get_index_of(set).unwrap_or_else(|| self.distinct.insert_full(set.clone()).0);
        nodes.iter().for_each(|&node| self.places[node] = place as u32);
    }
}

/// What an item is after a transition.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Advanced {
    Incomplete,
    Complete,
}

/// The nodes of all the states.
struct Nodes<'a> {
    grammar: &'a Augmented,
    lr0: &'a Lr0,
    first_node: &'a IndexVec<StateId, usize>,
}

impl Nodes<'_> {
    /// Gives each node its spontaneous lookaheads, and returns each `(heir, source)` within a state.
    fn seed(&self, sets: &mut SharedSets) -> Vec<(u32, u32)> {
        let grammar = self.grammar;
        let mut edges = Vec::new();
        // For one state at a time. The first node of the first is `S' → • S`.
        let mut seeds = vec![grammar.empty_set()];
        seeds[0].insert(grammar.end().index());
        for (state, &first) in self.lr0.states.iter().zip(self.first_node) {
            seeds.resize_with(seeds.len().max(state.node_count()), || grammar.empty_set());
            state.seed(grammar, &mut seeds, |heir, source| {
                edges.push(((first + heir.0) as u32, (first + source.0) as u32))
            });
            for (node, seed) in (first..).zip(&mut seeds[..state.node_count()]) {
                if !seed.is_clear() {
                    sets.assign(&[node], seed);
                    seed.clear();
                }
            }
        }
        edges
    }

    /// For each item that a transition makes `wanted`, calls `visit` with its node after and before.
    fn visit_advances(&self, wanted: Advanced, mut visit: impl FnMut(usize, usize)) {
        let grammar = self.grammar;
        // The nodes of one state's predictions, which `node_of` would have to search for.
        let mut predictions: IndexVec<NontermId, usize> = index_vec![0; grammar.nonterminals.len()];
        for (state, &first) in self.lr0.states.iter().zip(self.first_node) {
            for (&head, node) in state.predicted.iter().zip(first + state.kernel.len()..) {
                predictions[head] = node;
            }
            state.transitions().for_each(|(_, target)| {
                for (&item, heir) in self.lr0.states[target].kernel.iter().zip(self.first_node[target]..) {
                    let production = &grammar.productions[item.production];
                    if (item.dot() == production.body.len()) != (wanted == Advanced::Complete) {
                        continue;
                    }
                    if state.predicts(item.retreated()) {
                        visit(heir, predictions[production.head]);
                    } else {
                        visit(heir, first + state.node_of(item.retreated(), grammar).0);
                    }
                }
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::testing::{ASSIGNMENTS, NOT_LALR, analyse, show_item, show_set, state_after};

    /// Each item of the state that `path` leads to, with its lookaheads.
    fn items(text: &str, path: &str) -> Vec<String> {
        let analysis = analyse(text);
        let grammar = &analysis.grammar;
        let state = state_after(&analysis, path);
        let show = |item| {
            format!("{}, {}", show_item(grammar, item), show_set(grammar, analysis.lookaheads(state, item)))
        };
        analysis.lr0.states[state].items(grammar).map(show).collect()
    }

    #[test]
    fn lookaheads_are_finer_than_follow() {
        let first =
            ["S' → • S, $", "S → • L = R, $", "S → • R, $", "L → • * R, $ =", "L → • id, $ =", "R → • L, $"];
        assert_eq!(items(ASSIGNMENTS, ""), first);
        assert_eq!(items(ASSIGNMENTS, "L"), ["S → L • = R, $", "R → L •, $"]);
        assert_eq!(items(ASSIGNMENTS, "* L"), ["R → L •, $ ="]);
    }

    #[test]
    fn a_state_has_the_lookaheads_of_every_path_to_it() {
        assert_eq!(items(NOT_LALR, "a c"), ["A → c •, d e", "B → c •, d e"]);
    }

    #[test]
    fn lookaheads_pass_through_what_is_nullable() {
        let text = "S -> A B | x A B y\nA -> a\nB -> b | ε";
        assert_eq!(items(text, "a"), ["A → a •, $ b y"]);
        assert_eq!(items(text, "x A"), ["S → x A • B y, $", "B → • b, y", "B → •, y"]);
    }
}
