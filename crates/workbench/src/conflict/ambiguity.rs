//! Looks for one sentence with two derivations that part at a given pair of items.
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

use super::example::Example;
use crate::analysis::routes::{self, Openings, Routes};
use crate::analysis::{Analysis, Augmented, Forest, INFINITE_LENGTH, Item, NodeId, add};
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};

const MOST_STEPS: usize = 40_000;
const STEPS_PER_PRODUCTION: usize = 1_000;
const MOST_PENDING: usize = 24;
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
struct Pair {
    sides: [Side; 2],
    /// The conflict's terminal must come next.
    awaits: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Match,
    Retreat,
    Erase(usize),
    Expand(usize, ProdId),
    Climb(usize, Item),
}

struct Step {
    before: Option<(usize, Move)>,
    moves: u64,
    /// The shortest length of each side's whole tree.
    lengths: [u64; 2],
}

pub(super) struct Ambiguity<'a> {
    analysis: &'a Analysis,
    grammar: &'a Augmented,
    contexts: &'a Routes,
    uses: IndexVec<NontermId, Vec<Item>>,
    /// For a symbol, the nonterminals that can start right after it.
    predicted_after: HashMap<Symbol, HashSet<NontermId>>,
}

impl<'a> Ambiguity<'a> {
    pub(super) fn new(analysis: &'a Analysis, contexts: &'a Routes) -> Self {
        let grammar = &analysis.grammar;
        Self { analysis, grammar, contexts, uses: routes::uses(grammar), predicted_after: HashMap::default() }
    }

    pub(super) fn search(
        &mut self,
        items: [Item; 2],
        term: TermId,
        is_allowed: impl Fn(&Example) -> bool,
        budget: &mut usize,
    ) -> Option<[Example; 2]> {
        let grammar = self.grammar;
        let sides =
            items.map(|item| Side { item, pending: item.rest(grammar).iter().rev().copied().collect() });
        let lengths = items.map(|item| grammar.shortest.length(grammar.body(item.production)));
        let mut pairs =
            indexmap::IndexSet::<_, foldhash::fast::RandomState>::from_iter([Pair { sides, awaits: true }]);
        let mut steps = vec![Step { before: None, moves: 0, lengths }];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let floor = budget.saturating_sub(MOST_STEPS.min(STEPS_PER_PRODUCTION * grammar.productions.len()));
        while let Some(Reverse((_, at))) = queue.pop().filter(|_| *budget > floor) {
            let pair = pairs[at].clone();
            if self.is_joined(&pair) {
                let mut moves: Vec<Move> =
                    std::iter::successors(steps[at].before, |before| steps[before.0].before)
                        .map(|before| before.1)
                        .collect();
                moves.reverse();
                match [0, 1].map(|side| self.replay(items[side], side, &moves, term)) {
                    [Some(one), Some(other)]
                        if one.derivation() != other.derivation()
                            && is_allowed(&one)
                            && is_allowed(&other) =>
                    {
                        return Some([one, other]);
                    }
                    // Building the trees costs a pass over the grammar.
                    _ => *budget = budget.saturating_sub(grammar.productions.len()),
                }
                continue;
            }
            for change in self.moves(&pair) {
                *budget = budget.saturating_sub(1);
                let (mut next, mut lengths) = (pair.clone(), steps[at].lengths);
                self.make(change, &mut next, &mut lengths);
                let longer = lengths[0].max(lengths[1]);
                if longer < INFINITE_LENGTH && self.is_viable(&next, term) && pairs.insert(next) {
                    let moves = steps[at].moves + 1;
                    queue.push(Reverse((
                        longer.saturating_mul(TERMINAL_WEIGHT).saturating_add(moves),
                        steps.len(),
                    )));
                    steps.push(Step { before: Some((at, change)), moves, lengths });
                }
            }
        }
        None
    }

    fn is_joined(&self, pair: &Pair) -> bool {
        let [one, other] = pair.sides.each_ref().map(|side| self.grammar.head(side.item.production));
        one == other && pair.sides.iter().all(|side| side.item.dot() == 0 && side.pending.is_empty())
    }

    fn moves(&mut self, pair: &Pair) -> Vec<Move> {
        let grammar = self.grammar;
        let next = pair.sides.each_ref().map(|side| side.pending.last().copied());
        let mut moves: Vec<Move> = (0..2)
            .filter(|&side| next[side].is_some_and(|symbol| grammar.shortest.is_nullable(symbol)))
            .map(Move::Erase)
            .collect();
        if next.iter().all(Option::is_some) {
            moves.extend((next[0] == next[1]).then_some(Move::Match));
            for (side, head) in (0..2).filter_map(|side| Some((side, next[side]?.nonterm()?))) {
                moves.extend(grammar.productions_of(head).map(|production| Move::Expand(side, production)));
            }
            return moves;
        }
        let at_edge = pair.sides.each_ref().map(|side| side.item.dot() == 0);
        if at_edge == [false; 2] {
            moves.push(Move::Retreat);
        }
        // A side with nothing pending must climb. The other does only to let it get to its edge.
        for side in (0..2).filter(|&side| at_edge[side] && (next[side].is_none() || !at_edge[1 - side])) {
            let on_left = pair.sides[1 - side].item.before(grammar).last().copied();
            let head = grammar.head(pair.sides[side].item.production);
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

    fn make(&self, change: Move, pair: &mut Pair, lengths: &mut [u64; 2]) {
        let grammar = self.grammar;
        match change {
            Move::Match => {
                for side in &mut pair.sides {
                    side.pending.pop();
                }
                pair.awaits = false;
            }
            Move::Retreat => pair.sides.iter_mut().for_each(|side| side.item = side.item.retreated()),
            Move::Erase(side) => {
                pair.sides[side].pending.pop();
            }
            Move::Expand(side, production) => {
                let expanded = pair.sides[side].pending.pop();
                pair.sides[side].pending.extend(grammar.body(production).iter().rev());
                let rest = lengths[side].saturating_sub(grammar.shortest.length(expanded.as_slice()));
                lengths[side] = add(rest, grammar.shortest.length(grammar.body(production)));
            }
            Move::Climb(side, parent) => {
                pair.sides[side].item = parent;
                pair.sides[side].pending.splice(..0, parent.advanced().rest(grammar).iter().rev().copied());
                lengths[side] = add(lengths[side], routes::surroundings(grammar, parent));
            }
        }
    }

    fn is_viable(&self, pair: &Pair, term: TermId) -> bool {
        let grammar = self.grammar;
        let [one, other] = &pair.sides;
        let agree_on_left = one
            .item
            .before(grammar)
            .iter()
            .rev()
            .zip(other.item.before(grammar).iter().rev())
            .all(|(a, b)| a == b);
        if !agree_on_left || one.pending.len().max(other.pending.len()) > MOST_PENDING {
            return false;
        }
        let [one, other] = pair.sides.each_ref().map(|side| {
            let mut first = grammar.empty_set();
            if side.pending.iter().rev().all(|&symbol| grammar.add_first(&[symbol], &mut first)) {
                first.union_with(&grammar.follow[grammar.head(side.item.production)]);
            }
            first
        });
        if pair.awaits {
            one.contains(term.index()) && other.contains(term.index())
        } else {
            !one.is_disjoint(&other)
        }
    }

    /// Builds one side's tree from the moves.
    fn replay(&self, item: Item, side: usize, moves: &[Move], term: TermId) -> Option<Example> {
        let grammar = self.grammar;
        let (mut forest, mut top): (Forest, NodeId) = Example::seed(grammar, item);
        let mut pending: VecDeque<NodeId> = forest.children(top)[item.dot()..].iter().copied().collect();
        let mut openings = Some(Openings::new(grammar, term));
        for &change in moves {
            match change {
                Move::Match => {
                    let matched = pending.pop_front()?;
                    openings
                        .take()
                        .is_none_or(|openings| openings.begin(grammar, &mut forest, &[matched]))
                        .then_some(())?;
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
