//! All the trees of one input, sharing what they can, and how to take them out one by one.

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
    /// no end of them. It gives at most `most`.
    pub(crate) fn trees(&self, root: PackedId, most: usize) -> impl Iterator<Item = Vec<Move>> + '_ {
        // A tree is named by the ways that it takes where there is a choice, up to the last that is not a first.
        let (mut queue, mut named) = (VecDeque::from([Vec::new()]), 1);
        std::iter::from_fn(move || {
            let fixed: Vec<PackedId> = queue.pop_front()?;
            let (moves, choices) = self.tree(root, &fixed);
            for (index, &first) in choices.iter().enumerate().skip(fixed.len()) {
                let others = std::iter::successors(self.0[first].next, |&way| self.0[way].next);
                for other in others.take(most.saturating_sub(named)) {
                    queue.push_back([&choices[..index], &[other]].concat());
                    named += 1;
                }
            }
            Some(moves)
        })
    }

    /// The moves of one tree, and all its choices. Empty rules can make it far larger than the forest, so it is
    /// cut short once it passes the limit.
    fn tree(&self, root: PackedId, fixed: &[PackedId]) -> (Vec<Move>, Vec<PackedId>) {
        let (mut moves, mut choices, mut tasks) = (Vec::new(), Vec::new(), vec![Task::Expand(root)]);
        while let Some(task) = tasks.pop().filter(|_| moves.len() <= Limit::AllTrees.most()) {
            match task {
                Task::Make(step) => moves.push(step),
                Task::Expand(mut way) => {
                    if self.0[way].next.is_some() {
                        way = fixed.get(choices.len()).copied().unwrap_or(way);
                        choices.push(way);
                    }
                    tasks.extend(self.0[way].step.map(Task::Make));
                    tasks.extend(self.0[way].parts.into_iter().rev().flatten().map(Task::Expand));
                }
            }
        }
        (moves, choices)
    }
}
