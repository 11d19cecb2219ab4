//! Two sentences that take a parser to one state, and then need different actions there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashMap;
use index_vec::{IndexVec, index_vec};

use super::example::Example;
use crate::analysis::routes::Openings;
use crate::analysis::{Analysis, INFINITE_LENGTH, Item, ItemConflict, Lr1Test, StateId, add};
use crate::limits::TooLarge;
use crate::model::grammar::{Symbol, TermId};
use crate::model::method::Method;

/// An item in the state that is this many steps back along a path, and whether the terminal has
/// yet to be placed after it.
type Place = (usize, Item, bool);

pub(super) struct Witness<'a> {
    analysis: &'a Analysis,
    test: Lr1Test<'a>,
    /// The state before each on its shortest way from the start.
    came_from: IndexVec<StateId, Option<StateId>>,
}

impl<'a> Witness<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> Self {
        let states = &analysis.lr0.states;
        let (mut came_from, mut is_done) = (index_vec![None; states.len()], index_vec![false; states.len()]);
        let mut queue = BinaryHeap::from([Reverse((0, StateId::new(0), None))]);
        while let Some(Reverse((length, state, before))) = queue.pop() {
            if !std::mem::replace(&mut is_done[state], true) {
                came_from[state] = before;
                let onward = states[state].transitions().filter(|transition| !is_done[transition.1]);
                queue.extend(onward.map(|(symbol, next)| {
                    Reverse((add(length, analysis.grammar.shortest.length(&[symbol])), next, Some(state)))
                }));
            }
        }
        Self { analysis, test: analysis.lr1_test(), came_from }
    }

    /// The weakest LR method that does not have this clash. `None` if LR(1) has it.
    pub(super) fn least_method_without(
        &mut self,
        conflict: ItemConflict,
    ) -> Result<Option<Method>, TooLarge> {
        let grammar = &self.analysis.grammar;
        let reduced = || conflict.items.into_iter().filter(|item| item.next(grammar).is_none());
        Ok(
            if !reduced()
                .all(|item| grammar.follow[grammar.head(item.production)].contains(conflict.term.index()))
            {
                Some(Method::Slr1)
            } else if !reduced().all(|item| self.analysis.can_follow(conflict, item)) {
                Some(Method::Lalr1)
            } else if reduced().count() == 2
                && !self.test.is_real(conflict.state, conflict.items, conflict.term)?
            {
                Some(Method::Lr1)
            } else {
                None
            },
        )
    }

    /// Both share their text up to the point, unless only merged states make the clash.
    pub(super) fn for_clash(&mut self, conflict: ItemConflict) -> Result<Option<[Example; 2]>, TooLarge> {
        let grammar = &self.analysis.grammar;
        let needs_context = conflict.items.map(|item| {
            !grammar.can_begin(item.rest(grammar), conflict.term) && self.analysis.can_follow(conflict, item)
        });
        let mut path_for = |one: usize, other: usize| {
            self.test.shared_path(conflict.state, [conflict.items[one], conflict.items[other]], conflict.term)
        };
        let ends = match needs_context {
            [false, false] => [None, None],
            [true, true] => match path_for(0, 1)? {
                Some(shared) => [Some(shared), None],
                None => [path_for(0, 0)?, path_for(1, 1)?],
            },
            [first, _] => [path_for(usize::from(!first), usize::from(!first))?, None],
        };
        let openings = Openings::new(grammar, conflict.term);
        let example = |side: usize| {
            let mut path = ends[side].clone().or(ends[0].clone()).unwrap_or(vec![conflict.state]);
            while let Some(before) = path.last().and_then(|&earliest| self.came_from[earliest]) {
                path.push(before);
            }
            let derive = |term| self.derive(&path, conflict.items[side], term, &openings);
            derive(Some(conflict.term)).or_else(|| derive(None))
        };
        Ok(example(0).zip(example(1)).map(<[Example; 2]>::from))
    }

    /// The shortest sentence that reaches `item` by `path` (latest state first), with `term` next.
    fn derive(
        &self,
        path: &[StateId],
        item: Item,
        term: Option<TermId>,
        openings: &Openings,
    ) -> Option<Example> {
        let grammar = &self.analysis.grammar;
        let chain = self.ancestry(path, item, term)?;
        let (mut forest, mut top) = Example::seed(grammar, item);
        let mut awaits = term.is_some();
        for (index, &(_, link, still_awaits)) in chain.iter().enumerate() {
            if index > 0 && link.production != grammar.accept {
                top = forest.wrap(grammar, top, link.production, link.dot());
            }
            if std::mem::replace(&mut awaits, still_awaits) && !still_awaits {
                let after = forest.children(top)[link.dot() + usize::from(index > 0)..].to_vec();
                openings.begin(grammar, &mut forest, &after);
            }
        }
        let root = if item.production == grammar.accept { forest.children(top)[0] } else { top };
        Example::new(grammar, forest, item, root)
    }

    /// The items from `item` up to the start symbol's, by Dijkstra's algorithm.
    fn ancestry(&self, path: &[StateId], item: Item, term: Option<TermId>) -> Option<Vec<Place>> {
        let grammar = &self.analysis.grammar;
        // Whether the terminal is still awaited after these symbols: each way that can be so.
        let outcomes = |after: &[Symbol], awaits: bool| {
            let is_placed = !awaits || term.is_some_and(|term| grammar.can_begin(after, term));
            is_placed
                .then_some(false)
                .into_iter()
                .chain((awaits && grammar.is_nullable(after)).then_some(true))
        };
        let first = outcomes(item.rest(grammar), term.is_some());
        let mut queue: BinaryHeap<_> = first.map(|awaits| Reverse((0, (0, item, awaits), None))).collect();
        let mut came_from: HashMap<Place, Option<Place>> = HashMap::default();
        while let Some(Reverse((length, place @ (back, item, awaits), before))) = queue.pop() {
            if length >= INFINITE_LENGTH || came_from.contains_key(&place) {
                continue;
            }
            came_from.insert(place, before);
            if item.production == grammar.accept && (!awaits || term == Some(grammar.end())) {
                let mut chain: Vec<Place> =
                    std::iter::successors(Some(place), |place| came_from[place]).collect();
                chain.reverse();
                return Some(chain);
            }
            let back = back + item.dot();
            for parent in self
                .analysis
                .lr0
                .items_before(*path.get(back)?, Symbol::Nonterm(grammar.head(item.production)))
            {
                let after = parent.advanced().rest(grammar);
                let length = add(length, grammar.shortest.length(after));
                queue.extend(
                    outcomes(after, awaits)
                        .map(|awaits| Reverse((length, (back, parent, awaits), Some(place)))),
                );
            }
        }
        None
    }
}
