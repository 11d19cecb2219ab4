//! Unifying counterexamples: one sentence with two derivations that part at a given configuration of items.
//!
//! After Isradisaikul and Myers, but on the grammar instead of the automaton. Each side grows a
//! tree outwards from its item. To the left of the point the two must show the same symbols, as a
//! parser's stack would; to the right they are expanded until they match. They are done when both
//! have the same root and nothing left over. The shortest sentence is tried first, and the search
//! is bounded in steps, so its result never depends on the machine.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use foldhash::{HashMap, HashSet};
use index_vec::IndexVec;
use indexmap::IndexSet;

use super::example::Example;
use crate::analysis::routes::{self, Openings, Routes};
use crate::analysis::{Analysis, Augmented, INFINITE_LENGTH, Item, NodeId, add};
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};

const MAX_STEPS: usize = 40_000;
const STEPS_PER_PRODUCTION: usize = 1_000;
/// How many symbols one side may have left to match on the right.
const MAX_PENDING: usize = 24;
/// One more terminal in the sentence weighs as much as this many moves.
const TERMINAL_WEIGHT: u64 = 6;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    /// The root's production. The symbols before its dot are not yet matched on the left.
    item: Item,
    /// The symbols not yet matched on the right, last first.
    pending: Vec<Symbol>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    sides: [Side; 2],
    /// The conflict's terminal must come next.
    awaits_lookahead: bool,
}

#[derive(Clone, Copy)]
enum Move {
    /// Both sides have the same symbol next on the right.
    Match,
    /// Both sides have the same symbol next on the left.
    Retreat,
    /// This side's next symbol on the right derives the empty text.
    Erase(usize),
    /// This side's next symbol on the right is replaced by the body of a production.
    Expand(usize, ProdId),
    /// This side's root becomes the child at the dot of an item.
    Climb(usize, Item),
}

/// How the search came to a configuration.
#[derive(Clone, Copy)]
struct Visited {
    /// The index of the configuration before, and the move from it.
    before: Option<(usize, Move)>,
    moves: u64,
    /// The shortest length of each side's whole tree.
    lengths: [u64; 2],
}

pub(super) struct UnifyingSearch<'a> {
    analysis: &'a Analysis,
    grammar: &'a Augmented,
    contexts: &'a Routes,
    uses: IndexVec<NontermId, Vec<Item>>,
    /// For a symbol, the nonterminals that can start right after it.
    predicted_after: HashMap<Symbol, HashSet<NontermId>>,
}

impl<'a> UnifyingSearch<'a> {
    pub(super) fn new(analysis: &'a Analysis, contexts: &'a Routes) -> Self {
        let grammar = &analysis.grammar;
        Self { analysis, grammar, contexts, uses: routes::uses(grammar), predicted_after: HashMap::default() }
    }

    pub(super) fn find(
        &mut self,
        items: [Item; 2],
        term: TermId,
        is_allowed: impl Fn(&[Example; 2]) -> bool,
        budget: &mut usize,
    ) -> Option<[Example; 2]> {
        let grammar = self.grammar;
        let sides =
            items.map(|item| Side { item, pending: item.rest(grammar).iter().rev().copied().collect() });
        let lengths = items.map(|item| grammar.shortest.length(grammar.body(item.production)));
        let mut configurations: IndexSet<_, foldhash::fast::RandomState> =
            IndexSet::from_iter([Configuration { sides, awaits_lookahead: true }]);
        // One for each of `configurations`.
        let mut visited = vec![Visited { before: None, moves: 0, lengths }];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let floor = budget.saturating_sub(MAX_STEPS.min(STEPS_PER_PRODUCTION * grammar.productions.len()));
        while *budget > floor
            && let Some(Reverse((_, at))) = queue.pop()
        {
            let configuration = configurations[at].clone();
            if self.is_unified(&configuration) {
                let way = std::iter::successors(visited[at].before, |&(before, _)| visited[before].before);
                let mut moves: Vec<Move> = way.map(|(_, step)| step).collect();
                moves.reverse();
                if let Some(examples) = self.two_trees(items, &moves, term)
                    && is_allowed(&examples)
                {
                    return Some(examples);
                }
                // Building the trees costs a pass over the grammar.
                *budget = budget.saturating_sub(grammar.productions.len());
                continue;
            }
            for step in self.moves(&configuration) {
                *budget = budget.saturating_sub(1);
                let mut next = configuration.clone();
                let Visited { mut lengths, moves, .. } = visited[at];
                self.make(step, &mut next, &mut lengths);
                let longer = lengths[0].max(lengths[1]);
                if longer < INFINITE_LENGTH && self.is_viable(&next, term) && configurations.insert(next) {
                    let cost = longer.saturating_mul(TERMINAL_WEIGHT).saturating_add(moves + 1);
                    queue.push(Reverse((cost, visited.len())));
                    visited.push(Visited { before: Some((at, step)), moves: moves + 1, lengths });
                }
            }
        }
        None
    }

    fn is_unified(&self, configuration: &Configuration) -> bool {
        let [one, other] = configuration.sides.each_ref().map(|side| self.grammar.head(side.item.production));
        one == other && configuration.sides.iter().all(|side| side.item.dot() == 0 && side.pending.is_empty())
    }

    fn moves(&mut self, configuration: &Configuration) -> Vec<Move> {
        let grammar = self.grammar;
        let next = configuration.sides.each_ref().map(|side| side.pending.last().copied());
        let mut moves: Vec<Move> = (0..2)
            .filter(|&side| next[side].is_some_and(|symbol| grammar.shortest.is_nullable(symbol)))
            .map(Move::Erase)
            .collect();
        if next.iter().all(Option::is_some) {
            if next[0] == next[1] {
                moves.push(Move::Match);
            }
            for (side, head) in (0..2).filter_map(|side| Some((side, next[side]?.nonterm()?))) {
                moves.extend(grammar.productions_of(head).map(|production| Move::Expand(side, production)));
            }
            return moves;
        }
        let at_edge = configuration.sides.each_ref().map(|side| side.item.dot() == 0);
        if at_edge == [false; 2] {
            moves.push(Move::Retreat);
        }
        // A side that is matched up to its left edge climbs if it has nothing left on the right, or if the other
        // side has more to match on the left.
        for side in (0..2).filter(|&side| at_edge[side] && (next[side].is_none() || !at_edge[1 - side])) {
            let on_left = configuration.sides[1 - side].item.before(grammar).last().copied();
            let head = grammar.head(configuration.sides[side].item.production);
            for index in 0..self.uses[head].len() {
                let parent = self.uses[head][index];
                if parent.dot() > 0
                    || on_left.is_none_or(|left| self.can_start_after(left, grammar.head(parent.production)))
                {
                    moves.push(Move::Climb(side, parent));
                }
            }
        }
        moves
    }

    fn can_start_after(&mut self, symbol: Symbol, head: NontermId) -> bool {
        let entered = self
            .analysis
            .lr0
            .states
            .iter()
            .filter(|state| state.kernel[0].before(self.grammar).last() == Some(&symbol));
        self.predicted_after
            .entry(symbol)
            .or_insert_with(|| entered.flat_map(|state| &state.predicted).copied().collect())
            .contains(&head)
    }

    fn make(&self, step: Move, configuration: &mut Configuration, lengths: &mut [u64; 2]) {
        let grammar = self.grammar;
        match step {
            Move::Match => {
                for side in &mut configuration.sides {
                    side.pending.pop();
                }
                configuration.awaits_lookahead = false;
            }
            Move::Retreat => {
                configuration.sides.iter_mut().for_each(|side| side.item = side.item.retreated())
            }
            Move::Erase(side) => {
                configuration.sides[side].pending.pop();
            }
            Move::Expand(side, production) => {
                let expanded = configuration.sides[side].pending.pop();
                configuration.sides[side].pending.extend(grammar.body(production).iter().rev());
                let rest = lengths[side].saturating_sub(grammar.shortest.length(expanded.as_slice()));
                lengths[side] = add(rest, grammar.shortest.length(grammar.body(production)));
            }
            Move::Climb(side, parent) => {
                configuration.sides[side].item = parent;
                configuration.sides[side]
                    .pending
                    .splice(..0, parent.advanced().rest(grammar).iter().rev().copied());
                lengths[side] = add(lengths[side], routes::surroundings(grammar, parent));
            }
        }
    }

    /// Whether the two sides agree on the left, and can begin with one terminal on the right.
    fn is_viable(&self, configuration: &Configuration, term: TermId) -> bool {
        let grammar = self.grammar;
        let [one, other] = &configuration.sides;
        let [left_of_one, left_of_other] = [one, other].map(|side| side.item.before(grammar));
        let agree_on_left = left_of_one.ends_with(left_of_other) || left_of_other.ends_with(left_of_one);
        if !agree_on_left || one.pending.len().max(other.pending.len()) > MAX_PENDING {
            return false;
        }
        let [one, other] = configuration.sides.each_ref().map(|side| {
            let mut first = grammar.empty_set();
            if side.pending.iter().rev().all(|&symbol| grammar.add_first(&[symbol], &mut first)) {
                first.union_with(&grammar.follow[grammar.head(side.item.production)]);
            }
            first
        });
        if configuration.awaits_lookahead {
            one.contains(term.index()) && other.contains(term.index())
        } else {
            !one.is_disjoint(&other)
        }
    }

    /// `None` if the moves give both sides the same tree.
    fn two_trees(&self, items: [Item; 2], moves: &[Move], term: TermId) -> Option<[Example; 2]> {
        let (one, other) = (self.replay(items[0], 0, moves, term)?, self.replay(items[1], 1, moves, term)?);
        (one.derivation() != other.derivation()).then_some([one, other])
    }

    /// Builds one side's tree from the moves.
    fn replay(&self, item: Item, side: usize, moves: &[Move], term: TermId) -> Option<Example> {
        let grammar = self.grammar;
        let (mut forest, mut top) = Example::seed(grammar, item);
        let mut pending: VecDeque<NodeId> = forest.children(top)[item.dot()..].iter().copied().collect();
        let mut awaits_lookahead = true;
        for &step in moves {
            match step {
                Move::Match => {
                    let matched = pending.pop_front()?;
                    if awaits_lookahead
                        && !Openings::new(grammar, term).begin(grammar, &mut forest, &[matched])
                    {
                        return None;
                    }
                    awaits_lookahead = false;
                }
                Move::Erase(own) if own == side => {
                    pending.pop_front();
                }
                Move::Expand(own, production) if own == side => {
                    let children = forest.expand(grammar, pending.pop_front()?, production);
                    children.into_iter().rev().for_each(|child| pending.push_front(child));
                }
                Move::Climb(own, parent) if own == side => {
                    top = forest.wrap(grammar, top, parent.production, parent.dot());
                    pending.extend(&forest.children(top)[parent.dot() + 1..]);
                }
                _ => {}
            }
        }
        let root = routes::surround(grammar, self.contexts, &mut forest, top)?;
        Example::new(grammar, forest, item, root)
    }
}
