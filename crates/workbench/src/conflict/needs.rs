//! The other alternatives that a conflict depends on, read off its two examples.

use calc_lr_base::source::Span;
use foldhash::HashSet;
use index_vec::{IndexVec, index_vec};

use super::outline::Outline;
use crate::analysis::NodeId;
use crate::model::grammar::{Grammar, NontermId, ProdId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It holds the token after the point.
    Lookahead,
    /// It puts one thing after another, or lets one stand for another.
    Context,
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

/// For each nonterminal, whether two different rules can be it alone. A link to any other is mere plumbing, as
/// between the tiers of an expression.
pub(super) struct Junctions(IndexVec<NontermId, bool>);

impl Junctions {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let (mut first_user, mut is_junction) =
            (index_vec![None; grammar.nonterminals.len()], index_vec![false; grammar.nonterminals.len()]);
        for production in &grammar.productions {
            if let [Symbol::Nonterm(only)] = production.body[..] {
                let user = grammar.written_name(Symbol::Nonterm(production.head));
                is_junction[only] |= *first_user[only].get_or_insert(user) != user;
            }
        }
        Self(is_junction)
    }
}

/// Without the two items themselves, and the most telling first. What only surrounds the conflict is left out.
pub(super) fn needs(grammar: &Grammar, junctions: &Junctions, sides: &[Outline; 2]) -> Vec<Need> {
    let start = sides.iter().map(|side| side.range(side.mark()).start).min().unwrap_or_default();
    let is_ambiguous = sides[0].example.sentence() == sides[1].example.sentence();
    let nodes = [0, 1].map(|side| {
        let (own, other) = (&sides[side], &sides[1 - side]);
        let shape = |side: &Outline, node| {
            (
                side.production(node),
                Vec::from_iter(side.children(node).iter().map(|&child| side.range(child))),
            )
        };
        let theirs: HashSet<_> =
            other.example.forest.preorder(other.example.root).map(|node| shape(other, node)).collect();
        let is_shared = |node| theirs.contains(&shape(own, node));
        let phrase = |side: &Outline, node| (side.symbol(node), side.range(node).start);
        let their_spine: HashSet<_> = other.upwards(other.mark()).map(|node| phrase(other, node)).collect();
        // Two trees of different sentences part where a phrase of one kind begins in both.
        let parting = match is_ambiguous {
            true => own
                .upwards(own.mark())
                .enumerate()
                .filter(|&(_, node)| !is_shared(node))
                .last()
                .map(|entry| entry.0),
            false => own.upwards(own.mark()).position(|node| their_spine.contains(&phrase(own, node))),
        };
        // What two trees of one sentence share could be anything else.
        Vec::from_iter(
            involved(own, start, is_shared, parting.unwrap_or_default())
                .into_iter()
                .filter(|node| !is_ambiguous || !is_shared(node.0)),
        )
    });
    let productions = [0, 1].map(|side| {
        nodes[side].iter().filter_map(|node| sides[side].production(node.0)).collect::<HashSet<_>>()
    });
    let mut seen: HashSet<Span> = sides
        .iter()
        .filter_map(|side| side.example.item())
        .map(|item| grammar.productions[item.production].span)
        .collect();
    let mut needs = Vec::new();
    for (side, outline) in sides.iter().enumerate() {
        for &(node, role) in &nodes[side] {
            let Some(production) = outline.production(node) else { continue };
            let own = &grammar.productions[production];
            let is_needed = match outline
                .children(node)
                .iter()
                .filter(|&&child| !outline.range(child).is_empty())
                .collect::<Vec<_>>()[..]
            {
                _ if is_ambiguous && own.body.len() > 1 => true,
                [&only] if let Some(head) = outline.head(only) => {
                    let is_single = own.body.len() == 1 && own.alternatives.len() < 2;
                    !productions[1 - side].contains(&production) && (junctions.0[head] || !is_single)
                }
                _ => true,
            };
            let is_written = !own.alternatives.is_empty() || grammar.nonterminals[own.head].rule.is_none();
            needs.extend((is_needed && is_written && seen.insert(own.span)).then_some(Need {
                production,
                span: own.span,
                role,
                side,
            }));
        }
    }
    needs.sort_by_key(|need| grammar.body(need.production).len() == 1);
    needs
}

/// The nodes on the ways up from the item and from the token after the point, and the empty nodes at the point.
/// The way up ends at the least phrase that holds both, begins no later than `start`, and is at least `parting`
/// levels above the item, which is where the two trees part.
fn involved(
    outline: &Outline,
    start: usize,
    is_shared: impl Fn(NodeId) -> bool,
    parting: usize,
) -> Vec<(NodeId, Role)> {
    let (point, mark) = (outline.point, outline.mark());
    let has_token = |node: NodeId| outline.range(node).end > point || point == outline.tokens.len();
    let (mut nodes, mut top) = (Vec::new(), mark);
    for (height, (below, node)) in outline.upwards(mark).zip(outline.upwards(mark).skip(1)).enumerate() {
        let (inner, outer) = (outline.range(below), outline.range(node));
        let differs = height < parting;
        if inner.start <= start && has_token(below) && !differs {
            break;
        }
        // A phrase that only adds text beyond what is needed is no part of it.
        let adds_needed = inner.start > start.max(outer.start)
            || !has_token(below) && (has_token(node) || !is_shared(node));
        nodes.extend((adds_needed || differs || inner == outer).then_some((node, Role::Context)));
        top = node;
    }
    let spine: HashSet<NodeId> = outline.upwards(mark).collect();
    for (height, node) in outline.above(point).take_while(|node| !spine.contains(node)).enumerate() {
        nodes.push((node, if height == 0 { Role::Lookahead } else { Role::Context }));
    }
    let parents = nodes.iter().map(|node| node.0).chain([top]).collect::<Vec<_>>();
    let empties = parents
        .into_iter()
        .flat_map(|node| outline.children(node))
        .filter(|&&child| outline.range(child) == (point..point) && !spine.contains(&child));
    nodes.extend(empties.map(|&node| (node, Role::Empty)));
    nodes
}
