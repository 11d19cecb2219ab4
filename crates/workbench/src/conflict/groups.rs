//! Groups the clashes of a table into causes.
//!
//! One slip in a grammar shows in many states, on many terminals, and through many expansions. Two
//! clashes have one cause if they are of one kind and shape and share an alternative as written, in
//! the same role. So a grid of operators without precedence is one cause, and a dangling `else`
//! beside it is another.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use calc_lr_base::source::Span;
use foldhash::{HashMap, HashSet};
use indexmap::{IndexMap, IndexSet};

use super::diagnosis::Kind;
use crate::analysis::{Analysis, Conflicts, ItemConflict};
use crate::limits::TooLarge;
use crate::model::grammar::{Grammar, Symbol};
use crate::model::graph::Digraph;
use crate::tokens::kinds::{TokenKind, token_kinds};

/// How many clashes are looked at, and how many are kept to illustrate one cause.
const MAX_CONFLICTS_VISITED: usize = 300_000;
const MOST_CANDIDATES: usize = 40;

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
    /// One for each pair of productions and terminal.
    pub(super) conflicts: Vec<ItemConflict>,
    /// The best of those to show, one for each pair of alternatives.
    pub(super) candidates: Vec<ItemConflict>,
}

/// An alternative in a role: whether it shifts.
type Party = (Kind, Shape, Span, bool);

pub(super) fn find(survey: &Conflicts) -> Result<Vec<Group>, TooLarge> {
    let (analysis, grammar) = (survey.analysis, &survey.analysis.grammar);
    let oddities = token_kinds(grammar);
    let standing = |conflict: ItemConflict| standing(analysis, conflict, oddities[conflict.term]);
    let mut parties: IndexSet<Party> = IndexSet::new();
    let mut pairs: IndexMap<(usize, usize), (ItemConflict, Vec<ItemConflict>), foldhash::fast::RandomState> =
        IndexMap::default();
    let (mut distinct, mut seen) = (HashSet::default(), 0);
    survey.visit(|conflict| {
        let shifts = conflict.items[1].next(grammar).is_some();
        let (kind, shape) = if shifts {
            (Kind::ShiftReduce, shape(grammar, conflict))
        } else {
            (Kind::ReduceReduce, Shape::Other)
        };
        let mut party = |side: usize| {
            parties
                .insert_full((
                    kind,
                    shape,
                    grammar.productions[conflict.items[side].production].span,
                    shifts && side == 1,
                ))
                .0
        };
        let (best, all) = pairs.entry((party(0), party(1))).or_insert((conflict, Vec::new()));
        all.extend(distinct.insert((conflict.items, conflict.term)).then_some(conflict));
        if standing(conflict) > standing(*best) {
            *best = conflict;
        }
        seen += 1;
        if seen < MAX_CONFLICTS_VISITED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    let (mut component, mut count) = (vec![0; parties.len()], 0);
    Digraph::new(parties.len(), pairs.keys().flat_map(|&(one, other)| [(one, other), (other, one)]))
        .components(|members| {
            members.iter().for_each(|&member| component[member] = count);
            count += 1;
        });
    let mut causes: HashMap<usize, Group> = HashMap::default();
    for ((one, _), (best, all)) in pairs {
        let (kind, shape, ..) = parties[one];
        let cause = causes.entry(component[one]).or_insert(Group {
            kind,
            shape,
            conflicts: Vec::new(),
            candidates: Vec::new(),
        });
        cause.candidates.push(best);
        cause.conflicts.extend(all);
    }
    let mut causes: Vec<Group> = causes.into_values().collect();
    for cause in &mut causes {
        cause.candidates.sort_by_cached_key(|&conflict| Reverse(standing(conflict)));
        cause.candidates.truncate(MOST_CANDIDATES);
    }
    let first_place = |cause: &Group| {
        cause
            .conflicts
            .iter()
            .flat_map(|conflict| conflict.items)
            .map(|item| grammar.productions[item.production].span)
            .min()
    };
    causes.sort_by_cached_key(|cause| {
        (first_place(cause), cause.candidates[0].items, cause.candidates[0].term)
    });
    Ok(causes)
}

/// A better example is one that lookahead does not settle, that is ambiguous on its face, and that
/// needs less and plainer text.
fn standing(analysis: &Analysis, conflict: ItemConflict, oddity: TokenKind) -> impl Ord + use<> {
    let grammar = &analysis.grammar;
    let is_real = conflict
        .items
        .iter()
        .all(|&item| item.next(grammar).is_some() || analysis.can_follow(conflict, item));
    let length = conflict.items.map(|item| grammar.shortest.length(grammar.body(item.production)));
    let own = Symbol::Nonterm(grammar.head(conflict.items[0].production));
    let is_two_sided = matches!(*grammar.body(conflict.items[0].production), [first, .., last] if first == own && last == own);
    (
        is_real,
        Some(conflict.term) != grammar.recovery,
        is_two_sided,
        Reverse((length[0].saturating_add(length[1]), oddity)),
    )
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
