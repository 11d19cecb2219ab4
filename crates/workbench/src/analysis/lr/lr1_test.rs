//! Decides whether a conflict of LALR(1) is one of LR(1) too, without the canonical automaton.
//!
//! Merging states makes no shift/reduce conflict. Two reductions conflict in LR(1) exactly when
//! one path to their state gives both the lookahead. So the search walks both items backwards
//! along the same path, until one of them gets the terminal spontaneously; for the other,
//! the LALR set then promises that some way further back gives it too. There are polynomially many
//! (state, item, item) triples (Hunt, Szymanski and Ullman).

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::{Item, ItemConflict, Lalr, Lr0, Node, StateId};
use crate::analysis::sets::Augmented;
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{Symbol, TermId};

/// Where the two items have been walked back to.
type Place = (StateId, [Node; 2]);

/// Where a node gets the terminal from, within its state.
struct Sources {
    /// A prediction gives it, whatever path led here.
    is_spontaneous: bool,
    /// The kernel items that it is inherited from.
    kernel: Vec<Node>,
}

/// Where a search backwards stops, besides where a node gets the terminal spontaneously.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Search {
    /// Two nodes are walked back, and it is enough that they become one.
    Pair,
    /// One node is walked back, in both halves of the place.
    Single,
}

pub(crate) struct Lr1Test<'a> {
    grammar: &'a Augmented,
    lr0: &'a Lr0,
    lalr: &'a Lalr,
    sources: HashMap<(StateId, Node, TermId), Rc<Sources>>,
    /// Places from which no path gives both nodes the terminal.
    dead_ends: HashSet<(Place, TermId)>,
    steps: usize,
}

impl<'a> Lr1Test<'a> {
    pub(crate) fn new(grammar: &'a Augmented, lr0: &'a Lr0, lalr: &'a Lalr) -> Self {
        Self { grammar, lr0, lalr, sources: HashMap::default(), dead_ends: HashSet::default(), steps: 0 }
    }

    /// Whether canonical LR(1) has this conflict of LALR(1).
    pub(crate) fn is_lr1_conflict(&mut self, conflict: ItemConflict) -> Result<bool, TooLarge> {
        if conflict.is_shift_reduce(self.grammar) {
            return Ok(true);
        }
        Ok(self.search(self.place(conflict.state, conflict.items), conflict.term, Search::Pair)?.is_some())
    }

    /// The end of a path on which `term` can follow both items: its states, from `state` backwards.
    /// Any way from the start to its earliest state completes it. The items may be the same.
    pub(crate) fn shared_path(
        &mut self,
        state: StateId,
        items: [Item; 2],
        term: TermId,
    ) -> Result<Option<Vec<StateId>>, TooLarge> {
        let Some((mut path, unfinished)) = self.search(self.place(state, items), term, Search::Pair)? else {
            return Ok(None);
        };
        let earliest = path.pop().unwrap_or(state);
        let rest = self.search((earliest, [unfinished; 2]), term, Search::Single)?;
        Ok(rest.map(|(rest, _)| [path, rest].concat()))
    }

    fn place(&self, state: StateId, items: [Item; 2]) -> Place {
        (state, items.map(|item| self.lr0.states[state].node_of(item, self.grammar)))
    }

    /// Breadth first. Returns the path back to where it stops, and the node that may still lack the terminal there.
    fn search(
        &mut self,
        first: Place,
        term: TermId,
        search: Search,
    ) -> Result<Option<(Vec<StateId>, Node)>, TooLarge> {
        let mut came_from: HashMap<Place, Option<Place>> = HashMap::from_iter([(first, None)]);
        let mut pending = VecDeque::from([first]);
        while let Some(place @ (state, nodes)) = pending.pop_front() {
            if !nodes.iter().all(|&node| self.lalr.set(state, node).contains(term.index())) {
                continue;
            }
            let [one, other] = nodes.map(|node| self.sources(state, node, term));
            if one.is_spontaneous || other.is_spontaneous || (search == Search::Pair && nodes[0] == nodes[1])
            {
                let places = std::iter::successors(Some(place), |place| came_from[place]);
                let mut path: Vec<StateId> = places.map(|(state, _)| state).collect();
                path.reverse();
                return Ok(Some((path, if one.is_spontaneous { nodes[1] } else { nodes[0] })));
            }
            let pairs =
                one.kernel.iter().flat_map(|&left| other.kernel.iter().map(move |&right| [left, right]));
            for pair in pairs.filter(|[left, right]| search == Search::Pair || left == right) {
                let items = pair.map(|node| self.lr0.states[state].kernel[node.0].retreated());
                for predecessor in self.lr0.predecessors(state) {
                    self.steps += 1;
                    let earlier = self.place(predecessor, items);
                    if !self.dead_ends.contains(&(earlier, term))
                        && let Entry::Vacant(unseen) = came_from.entry(earlier)
                    {
                        unseen.insert(Some(place));
                        pending.push_back(earlier);
                    }
                }
                Limit::Lr1Steps.check(self.steps, self.grammar.span())?;
            }
        }
        self.dead_ends.extend(came_from.into_keys().map(|place| (place, term)));
        Ok(None)
    }

    fn sources(&mut self, id: StateId, node: Node, term: TermId) -> Rc<Sources> {
        if let Some(known) = self.sources.get(&(id, node, term)) {
            return known.clone();
        }
        let grammar = self.grammar;
        let state = &self.lr0.states[id];
        let mut sources = Sources { is_spontaneous: false, kernel: Vec::new() };
        let mut pending = vec![node];
        let mut seen = HashSet::from_iter([node]);
        while !sources.is_spontaneous
            && let Some(heir) = pending.pop()
        {
            let Some(prediction) = heir.0.checked_sub(state.kernel.len()) else {
                // The first state's one kernel item is `S' → • S`.
                sources.is_spontaneous |= id == 0 && term == grammar.end();
                sources.kernel.push(heir);
                continue;
            };
            for parent in self.lr0.items_before(id, Symbol::Nonterm(state.predicted[prediction])) {
                self.steps += 1;
                let after = parent.advanced().rest(grammar);
                let source = state.node_of(parent, grammar);
                sources.is_spontaneous |= grammar.can_begin(after, term);
                if grammar.is_nullable(after)
                    && self.lalr.set(id, source).contains(term.index())
                    && seen.insert(source)
                {
                    pending.push(source);
                }
            }
        }
        self.sources.entry((id, node, term)).or_insert(Rc::new(sources)).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Analysis;
    use crate::analysis::testing::{NOT_LALR, analyse, state_after};
    use crate::read::testing::terms;

    /// Between the two reductions of the state that `path` leads to.
    fn conflict(analysis: &Analysis, path: &str, lookahead: &str) -> ItemConflict {
        let state = state_after(analysis, path);
        let items = analysis.lr0.states[state].complete[..].try_into().unwrap();
        ItemConflict { state, items, term: terms(&analysis.grammar, lookahead)[0] }
    }

    fn is_lr1_conflict(text: &str, path: &str, lookahead: &str) -> bool {
        let analysis = analyse(text);
        analysis.lr1_test().is_lr1_conflict(conflict(&analysis, path, lookahead)).unwrap()
    }

    #[test]
    fn lookaheads_from_different_paths_make_no_conflict() {
        assert!(!is_lr1_conflict(NOT_LALR, "a c", "d"));
        assert!(!is_lr1_conflict(NOT_LALR, "a c", "e"));
    }

    #[test]
    fn one_path_that_gives_both_the_lookahead_makes_a_conflict() {
        let text = format!("{NOT_LALR}\nS -> f A d | f B d");
        assert!(is_lr1_conflict(&text, "a c", "d"));
        assert!(!is_lr1_conflict(&text, "a c", "e"));
        assert!(is_lr1_conflict("S -> A | B\nA -> c\nB -> c", "c", "$"));
    }

    #[test]
    fn the_search_goes_back_through_recursion() {
        assert!(!is_lr1_conflict(&format!("{NOT_LALR}\nA -> x A\nB -> x B"), "a x x c", "d"));
    }

    #[test]
    fn a_shared_path_goes_back_until_both_have_the_lookahead() {
        // After `x`, `d` follows `A` spontaneously. It follows `B` only if `b` came before.
        let analysis = analyse("S -> a T e | b T d\nT -> x A d | x B\nA -> c\nB -> c");
        let ItemConflict { state, items, term } = conflict(&analysis, "a x c", "d");
        let expected = ["b x c", "b x", "b"].map(|path| state_after(&analysis, path));
        assert_eq!(analysis.lr1_test().shared_path(state, items, term).unwrap().unwrap(), expected);
    }
}
