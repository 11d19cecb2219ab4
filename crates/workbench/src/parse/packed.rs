//! A shared packed parse forest: all the trees of one input, and how to take them out one by one.

use std::collections::VecDeque;

use calc_lr_base::id;
use index_vec::IndexVec;

use crate::analysis::Move;
use crate::limits::Limit;

id!(
    /// One way to make a phrase. The first way also stands for the phrase.
    PackedId
);

/// The moves of its parts, and then its own.
struct Way {
    parts: [Option<PackedId>; 2],
    step: Option<Move>,
    /// Another way to make the same phrase.
    next: Option<PackedId>,
}

/// A phrase's first way uses only older phrases, so a tree of first ways is finite even in a cyclic grammar.
#[derive(Default)]
pub(crate) struct Packed(IndexVec<PackedId, Way>);

enum Task {
    Expand(PackedId),
    Make(Move),
}

impl Packed {
    /// Adds a way to a known phrase, or makes a new phrase of it. Returns the phrase.
    pub(super) fn add(
        &mut self,
        known: Option<PackedId>,
        parts: [Option<PackedId>; 2],
        step: Option<Move>,
    ) -> PackedId {
        let way = self.0.next_idx();
        let next = known.and_then(|first| self.0[first].next.replace(way));
        self.0.push(Way { parts, step, next });
        known.unwrap_or(way)
    }

    /// Each tree once, as a parser's moves. Those that depart least from the first come first, and there may be
    /// no end of them. It gives at most `max`.
    pub(crate) fn trees(&self, root: PackedId, max: usize) -> impl Iterator<Item = Vec<Move>> + '_ {
        // A tree is named by the ways that it takes at the phrases that have several, up to its last departure
        // from a first way.
        let mut queue = VecDeque::from([Vec::new()]);
        let mut named = 1;
        std::iter::from_fn(move || {
            let fixed: Vec<PackedId> = queue.pop_front()?;
            let (moves, taken) = self.tree(root, &fixed);
            for (index, &first) in taken.iter().enumerate().skip(fixed.len()) {
                let others = std::iter::successors(self.0[first].next, |&way| self.0[way].next);
                for other in others.take(max.saturating_sub(named)) {
                    queue.push_back([&taken[..index], &[other]].concat());
                    named += 1;
                }
            }
            Some(moves)
        })
    }

    /// The moves of one tree, and the way that it takes at each phrase that has several: those in `fixed`, and then
    /// the first. Empty rules can make it far larger than the forest, so it is cut short once it passes the limit.
    fn tree(&self, root: PackedId, fixed: &[PackedId]) -> (Vec<Move>, Vec<PackedId>) {
        let (mut moves, mut taken) = (Vec::new(), Vec::new());
        let mut tasks = vec![Task::Expand(root)];
        while moves.len() <= Limit::AllTrees.most()
            && let Some(task) = tasks.pop()
        {
            match task {
                Task::Make(step) => moves.push(step),
                Task::Expand(mut way) => {
                    if self.0[way].next.is_some() {
                        way = fixed.get(taken.len()).copied().unwrap_or(way);
                        taken.push(way);
                    }
                    tasks.extend(self.0[way].step.map(Task::Make));
                    tasks.extend(self.0[way].parts.into_iter().rev().flatten().map(Task::Expand));
                }
            }
        }
        (moves, taken)
    }
}
