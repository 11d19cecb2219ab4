//! A derivation tree in an arena. It can grow from its leaves up or from its root down.

use std::hash::BuildHasher;

use calc_lr_base::id;
use foldhash::HashMap;
use foldhash::quality::FixedState;
use index_vec::IndexVec;

use super::sets::Augmented;
use super::shortest::Shortest;
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{Grammar, ProdId, Symbol, TermId};

id!(NodeId);

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub(crate) symbol: Symbol,
    /// `None` for a terminal, and for a nonterminal that is not expanded yet.
    pub(crate) production: Option<ProdId>,
    /// A range of the forest's `links`.
    children: (u32, u32),
}

#[derive(Clone, Debug, Default)]
pub struct Forest {
    pub(crate) nodes: IndexVec<NodeId, Node>,
    links: Vec<NodeId>,
}

/// A step of a bottom-up parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Move {
    Shift(TermId),
    Reduce(ProdId),
}

#[derive(Clone, Copy)]
pub(crate) enum Visit {
    Enter(NodeId),
    Leave(NodeId),
}

impl Forest {
    pub(crate) fn leaf(&mut self, symbol: Symbol) -> NodeId {
        self.nodes.push(Node { symbol, production: None, children: (0, 0) })
    }

    pub(crate) fn children(&self, node: NodeId) -> &[NodeId] {
        let (start, end) = self.nodes[node].children;
        &self.links[start as usize..end as usize]
    }

    /// A new node for `production`, above its `children`.
    pub(crate) fn branch(&mut self, grammar: &Grammar, production: ProdId, children: &[NodeId]) -> NodeId {
        let node = self.leaf(Symbol::Nonterm(grammar.head(production)));
        self.adopt(node, production, children);
        node
    }

    fn adopt(&mut self, node: NodeId, production: ProdId, children: &[NodeId]) {
        let start = self.links.len() as u32;
        self.links.extend(children);
        self.nodes[node].production = Some(production);
        self.nodes[node].children = (start, self.links.len() as u32);
    }

    /// Gives `node` new leaves as children, and returns them.
    pub(crate) fn expand(&mut self, grammar: &Grammar, node: NodeId, production: ProdId) -> Vec<NodeId> {
        let children: Vec<NodeId> =
            grammar.body(production).iter().map(|&symbol| self.leaf(symbol)).collect();
        self.adopt(node, production, &children);
        children
    }

    /// A new node for `production`, with `child` at `position` and new leaves around it.
    pub(crate) fn wrap(
        &mut self,
        grammar: &Grammar,
        child: NodeId,
        production: ProdId,
        position: usize,
    ) -> NodeId {
        let symbols = grammar.body(production).iter().enumerate();
        let children: Vec<NodeId> =
            symbols.map(|(at, &symbol)| if at == position { child } else { self.leaf(symbol) }).collect();
        self.branch(grammar, production, &children)
    }

    /// Expands every open nonterminal to its shortest sentence. One that has none stays open.
    pub(crate) fn complete(&mut self, grammar: &Augmented, shortest: &Shortest) -> Result<(), TooLarge> {
        let mut node = NodeId::new(0);
        while let Some(&Node { symbol, production: expansion, .. }) = self.nodes.get(node) {
            if expansion.is_none()
                && let Symbol::Nonterm(head) = symbol
                && let Some(production) = shortest.production[head]
            {
                self.expand(grammar, node, production);
                Limit::SentenceLength.check(self.nodes.len(), grammar.span())?;
            }
            node += 1;
        }
        Ok(())
    }

    /// The tree of a whole parse. Each move makes one node, so the last is the root.
    pub(crate) fn of_moves(grammar: &Grammar, moves: &[Move]) -> Self {
        let mut forest = Self::default();
        let mut stack = Vec::new();
        for &step in moves {
            let node = match step {
                Move::Shift(term) => forest.leaf(Symbol::Term(term)),
                Move::Reduce(production) => {
                    let children = stack.split_off(stack.len() - grammar.body(production).len());
                    forest.branch(grammar, production, &children)
                }
            };
            stack.push(node);
        }
        forest
    }

    /// What a bottom-up parser does to build a tree, each move with the node that it makes.
    pub(crate) fn moves(&self, root: NodeId) -> impl Iterator<Item = (Move, NodeId)> + '_ {
        self.walk(root).filter_map(|visit| {
            let Visit::Leave(id) = visit else { return None };
            match self.nodes[id] {
                Node { production: Some(production), .. } => Some((Move::Reduce(production), id)),
                Node { symbol, .. } => Some((Move::Shift(symbol.term()?), id)),
            }
        })
    }

    /// Depth first, left to right.
    pub(crate) fn walk(&self, root: NodeId) -> impl Iterator<Item = Visit> + '_ {
        let mut pending = vec![Visit::Enter(root)];
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            if let Visit::Enter(node) = visit {
                pending.push(Visit::Leave(node));
                pending.extend(self.children(node).iter().rev().map(|&child| Visit::Enter(child)));
            }
            Some(visit)
        })
    }

    pub(crate) fn preorder(&self, root: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        self.walk(root).filter_map(|visit| if let Visit::Enter(node) = visit { Some(node) } else { None })
    }

    pub(crate) fn sentence(&self, root: NodeId) -> Vec<TermId> {
        self.preorder(root).filter_map(|node| self.nodes[node].symbol.term()).collect()
    }

    /// The productions of the leftmost derivation, which tell one tree from another.
    pub(crate) fn derivation(&self, root: NodeId) -> Vec<ProdId> {
        self.preorder(root).filter_map(|node| self.nodes[node].production).collect()
    }

    /// For `root` and each node below it, a hash of its derivation, so that subtrees compare at once.
    pub(crate) fn fingerprints(&self, root: NodeId) -> HashMap<NodeId, u64> {
        let mut hashes = HashMap::default();
        for node in Vec::from_iter(self.preorder(root)).into_iter().rev() {
            let below: Vec<u64> = self.children(node).iter().map(|child| hashes[child]).collect();
            hashes.insert(node, FixedState::default().hash_one((self.nodes[node].production, below)));
        }
        hashes
    }
}
