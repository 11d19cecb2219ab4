//! A sentence with its derivation, and the point at which a parser must decide.

use crate::analysis::{Augmented, Forest, Item, Move, NodeId, Visit};
use crate::model::grammar::{Grammar, ProdId, Symbol, TermId};

#[derive(Clone)]
pub(super) struct Example {
    pub(super) forest: Forest,
    pub(super) root: NodeId,
    /// The node of the conflicting item's production.
    pub(super) item_node: NodeId,
    /// How many of that node's children come before the point.
    dot: usize,
}

impl Example {
    /// A forest that holds just the item's production, and that node.
    pub(super) fn seed(grammar: &Grammar, item: Item) -> (Forest, NodeId) {
        let mut forest = Forest::default();
        let node = forest.leaf(Symbol::Nonterm(grammar.head(item.production)));
        forest.expand(grammar, node, item.production);
        (forest, node)
    }

    /// `forest` grew from [`Example::seed`] for `item`. `None` if it has no sentence, or one too long to show.
    pub(super) fn new(grammar: &Augmented, mut forest: Forest, item: Item, root: NodeId) -> Option<Self> {
        forest.complete(grammar, grammar.shortest_for_examples()).ok()?;
        let is_whole =
            forest.nodes.iter().all(|node| node.production.is_some() || node.symbol.term().is_some());
        is_whole.then(|| Self { forest, root, item_node: NodeId::new(0), dot: item.dot() })
    }

    /// From the moves of a whole parse. The one at index `decision` is the conflicting action; just past the
    /// last, that action is to accept.
    pub(super) fn of_moves(grammar: &Augmented, moves: &[Move], decision: usize) -> Option<Self> {
        let forest = Forest::of_moves(grammar, &[moves, &[Move::Reduce(grammar.accept)]].concat());
        let root = NodeId::new(moves.len().checked_sub(1)?);
        let made = NodeId::new(decision);
        let (item_node, dot) = match forest.nodes[made].production {
            Some(_) => (made, forest.children(made).len()),
            None => forest.nodes.indices().find_map(|parent| {
                Some((parent, forest.children(parent).iter().position(|&child| child == made)?))
            })?,
        };
        Some(Self { forest, root, item_node, dot })
    }

    /// The item whose action the example shows.
    pub(super) fn item(&self) -> Option<Item> {
        Some(Item::new(self.forest.nodes[self.item_node].production?, self.dot))
    }

    /// The parser's moves, and the index of the conflicting action among them.
    pub(super) fn moves(&self) -> (Vec<Move>, usize) {
        let (moves, nodes): (Vec<Move>, Vec<NodeId>) = self.forest.moves(self.root).unzip();
        let is_reduction = self.dot == self.forest.children(self.item_node).len();
        let decision = if is_reduction {
            nodes.iter().position(|&node| node == self.item_node)
        } else {
            (0..moves.len()).filter(|&at| matches!(moves[at], Move::Shift(_))).nth(self.point())
        };
        (moves, decision.unwrap_or(nodes.len()))
    }

    pub(super) fn sentence(&self) -> Vec<TermId> {
        self.forest.sentence(self.root)
    }

    /// The token after the point.
    pub(super) fn lookahead(&self, grammar: &Grammar) -> TermId {
        self.sentence().get(self.point()).copied().unwrap_or(grammar.end())
    }

    pub(super) fn derivation(&self) -> Vec<ProdId> {
        self.forest.derivation(self.root)
    }

    /// How many terminals come before the point.
    pub(super) fn point(&self) -> usize {
        let after_dot = self.forest.children(self.item_node).get(self.dot).copied();
        let mut count = 0;
        for visit in self.forest.walk(self.root) {
            match visit {
                Visit::Enter(node) if Some(node) == after_dot => break,
                Visit::Leave(node) if node == self.item_node => break,
                Visit::Enter(node) if self.forest.nodes[node].symbol.term().is_some() => count += 1,
                _ => {}
            }
        }
        count
    }
}

/// How many elements the two lists have in common at their start.
pub(super) fn common_prefix<T: PartialEq>(one: &[T], other: &[T]) -> usize {
    one.iter().zip(other).take_while(|(left, right)| left == right).count()
}
