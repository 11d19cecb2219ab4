//! Decides whether a conflict of LALR(1) is one of LR(1) too, without the canonical automaton.
//!
//! Merging states makes no shift/reduce conflict. Two reductions conflict in LR(1) exactly when
//! one path to their state gives both the lookahead. So the search walks both items backwards
//! along the same path, until one of them is given the terminal by a prediction; for the other,
//! the LALR set then promises that some way further back gives it too. There are polynomially many
//! (state, item, item) triples (Hunt, Szymanski and Ullman).

use std::collections::VecDeque;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::{Item, Lalr, Lr0, Node, StateId};
use crate::analysis::sets::Augmented;
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{Symbol, TermId};

type Place = (StateId, [Node; 2]);

/// Where a node gets the terminal from, within its state.
struct Sources {
    /// A prediction gives it, whatever path led here.
    is_given: bool,
    kernel: Vec<Node>,
}

pub(crate) struct Lr1Test<'a> {
    grammar: &'a Augmented,
    lr0: &'a Lr0,
    lalr: &'a Lalr,
    sources: HashMap<(StateId, Node, TermId), Rc<Sources>>,
    /// Places from which no path serves both items.
    hopeless: HashSet<(Place, TermId)>,
    steps: usize,
}

impl<'a> Lr1Test<'a> {
    pub(crate) fn new(grammar: &'a Augmented, lr0: &'a Lr0, lalr: &'a Lalr) -> Self {
        Self { grammar, lr0, lalr, sources: HashMap::default(), hopeless: HashSet::default(), steps: 0 }
    }

    /// The end of a path on which `term` can follow both items: its states, from `state` backwards.
    /// Any way from the start to its earliest state completes it. The items may be the same.
    pub(crate) fn shared_path(
        &mut self,
        state: StateId,
        items: [Item; 2],
        term: TermId,
    ) -> Result<Option<Vec<StateId>>, TooLarge> {
        let nodes = items.map(|item| self.lr0.states[state].node_of(item, self.grammar));
        let Some((mut path, unfinished)) = self.search((state, nodes), term, false)? else { return Ok(None) };
        let earliest = path.pop().unwrap_or(state);
        Ok(self.search((earliest, [unfinished; 2]), term, true)?.map(|(rest, _)| [path, rest].concat()))
    }

    pub(crate) fn is_real(
        &mut self,
        state: StateId,
        items: [Item; 2],
        term: TermId,
    ) -> Result<bool, TooLarge> {
        let nodes = items.map(|item| self.lr0.states[state].node_of(item, self.grammar));
        Ok(self.search((state, nodes), term, false)?.is_some())
    }

    /// The path back to where one node is given the terminal or the two meet, and the other node
    /// there. If `is_single`, the nodes are one from the outset.
    fn search(
        &mut self,
        first: Place,
        term: TermId,
        is_single: bool,
    ) -> Result<Option<(Vec<StateId>, Node)>, TooLarge> {
        let mut came_from: HashMap<Place, Option<Place>> = [(first, None)].into_iter().collect();
        let mut pending = VecDeque::from([first]);
        while let Some(place @ (state, nodes)) = pending.pop_front() {
            if !nodes.iter().all(|&node| self.lalr.set(state, node).contains(term.index())) {
                continue;
            }
            let [one, other] = nodes.map(|node| self.sources(state, node, term));
            if one.is_given || other.is_given || (nodes[0] == nodes[1] && !is_single) {
                let path = std::iter::successors(Some(place), |place| came_from[place]);
                let mut path: Vec<StateId> = path.map(|place| place.0).collect();
                path.reverse();
                return Ok(Some((path, nodes[usize::from(one.is_given)])));
            }
            let (lr0, grammar) = (self.lr0, self.grammar);
            let pairs =
                one.kernel.iter().flat_map(|&left| other.kernel.iter().map(move |&right| [left, right]));
            for pair in pairs.filter(|pair| !is_single || pair[0] == pair[1]) {
                for before in lr0.predecessors(state) {
                    self.steps += 1;
                    let earlier = pair.map(|node| {
                        lr0.states[before].node_of(lr0.states[state].kernel[node.0].retreated(), grammar)
                    });
                    if !self.hopeless.contains(&((before, earlier), term))
                        && !came_from.contains_key(&(before, earlier))
                    {
                        came_from.insert((before, earlier), Some(place));
                        pending.push_back((before, earlier));
                    }
                }
                Limit::Lr1Steps.check(self.steps, grammar.span())?;
            }
        }
        self.hopeless.extend(came_from.into_keys().map(|place| (place, term)));
        Ok(None)
    }

    fn sources(&mut self, id: StateId, node: Node, term: TermId) -> Rc<Sources> {
        if let Some(known) = self.sources.get(&(id, node, term)) {
            return known.clone();
        }
        let (grammar, state) = (self.grammar, &self.lr0.states[id]);
        let mut sources = Sources { is_given: false, kernel: Vec::new() };
        let (mut pending, mut seen) = (vec![node], HashSet::from_iter([node]));
        while let Some(heir) = pending.pop().filter(|_| !sources.is_given) {
            let Some(position) = heir.0.checked_sub(state.kernel.len()) else {
                sources.is_given |= id == 0 && term == grammar.end();
                sources.kernel.push(heir);
                continue;
            };
            for parent in self.lr0.items_before(id, Symbol::Nonterm(state.predicted[position])) {
                let (after, source) = (parent.advanced().rest(grammar), state.node_of(parent, grammar));
                self.steps += 1;
                sources.is_given |= grammar.can_begin(after, term);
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
