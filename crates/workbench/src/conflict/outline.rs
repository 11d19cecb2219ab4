//! Where each node of an example stands: its parent, and the tokens that it covers.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use super::example::Example;
use crate::analysis::{NodeId, Visit};
use crate::model::grammar::{NontermId, ProdId, Symbol};

pub(super) struct Outline<'a> {
    pub(super) example: &'a Example,
    parents: IndexVec<NodeId, Option<NodeId>>,
    ranges: IndexVec<NodeId, Range<usize>>,
    pub(super) tokens: Vec<NodeId>,
    /// How many tokens come before the point of decision.
    pub(super) point: usize,
}

impl<'a> Outline<'a> {
    pub(super) fn new(example: &'a Example) -> Self {
        let (forest, size) = (&example.forest, example.forest.nodes.len());
        let (mut parents, mut ranges, mut tokens) =
            (index_vec![None; size], index_vec![0..0; size], Vec::new());
        for visit in forest.walk(example.root) {
            match visit {
                Visit::Enter(node) => {
                    ranges[node].start = tokens.len();
                    tokens.extend(forest.nodes[node].symbol.term().map(|_| node));
                    forest.children(node).iter().for_each(|&child| parents[child] = Some(node));
                }
                Visit::Leave(node) => ranges[node].end = tokens.len(),
            }
        }
        Self { example, parents, ranges, tokens, point: example.point() }
    }

    /// The node of the conflicting item. The accepting item has none in the tree, so the root stands for it.
    pub(super) fn mark(&self) -> NodeId {
        Some(self.example.mark.0).filter(|&mark| self.parents[mark].is_some()).unwrap_or(self.example.root)
    }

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

    /// The node itself, and then each above it.
    pub(super) fn upwards(&self, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(Some(node), |&node| self.parents[node])
    }

    /// The nodes above a token.
    pub(super) fn above(&self, position: usize) -> impl Iterator<Item = NodeId> + '_ {
        self.tokens.get(position).into_iter().flat_map(|&token| self.upwards(token).skip(1))
    }

    /// The least phrase that joins the token after the point to what stands before it.
    pub(super) fn attachment(&self) -> Option<NodeId> {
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
