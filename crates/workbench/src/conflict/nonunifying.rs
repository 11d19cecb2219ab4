//! Nonunifying counterexamples: two sentences that take a parser to one state, and then need different actions there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;
use index_vec::IndexVec;

use super::example::Example;
use crate::analysis::routes::{Openings, dijkstra};
use crate::analysis::{Analysis, INFINITE_LENGTH, Item, ItemConflict, Lr1Test, StateId, add};
use crate::limits::TooLarge;
use crate::model::grammar::{Symbol, TermId};
use crate::model::method::Method;

/// An item on the way up from a conflicting item to the start symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Ancestor {
    /// Its state is this many steps back along the path to the conflict.
    depth: usize,
    item: Item,
    /// The lookahead is not in this production or below it, so one further up must supply it.
    awaits_lookahead: bool,
}

pub(super) struct NonunifyingSearch<'a> {
    analysis: &'a Analysis,
    test: Lr1Test<'a>,
    /// For each state, the length of the shortest input that leads to it, and the state before it on that way.
    ways_in: IndexVec<StateId, Option<(u64, Option<StateId>)>>,
}

impl<'a> NonunifyingSearch<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> Self {
        let states = &analysis.lr0.states;
        let ways_in = dijkstra(states.len(), [(0, StateId::new(0), None)], |state| {
            let transitions = states[state].transitions();
            transitions
                .map(move |(symbol, next)| (analysis.grammar.shortest.length(&[symbol]), next, Some(state)))
        });
        Self { analysis, test: analysis.lr1_test(), ways_in }
    }

    /// The weakest LR method that does not have this conflict. `None` if LR(1) has it.
    pub(super) fn weakest_method_without(
        &mut self,
        conflict: ItemConflict,
    ) -> Result<Option<Method>, TooLarge> {
        let grammar = &self.analysis.grammar;
        let mut reduced = conflict.items.into_iter().filter(|item| item.is_complete(grammar));
        Ok(if !reduced.all(|item| grammar.can_follow_head(item.production, conflict.term)) {
            Some(Method::Slr1)
        } else if !self.analysis.is_lalr_conflict(conflict) {
            Some(Method::Lalr1)
        } else if !self.test.is_lr1_conflict(conflict)? {
            Some(Method::Lr1)
        } else {
            None
        })
    }

    /// An example for each item. The two share their text up to the point, unless only merged states make the conflict.
    pub(super) fn find(&mut self, conflict: ItemConflict) -> Result<Option<[Example; 2]>, TooLarge> {
        let paths = self.path_ends(conflict)?;
        let openings = Openings::new(&self.analysis.grammar, conflict.term);
        let example = |mut path: Vec<StateId>, item| {
            while let Some((_, Some(before))) = self.ways_in[*path.last()?] {
                path.push(before);
            }
            // A method weaker than LALR(1) has lookaheads that no sentence bears out.
            let derive = |lookahead| self.derive(&path, item, lookahead, &openings);
            derive(Some(conflict.term)).or_else(|| derive(None))
        };
        let [one, other] = [0, 1].map(|side| example(paths[side].clone(), conflict.items[side]));
        Ok(one.zip(other).map(<[Example; 2]>::from))
    }

    /// For each item, the last states of a path on which it has the lookahead, from the conflict's state backwards.
    fn path_ends(&mut self, conflict: ItemConflict) -> Result<[Vec<StateId>; 2], TooLarge> {
        let ItemConflict { state, term, items: [one, other] } = conflict;
        let grammar = &self.analysis.grammar;
        let depends_on_path = |item: Item| {
            !grammar.can_begin(item.rest(grammar), term)
                && self.analysis.lookaheads(state, item).contains(term.index())
        };
        let mut path_for = |items| self.test.shared_path(state, items, term);
        let (first, second) = match (depends_on_path(one), depends_on_path(other)) {
            (false, false) => (None, None),
            (true, false) => (path_for([one, one])?, None),
            (false, true) => (path_for([other, other])?, None),
            (true, true) => match path_for([one, other])? {
                None => (path_for([one, one])?, path_for([other, other])?),
                shared => (shared, None),
            },
        };
        let first = first.unwrap_or(vec![state]);
        Ok([first.clone(), second.unwrap_or(first)])
    }

    /// The shortest sentence that reaches `item` by `path` (latest state first), with `lookahead` next.
    fn derive(
        &self,
        path: &[StateId],
        item: Item,
        lookahead: Option<TermId>,
        openings: &Openings,
    ) -> Option<Example> {
        let grammar = &self.analysis.grammar;
        let (mut forest, mut top) = Example::seed(grammar, item);
        let mut awaits_lookahead = lookahead.is_some();
        for (height, ancestor) in self.ancestors(path, item, lookahead)?.into_iter().enumerate() {
            let (production, dot) = (ancestor.item.production, ancestor.item.dot());
            if height > 0 && production != grammar.accept {
                top = forest.wrap(grammar, top, production, dot);
            }
            if awaits_lookahead && !ancestor.awaits_lookahead {
                // Above the item itself, the symbol at the dot is the subtree that is built already.
                let after = forest.children(top)[if height > 0 { dot + 1 } else { dot }..].to_vec();
                openings.begin(grammar, &mut forest, &after);
                awaits_lookahead = false;
            }
        }
        let root = if item.production == grammar.accept { forest.children(top)[0] } else { top };
        Example::new(grammar, forest, item, root)
    }

    /// The items from `item` up to `S' → • S` that add the least text after the point, by Dijkstra's algorithm.
    fn ancestors(&self, path: &[StateId], item: Item, lookahead: Option<TermId>) -> Option<Vec<Ancestor>> {
        let Analysis { grammar, lr0, .. } = self.analysis;
        // An awaited lookahead can begin the symbols `after` the dot, or come later if they are nullable.
        let ways = |depth, item, after: &[Symbol], was_awaited: bool| {
            let is_possible = move |&awaits: &bool| match (was_awaited, awaits) {
                (false, awaits) => !awaits,
                (true, false) => lookahead.is_some_and(|term| grammar.can_begin(after, term)),
                (true, true) => grammar.is_nullable(after),
            };
            let possible = [false, true].into_iter().filter(is_possible);
            Vec::from_iter(possible.map(|awaits_lookahead| Ancestor { depth, item, awaits_lookahead }))
        };
        let first = ways(0, item, item.rest(grammar), lookahead.is_some());
        let mut queue: BinaryHeap<_> = first.into_iter().map(|own| Reverse((0, own, None))).collect();
        let mut child_of: HashMap<Ancestor, Option<Ancestor>> = HashMap::default();
        while let Some(Reverse((length, own, child))) = queue.pop() {
            if length >= INFINITE_LENGTH || child_of.contains_key(&own) {
                continue;
            }
            child_of.insert(own, child);
            if own.item.production == grammar.accept
                && (!own.awaits_lookahead || lookahead == Some(grammar.end()))
            {
                let mut chain = Vec::from_iter(std::iter::successors(Some(own), |above| child_of[above]));
                chain.reverse();
                return Some(chain);
            }
            let depth = own.depth + own.item.dot();
            for parent in
                lr0.items_before(*path.get(depth)?, Symbol::Nonterm(grammar.head(own.item.production)))
            {
                let after = parent.advanced().rest(grammar);
                let length = add(length, grammar.shortest.length(after));
                for way in ways(depth, parent, after, own.awaits_lookahead) {
                    queue.push(Reverse((length, way, Some(own))));
                }
            }
        }
        None
    }
}
