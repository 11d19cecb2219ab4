//! Groups the conflicts of an LR table by their likely cause.
//!
//! One error in a grammar shows in many states, on many terminals, and through many expansions. Two
//! conflicts are in one group if they are of one kind and shape and share an alternative as written, in
//! the same role. So a grid of operators without precedence is one group, and a dangling `else`
//! beside it is another.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use calc_lr_base::source::Span;
use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use super::problem::Kind;
use crate::analysis::{Analysis, Conflicts, ItemConflict};
use crate::limits::TooLarge;
use crate::model::grammar::{Grammar, Symbol};
use crate::model::graph::Digraph;
use crate::tokens::kinds::{TokenKind, token_kinds};

/// How many conflicts of one table are looked at.
pub(super) const MAX_CONFLICTS: usize = 300_000;
const MAX_CANDIDATES: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// `if c S •` against `if c S • else S`.
    Dangling,
    /// `… E •` against `E • op …`.
    Operator,
    Other,
}

pub(super) struct Group {
    pub(super) kind: Kind,
    pub(super) shape: Shape,
    /// One for each pair of items and terminal.
    pub(super) conflicts: Vec<ItemConflict>,
    /// The conflicts to find an example for, best first: one for each pair of alternatives.
    pub(super) candidates: Vec<ItemConflict>,
}

/// An alternative as one side of a conflict.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Role {
    kind: Kind,
    shape: Shape,
    alternative: Span,
    shifts: bool,
}

/// The conflicts between two roles.
struct Edge {
    best: ItemConflict,
    all: Vec<ItemConflict>,
}

/// The groups are the connected components of a graph whose nodes are roles. They are in source order.
pub(super) fn find(conflicts: &Conflicts) -> Result<Vec<Group>, TooLarge> {
    let grammar = &conflicts.analysis.grammar;
    let token_kinds = token_kinds(grammar);
    let merit = |conflict: ItemConflict| merit(conflicts.analysis, conflict, token_kinds[conflict.term]);
    let mut roles: IndexSet<Role, RandomState> = IndexSet::default();
    let mut edges: IndexMap<[usize; 2], Edge, RandomState> = IndexMap::default();
    let mut distinct = HashSet::default();
    for conflict in conflicts.take(MAX_CONFLICTS)? {
        let ends = roles_in(grammar, conflict).map(|role| roles.insert_full(role).0);
        let edge = edges.entry(ends).or_insert(Edge { best: conflict, all: Vec::new() });
        if distinct.insert((conflict.items, conflict.term)) {
            edge.all.push(conflict);
        }
        if merit(conflict) > merit(edge.best) {
            edge.best = conflict;
        }
    }

    let mut representative = vec![0; roles.len()];
    let graph =
        Digraph::new(roles.len(), edges.keys().flat_map(|&[one, other]| [(one, other), (other, one)]));
    graph.components(|members| members.iter().for_each(|&member| representative[member] = members[0]));
    let mut groups = BTreeMap::new();
    for ([role, _], edge) in edges {
        let Role { kind, shape, .. } = roles[role];
        let empty = Group { kind, shape, conflicts: Vec::new(), candidates: Vec::new() };
        let group = groups.entry(representative[role]).or_insert(empty);
        group.candidates.push(edge.best);
        group.conflicts.extend(edge.all);
    }

    let mut groups: Vec<Group> = groups.into_values().collect();
    for group in &mut groups {
        group.candidates.sort_by_cached_key(|&conflict| Reverse(merit(conflict)));
        group.candidates.truncate(MAX_CANDIDATES);
    }
    groups.sort_by_cached_key(|group| {
        let first_place = group.conflicts.iter().flat_map(|conflict| conflict.spans(grammar)).min();
        (first_place, group.candidates[0].items, group.candidates[0].term)
    });
    Ok(groups)
}

fn roles_in(grammar: &Grammar, conflict: ItemConflict) -> [Role; 2] {
    let shifts = conflict.is_shift_reduce(grammar);
    let (kind, shape) = if shifts {
        (Kind::ShiftReduce, shape(grammar, conflict))
    } else {
        (Kind::ReduceReduce, Shape::Other)
    };
    let [first, second] = conflict.spans(grammar);
    [
        Role { kind, shape, alternative: first, shifts: false },
        Role { kind, shape, alternative: second, shifts },
    ]
}

/// A conflict makes a better example if LALR(1) has it too, if it is ambiguous on its face, and if it needs less
/// and plainer text.
fn merit(analysis: &Analysis, conflict: ItemConflict, lookahead: TokenKind) -> impl Ord + use<> {
    let grammar = &analysis.grammar;
    let [reduced, other] = conflict.items.map(|item| grammar.body(item.production));
    let length = grammar.shortest.length(reduced) + grammar.shortest.length(other);
    let head = Symbol::Nonterm(grammar.head(conflict.items[0].production));
    let recurses_at_both_ends = matches!(*reduced, [first, .., last] if first == head && last == head);
    let can_be_typed = Some(conflict.term) != grammar.recovery;
    (analysis.is_lalr_conflict(conflict), can_be_typed, recurses_at_both_ends, Reverse((length, lookahead)))
}

fn shape(grammar: &Grammar, conflict: ItemConflict) -> Shape {
    let [reduced, shifting] = conflict.items;
    let (body, before) = (grammar.body(reduced.production), shifting.before(grammar));
    let ends_open = matches!(body.last(), Some(Symbol::Nonterm(_)));
    match before {
        [_, _, ..] if ends_open && before == body => Shape::Dangling,
        [Symbol::Nonterm(_)] if ends_open && body.len() > 1 => Shape::Operator,
        // The operator is a nonterminal of its own.
        [] if matches!(body, [.., _, Symbol::Nonterm(_)]) && grammar.body(shifting.production).len() == 1 => {
            Shape::Operator
        }
        _ => Shape::Other,
    }
}
