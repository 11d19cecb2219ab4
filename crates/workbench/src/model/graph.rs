//! Directed graphs over `0..n`: components by Tarjan's algorithm, with no recursion.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use fixedbitset::FixedBitSet;

/// Each node's edges lie in one run of a flat array.
pub(crate) struct Digraph {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Digraph {
    pub(crate) fn new(size: usize, edges: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut starts = vec![0u32; size + 2];
        edges.clone().for_each(|(from, _)| starts[from + 2] += 1);
        (2..size + 2).for_each(|node| starts[node] += starts[node - 1]);
        let mut targets = vec![0; starts[size + 1] as usize];
        edges.for_each(|(from, to)| {
            targets[starts[from + 1] as usize] = to as u32;
            starts[from + 1] += 1;
        });
        starts.pop();
        Self { starts, targets }
    }

    fn size(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn successors(&self, node: usize) -> impl Iterator<Item = usize> + '_ {
        self.targets[self.starts[node] as usize..self.starts[node + 1] as usize].iter().map(|&to| to as usize)
    }

    /// Visits each strongly connected component after every component that it leads to.
    pub(crate) fn components(&self, mut visit: impl FnMut(&[usize])) {
        const DONE: usize = usize::MAX;
        let mut low = vec![0; self.size()];
        let (mut open, mut path) = (Vec::new(), Vec::new());
        for root in 0..self.size() {
            let mut entering = (low[root] == 0).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    open.push(node);
                    low[node] = open.len();
                    path.push((node, open.len(), self.successors(node)));
                }
                let Some((node, depth, successors)) = path.last_mut() else { break };
                let (node, depth) = (*node, *depth);
                match successors.next() {
                    Some(next) if low[next] == 0 => entering = Some(next),
                    Some(next) => low[node] = low[node].min(low[next]),
                    None => {
                        path.pop();
                        if low[node] == depth {
                            visit(&open[depth - 1..]);
                            open.drain(depth - 1..).for_each(|member| low[member] = DONE);
                        } else if let Some((parent, ..)) = path.last() {
                            low[*parent] = low[*parent].min(low[node]);
                        }
                    }
                }
            }
        }
    }

    /// The components that hold a cycle, each in increasing order.
    pub(crate) fn cyclic_components(&self) -> Vec<Vec<usize>> {
        let mut cyclic = Vec::new();
        self.components(|members| {
            if members.len() > 1 || self.successors(members[0]).any(|next| next == members[0]) {
                cyclic.push(members.to_vec());
            }
        });
        cyclic.iter_mut().for_each(|members| members.sort_unstable());
        cyclic.sort();
        cyclic
    }

    /// A shortest cycle through `node`, starting and ending with it.
    pub(crate) fn cycle_through(&self, node: usize) -> Vec<usize> {
        let mut came_from = foldhash::HashMap::default();
        let mut pending = VecDeque::from([node]);
        while !came_from.contains_key(&node)
            && let Some(from) = pending.pop_front()
        {
            for to in self.successors(from) {
                if let Entry::Vacant(entry) = came_from.entry(to) {
                    entry.insert(from);
                    pending.push_back(to);
                }
            }
        }
        let mut cycle = vec![node];
        while let Some(&from) = cycle.last().and_then(|last| came_from.get(last)) {
            cycle.push(from);
            if from == node {
                break;
            }
        }
        cycle.reverse();
        cycle
    }

    /// Adds to each node's set those of all the nodes that it leads to (DeRemer and Pennello's digraph).
    pub(crate) fn absorb(&self, sets: &mut impl NodeSets) {
        let mut union = FixedBitSet::new();
        self.components(|members| {
            if self.successors(members[0]).next().is_none() {
                return;
            }
            union.clone_from(sets.of(members[0]));
            // Each member of a cycle is the successor of another.
            for next in members.iter().flat_map(|&member| self.successors(member)) {
                union.union_with(sets.of(next));
            }
            sets.assign(members, &union);
        });
    }
}

/// A set for each node of a graph.
pub(crate) trait NodeSets {
    fn of(&self, node: usize) -> &FixedBitSet;
    fn assign(&mut self, nodes: &[usize], set: &FixedBitSet);
}

impl NodeSets for Vec<FixedBitSet> {
    fn of(&self, node: usize) -> &FixedBitSet {
        &self[node]
    }

    fn assign(&mut self, nodes: &[usize], set: &FixedBitSet) {
        nodes.iter().for_each(|&node| self[node].clone_from(set));
    }
}
