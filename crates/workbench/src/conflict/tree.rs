//! An example's tree, with each node's parent and the tokens that it covers.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::example::Example;
use crate::analysis::{NodeId, Visit};
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};

pub(super) struct Tree<'a> {
    pub(super) example: &'a Example,
    parents: IndexVec<NodeId, Option<NodeId>>,
    ranges: IndexVec<NodeId, Range<usize>>,
    /// The leaves, in order.
    pub(super) tokens: Vec<NodeId>,
    /// How many tokens come before the point of decision.
    pub(super) point: usize,
}

impl<'a> Tree<'a> {
    pub(super) fn new(example: &'a Example) -> Self {
        let forest = &example.forest;
        let mut parents = index_vec![None; forest.nodes.len()];
        let mut ranges = index_vec![0..0; forest.nodes.len()];
        let mut tokens = Vec::new();
        for visit in forest.walk(example.root) {
            match visit {
                Visit::Enter(node) => {
                    ranges[node].start = tokens.len();
                    if forest.nodes[node].symbol.term().is_some() {
                        tokens.push(node);
                    }
                    forest.children(node).iter().for_each(|&child| parents[child] = Some(node));
                }
                Visit::Leave(node) => ranges[node].end = tokens.len(),
            }
        }
        Self { example, parents, ranges, tokens, point: example.point() }
    }

    /// The node of the conflicting item. The accepting item has none in the tree, so the root stands for it.
    pub(super) fn item_node(&self) -> NodeId {
        let Example { item_node, root, .. } = *self.example;
        if self.parents[item_node].is_some() { item_node } else { root }
    }

    /// The item's node, and then each above it.
    pub(super) fn spine(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.upwards(self.item_node())
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.example.forest.preorder(self.example.root)
    }

    pub(super) fn term_at(&self, position: usize) -> Option<TermId> {
        self.symbol(*self.tokens.get(position)?).term()
    }

    /// The positions of the tokens that a node covers.
    pub(super) fn range(&self, node: NodeId) -> Range<usize> {
        self.ranges[node].clone()
    }

    pub(super) fn symbol(&self, node: NodeId) -> Symbol {
        self.example.forest.nodes[node].symbol
    }

    pub(super) fn head(&self, node: NodeId) -> Option<NontermId> {
        self.symbol(node).nonterm()
    }

    pub(super) fn production(&self, node: NodeId) -> Option<ProdId> {
        self.example.forest.nodes[node].production
    }

    pub(super) fn children(&self, node: NodeId) -> &'a [NodeId] {
        self.example.forest.children(node)
    }

    pub(super) fn nonempty_children(&self, node: NodeId) -> Vec<NodeId> {
        self.children(node).iter().copied().filter(|&child| !self.ranges[child].is_empty()).collect()
    }

    /// The node itself, and then each above it.
    pub(super) fn upwards(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(Some(node), |&node| self.parents[node])
    }

    /// The nodes above a token.
    pub(super) fn above(&self, position: usize) -> impl Iterator<Item = NodeId> + '_ {
        self.tokens.get(position).into_iter().flat_map(|&token| self.upwards(token).skip(1))
    }

    /// The lowest node that covers the tokens on both sides of the point.
    pub(super) fn joining_node(&self) -> Option<NodeId> {
        self.above(self.point).find(|&node| self.ranges[node].start < self.point)
    }

    /// How many of a node's children have text before the point.
    pub(super) fn children_before_point(&self, node: NodeId) -> usize {
        self.children(node)
            .iter()
            .filter(|&&child| self.ranges[child].start < self.point.min(self.ranges[child].end))
            .count()
    }
}

/// Where the earlier of the two conflicting items begins.
pub(super) fn start_of_items(trees: &[Tree; 2]) -> usize {
    let [one, other] = trees.each_ref().map(|tree| tree.range(tree.item_node()).start);
    one.min(other)
}
