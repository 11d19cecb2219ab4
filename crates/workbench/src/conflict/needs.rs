//! The other alternatives that a conflict depends on, read off its two examples.

use std::ops::Range;

use calc_lr_base::source::Span;
use foldhash::HashSet;
use index_vec::{IndexVec, index_vec};

use super::example::Example;
use super::tree::{Tree, start_of_items};
use crate::analysis::NodeId;
use crate::model::grammar::{Grammar, NontermId, ProdId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It holds the token after the point.
    Lookahead,
    /// It puts one thing after another, or lets one stand for another.
    Context,
    /// It derives the empty text at the point.
    Empty,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Need {
    pub(super) production: ProdId,
    pub(super) span: Span,
    pub(super) role: Role,
    /// The example that uses it.
    pub(super) side: usize,
}

pub(super) struct NeedFinder<'a> {
    grammar: &'a Grammar,
    /// Whether two different rules have a unit production for it. Any other unit production is a mere link, as
    /// between the tiers of an expression.
    has_rival_units: IndexVec<NontermId, bool>,
}

impl<'a> NeedFinder<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let mut first_user = index_vec![None; grammar.nonterminals.len()];
        let mut has_rival_units = index_vec![false; grammar.nonterminals.len()];
        for production in &grammar.productions {
            if let [Symbol::Nonterm(only)] = production.body[..] {
                let user = grammar.written_name(Symbol::Nonterm(production.head));
                has_rival_units[only] |= *first_user[only].get_or_insert(user) != user;
            }
        }
        Self { grammar, has_rival_units }
    }

    /// Without the two conflicting items themselves, and with unit productions last. What only surrounds the
    /// conflict is left out.
    pub(super) fn find(&self, examples: &[Example; 2]) -> Vec<Need> {
        let grammar = self.grammar;
        let trees = examples.each_ref().map(Tree::new);
        let is_ambiguous = examples[0].sentence() == examples[1].sentence();
        let nodes = [0, 1].map(|side| involved(&trees, side, is_ambiguous));
        let items = examples.iter().filter_map(Example::item);
        let mut seen: HashSet<Span> = items.map(|item| grammar.productions[item.production].span).collect();
        let mut needs = Vec::new();
        for (side, tree) in trees.iter().enumerate() {
            let theirs: HashSet<ProdId> =
                nodes[1 - side].iter().filter_map(|&(node, _)| trees[1 - side].production(node)).collect();
            for &(node, role) in &nodes[side] {
                let Some(id) = tree.production(node) else { continue };
                let production = &grammar.productions[id];
                // A node whose text is all in one child matters only where it makes a difference.
                if let [only] = tree.nonempty_children(node)[..]
                    && let Some(child) = tree.head(only)
                    && !(is_ambiguous && production.body.len() > 1)
                {
                    let is_plain_unit = production.body.len() == 1 && production.alternatives.len() < 2;
                    if theirs.contains(&id) || (is_plain_unit && !self.has_rival_units[child]) {
                        continue;
                    }
                }
                let is_written = !production.alternatives.is_empty()
                    || grammar.nonterminals[production.head].rule.is_none();
                if is_written && seen.insert(production.span) {
                    needs.push(Need { production: id, span: production.span, role, side });
                }
            }
        }
        needs.sort_by_key(|need| grammar.body(need.production).len() == 1);
        needs
    }
}

/// The nodes of one side that lie between its item and the token after the point, and the empty nodes at the point.
fn involved(trees: &[Tree; 2], side: usize, is_ambiguous: bool) -> Vec<(NodeId, Role)> {
    let (tree, other) = (&trees[side], &trees[1 - side]);
    let their_shapes: HashSet<_> = other.nodes().map(|node| shape(other, node)).collect();
    let is_shared = |node| their_shapes.contains(&shape(tree, node));
    let spine: Vec<NodeId> = tree.spine().collect();
    // How far above the item the two trees part.
    let parting = if is_ambiguous {
        spine.iter().rposition(|&node| !is_shared(node))
    } else {
        // Trees of different sentences part where the same nonterminal begins at the same token in both.
        let beginning = |tree: &Tree, node| (tree.symbol(node), tree.range(node).start);
        let theirs: HashSet<_> = other.spine().map(|node| beginning(other, node)).collect();
        spine.iter().position(|&node| theirs.contains(&beginning(tree, node)))
    };

    // Up from the item: past the parting, and until a node covers both items and the lookahead.
    let (start, point) = (start_of_items(trees), tree.point);
    let covers_lookahead = |node: NodeId| tree.range(node).end > point || point == tree.tokens.len();
    let mut nodes = Vec::new();
    let mut top = spine[0];
    for (height, &[below, node]) in spine.array_windows().enumerate() {
        let (inner, outer) = (tree.range(below), tree.range(node));
        let differs = parting.is_some_and(|parting| height < parting);
        if inner.start <= start && covers_lookahead(below) && !differs {
            break;
        }
        let adds_on_left = inner.start > start.max(outer.start);
        let adds_on_right = !covers_lookahead(below) && (covers_lookahead(node) || !is_shared(node));
        if adds_on_left || adds_on_right || differs || inner == outer {
            nodes.push((node, Role::Context));
        }
        top = node;
    }

    // Up from the lookahead, until that way meets the first.
    let spine = HashSet::from_iter(spine);
    for (height, node) in tree.above(point).take_while(|node| !spine.contains(node)).enumerate() {
        nodes.push((node, if height == 0 { Role::Lookahead } else { Role::Context }));
    }

    let children = nodes.iter().map(|&(node, _)| node).chain([top]).flat_map(|node| tree.children(node));
    let empty = children.filter(|&&child| tree.range(child) == (point..point) && !spine.contains(&child));
    nodes.extend(Vec::from_iter(empty.map(|&node| (node, Role::Empty))));
    // What two trees of one sentence share could be anything else.
    if is_ambiguous {
        nodes.retain(|&(node, _)| !is_shared(node));
    }
    nodes
}

/// A node's production, and the tokens of each child.
fn shape(tree: &Tree, node: NodeId) -> (Option<ProdId>, Vec<Range<usize>>) {
    (tree.production(node), tree.children(node).iter().map(|&child| tree.range(child)).collect())
}
