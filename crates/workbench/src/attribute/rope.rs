//! Sequences that never change, so that every attribute can keep its own version cheaply.
//!
//! They are AVL trees with the items at the leaves. Joining two, or replacing an item, makes a
//! logarithmic number of nodes and shares the rest. Strings, lists and maps are all built on this.

use index_vec::{IndexVec, index_vec};

use calc_lr_base::id;

id!(Rope);

#[derive(Clone, Copy)]
struct Node {
    /// For a leaf, both are empty.
    halves: [Rope; 2],
    /// The leftmost item.
    first: u32,
    height: u8,
    length: u32,
    weight: u32,
}

pub(super) struct Ropes<T> {
    nodes: IndexVec<Rope, Node>,
    items: Vec<T>,
}

pub(super) const EMPTY: Rope = Rope::from_raw_unchecked(0);

impl<T> Ropes<T> {
    pub(super) fn new() -> Self {
        Self {
            nodes: index_vec![Node { halves: [EMPTY; 2], first: 0, height: 0, length: 0, weight: 0 }],
            items: Vec::new(),
        }
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The sum of the leaves' lengths.
    pub(super) fn length(&self, rope: Rope) -> usize {
        self.nodes[rope].length as usize
    }

    /// The sum of the leaves' weights.
    pub(super) fn weight(&self, rope: Rope) -> usize {
        self.nodes[rope].weight as usize
    }

    pub(super) fn leaf(&mut self, item: T, length: usize, weight: usize) -> Rope {
        self.items.push(item);
        let first = self.items.len() as u32 - 1;
        let weight = weight.try_into().unwrap_or(u32::MAX);
        self.nodes.push(Node { halves: [EMPTY; 2], first, height: 1, length: length as u32, weight })
    }

    pub(super) fn join(&mut self, left: Rope, right: Rope) -> Rope {
        let (left_height, right_height) = (self.nodes[left].height, self.nodes[right].height);
        if left == EMPTY || right == EMPTY {
            left.max(right)
        } else if left_height > right_height + 1 {
            let [outer, inner] = self.nodes[left].halves;
            let joined = self.join(inner, right);
            self.balanced([outer, joined])
        } else if right_height > left_height + 1 {
            let [inner, outer] = self.nodes[right].halves;
            let joined = self.join(left, inner);
            self.balanced([joined, outer])
        } else {
            self.branch([left, right])
        }
    }

    fn balanced(&mut self, halves: [Rope; 2]) -> Rope {
        let heights = halves.map(|half| self.nodes[half].height);
        if heights[0].abs_diff(heights[1]) < 2 {
            return self.branch(halves);
        }
        // Written for a tall right side, and mirrored for a tall left one.
        let mirror =
            |[one, other]: [Rope; 2]| if heights[1] > heights[0] { [one, other] } else { [other, one] };
        let [short, tall] = mirror(halves);
        let [inner, outer] = mirror(self.nodes[tall].halves);
        let rotated = if self.nodes[inner].height <= self.nodes[outer].height {
            [self.branch(mirror([short, inner])), outer]
        } else {
            let [near, far] = mirror(self.nodes[inner].halves);
            [self.branch(mirror([short, near])), self.branch(mirror([far, outer]))]
        };
        self.branch(mirror(rotated))
    }

    fn branch(&mut self, halves: [Rope; 2]) -> Rope {
        let [left, right] = halves.map(|half| self.nodes[half]);
        let length = left.length.saturating_add(right.length);
        let weight = left.weight.saturating_add(right.weight);
        let height = left.height.max(right.height) + 1;
        self.nodes.push(Node { halves, first: left.first, height, length, weight })
    }

    fn first(&self, rope: Rope) -> &T {
        &self.items[self.nodes[rope].first as usize]
    }

    pub(super) fn iter(&self, rope: Rope) -> impl Iterator<Item = &T> {
        let mut pending = Vec::from_iter((rope != EMPTY).then_some(rope));
        std::iter::from_fn(move || {
            let mut rope = pending.pop()?;
            while let Node { halves: [left, right], height: 2.., .. } = self.nodes[rope] {
                pending.push(right);
                rope = left;
            }
            Some(self.first(rope))
        })
    }

    pub(super) fn get(&self, mut rope: Rope, mut index: usize) -> Option<&T> {
        while let Node { halves: [left, right], height: 2.., .. } = self.nodes[rope] {
            if index < self.length(left) {
                rope = left;
            } else {
                index -= self.length(left);
                rope = right;
            }
        }
        (index < self.length(rope)).then(|| self.first(rope))
    }

    /// In a sorted rope, the item for which `compare` says `Equal`.
    pub(super) fn find(&self, mut rope: Rope, compare: impl Fn(&T) -> std::cmp::Ordering) -> Option<&T> {
        while let Node { halves: [left, right], height: 2.., .. } = self.nodes[rope] {
            rope = if compare(self.first(right)).is_le() { right } else { left };
        }
        (rope != EMPTY && compare(self.first(rope)).is_eq()).then(|| self.first(rope))
    }

    /// A sorted rope with `leaf` added, in place of any item that it equals.
    pub(super) fn insert(
        &mut self,
        rope: Rope,
        leaf: Rope,
        compare: fn(&T, &T) -> std::cmp::Ordering,
    ) -> Rope {
        let Node { halves: [left, right], height, .. } = self.nodes[rope];
        let halves = match height {
            0 => return leaf,
            1 => match compare(self.first(rope), self.first(leaf)) {
                std::cmp::Ordering::Equal => return leaf,
                order if order.is_lt() => [rope, leaf],
                _ => [leaf, rope],
            },
            _ if compare(self.first(right), self.first(leaf)).is_le() => {
                [left, self.insert(right, leaf, compare)]
            }
            _ => [self.insert(left, leaf, compare), right],
        };
        self.balanced(halves)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joins_and_inserts_keep_order_and_balance() {
        let (mut ropes, mut random) = (Ropes::new(), fastrand::Rng::with_seed(1));
        let (mut sorted, mut joined, mut expected) = (EMPTY, EMPTY, std::collections::VecDeque::new());
        for number in (0..3000).map(|_| random.u32(0..2000)) {
            let leaf = ropes.leaf(number, 1, 1);
            sorted = ropes.insert(sorted, leaf, u32::cmp);
            joined = if number % 3 == 0 { ropes.join(leaf, joined) } else { ropes.join(joined, leaf) };
            expected.insert(if number % 3 == 0 { 0 } else { expected.len() }, number);
        }
        assert!(ropes.iter(joined).eq(&expected));
        assert_eq!(ropes.get(joined, 1234), expected.get(1234));
        assert!(ropes.iter(sorted).eq(std::collections::BTreeSet::from_iter(&expected)));
        assert!(ropes.nodes[sorted].height <= 17 && ropes.nodes[joined].height <= 17);
    }
}
