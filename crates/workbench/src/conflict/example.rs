//! A sentence with its derivation, and the point at which a parser must decide.

use crate::analysis::{Augmented, Forest, Item, Move, NodeId, Visit};
use crate::model::grammar::{Grammar, ProdId, Symbol, TermId};

#[derive(Clone)]
pub(crate) struct Example {
    pub(super) forest: Forest,
    pub(super) root: NodeId,
    /// The node of the conflicting item, and its dot.
    pub(super) mark: (NodeId, usize),
}

impl Example {
    /// A forest that holds just the item's production, and that node.
    pub(super) fn seed(grammar: &Grammar, item: Item) -> (Forest, NodeId) {
        let mut forest = Forest::default();
        let node = forest.leaf(Symbol::Nonterm(grammar.head(item.production)));
        forest.expand(grammar, node, item.production);
        (forest, node)
    }

    /// `forest` grew from [`Example::seed`] for `item`. `None` if it is too long to show.
    pub(super) fn new(grammar: &Augmented, mut forest: Forest, item: Item, root: NodeId) -> Option<Self> {
        forest.complete(grammar, grammar.shortest_for_examples()).ok()?;
        let example = Self { forest, root, mark: (NodeId::new(0), item.dot()) };
        example.is_whole().then_some(example)
    }

    /// From a whole parse, whose move at `marked` is the one in question. Past the last, that is accepting.
    pub(super) fn of_moves(grammar: &Augmented, moves: &[Move], marked: usize) -> Option<Self> {
        let forest = Forest::of_moves(grammar, &[moves, &[Move::Reduce(grammar.accept)]].concat());
        let (root, own) = (NodeId::new(moves.len().checked_sub(1)?), NodeId::new(marked));
        let mark = match forest.nodes[own].production {
            Some(_) => (own, forest.children(own).len()),
            None => forest.nodes.indices().find_map(|parent| {
                Some((parent, forest.children(parent).iter().position(|&child| child == own)?))
            })?,
        };
        Some(Self { forest, root, mark })
    }

    /// The item whose action the example shows.
    pub(super) fn item(&self) -> Option<Item> {
        Some(Item::new(self.forest.nodes[self.mark.0].production?, self.mark.1))
    }

    /// The parser's moves, and which of them is the one in question.
    pub(super) fn moves(&self) -> (Vec<Move>, usize) {
        let moves: Vec<(Move, NodeId)> = self.forest.moves(self.root).collect();
        let marked = if self.mark.1 == self.forest.children(self.mark.0).len() {
            moves.iter().position(|step| step.1 == self.mark.0)
        } else {
            moves
                .iter()
                .enumerate()
                .filter(|step| matches!(step.1.0, Move::Shift(_)))
                .nth(self.point())
                .map(|step| step.0)
        };
        (moves.iter().map(|step| step.0).collect(), marked.unwrap_or(moves.len()))
    }

    /// Whether every leaf is a terminal.
    fn is_whole(&self) -> bool {
        self.forest.nodes.iter().all(|node| node.production.is_some() || node.symbol.term().is_some())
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

    /// How many terminals come before the point of decision.
    pub(super) fn point(&self) -> usize {
        let (node, dot) = self.mark;
        let is_point = |visit: &Visit| match (*visit, self.forest.children(node).get(dot)) {
            (Visit::Enter(entered), Some(&next)) => entered == next,
            (Visit::Leave(left), None) => left == node,
            _ => false,
        };
        let before = self.forest.walk(self.root).take_while(|visit| !is_point(visit));
        before.filter(|visit| matches!(*visit, Visit::Enter(node) if self.forest.nodes[node].symbol.term().is_some())).count()
    }
}
