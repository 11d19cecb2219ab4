//! Groups the clashes of a table into causes.
//!
//! One slip in a grammar shows in many states, on many terminals, and through many expansions. Two
//! clashes have one cause if they are of one kind and shape and share an alternative as written, in
//! the same role. So a grid of operators without precedence is one cause, and a dangling `else`
//! beside it is another.

use std::ops::ControlFlow;

use foldhash::HashMap;
use indexmap::{IndexMap, IndexSet};

use crate::analysis::classes::{Analysis, Clash};
use crate::analysis::lr::Item;
use crate::analysis::survey::Survey;
use crate::model::grammar::{Grammar, Symbol, TermId};
use crate::model::graph::Digraph;
use crate::model::limits::TooLarge;
use calc_lr_base::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    ShiftReduce,
    ReduceReduce,
    FirstFirst,
    FirstFollow,
    LeftRecursion,
}

impl Kind {
    pub(crate) fn as_str(self) -> &'static str {
        ["shift/reduce", "reduce/reduce", "first/first", "first/follow", "left-recursion"][self as usize]
    }
}

/// How many clashes are looked at, and how many are kept to illustrate one cause.
const MOST_CLASHES: usize = 300_000;
const MOST_KEPT: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// `if c S •` against `if c S • else S`.
    Dangling,
    /// `… E •` against `E • op …`.
    Operator,
    Other,
}

pub(super) struct Cause {
    pub(super) kind: Kind,
    pub(super) shape: Shape,
    /// One for each pair of alternatives.
    pub(super) clashes: Vec<Clash>,
    pub(super) terms: Vec<TermId>,
    /// The alternatives that take part.
    pub(super) spans: Vec<Span>,
}

impl Cause {
    pub(super) fn identity(&self) -> (Kind, Span) {
        (self.kind, self.spans[0])
    }
}

/// An alternative in a role: whether it shifts.
type Party = (Kind, Shape, Span, bool);

pub(super) fn find(survey: &Survey) -> Result<Vec<Cause>, TooLarge> {
    let (analysis, grammar) = (survey.analysis, &survey.analysis.grammar);
    let mut parties: IndexSet<Party> = IndexSet::new();
    let mut pairs: IndexMap<(usize, usize), (Clash, IndexSet<TermId>), foldhash::fast::RandomState> =
        IndexMap::default();
    let mut seen = 0;
    survey.clashes(|clash| {
        let shifts = clash.items[1].next(grammar).is_some();
        let (kind, shape) = if shifts {
            (Kind::ShiftReduce, shape(grammar, clash))
        } else {
            (Kind::ReduceReduce, Shape::Other)
        };
        let mut party = |side: usize| {
            parties
                .insert_full((
                    kind,
                    shape,
                    grammar.productions[clash.items[side].production].span,
                    shifts && side == 1,
                ))
                .0
        };
        let (best, terms) = pairs.entry((party(0), party(1))).or_insert((clash, IndexSet::new()));
        terms.insert(clash.term);
        if standing(analysis, clash) > standing(analysis, *best) {
            *best = clash;
        }
        seen += 1;
        if seen < MOST_CLASHES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    let (mut component, mut count) = (vec![0; parties.len()], 0);
    Digraph::new(parties.len(), pairs.keys().flat_map(|&(one, other)| [(one, other), (other, one)]))
        .components(|members| {
            members.iter().for_each(|&member| component[member] = count);
            count += 1;
        });
    let mut causes: HashMap<usize, Cause> = HashMap::default();
    for (&(one, other), (clash, terms)) in &pairs {
        let (kind, shape, ..) = parties[one];
        let cause = causes.entry(component[one]).or_insert(Cause {
            kind,
            shape,
            clashes: Vec::new(),
            terms: Vec::new(),
            spans: Vec::new(),
        });
        cause.clashes.push(*clash);
        cause.terms.extend(terms);
        cause.spans.extend([parties[one].2, parties[other].2]);
    }
    let mut causes: Vec<Cause> = causes.into_values().collect();
    for cause in &mut causes {
        cause.clashes.sort_by_key(|&clash| std::cmp::Reverse(standing(analysis, clash)));
        cause.clashes.truncate(MOST_KEPT);
        cause.terms.sort();
        cause.terms.dedup();
        cause.spans.sort();
        cause.spans.dedup();
    }
    causes.sort_by_key(|cause| (cause.spans[0], cause.clashes[0].items, cause.clashes[0].term));
    Ok(causes)
}

/// A better example is one that lookahead does not settle, that is ambiguous on its face, and that
/// needs less text.
fn standing(analysis: &Analysis, clash: Clash) -> impl Ord {
    let grammar = &analysis.grammar;
    let can_follow = |item| {
        analysis
            .lalr
            .set(clash.state, analysis.lr0.states[clash.state].node_of(item, grammar))
            .contains(clash.term.index())
    };
    let is_real = clash.items.iter().all(|&item| item.next(grammar).is_some() || can_follow(item));
    let length = clash.items.map(|item| grammar.shortest.length(grammar.body(item.production)));
    let own = Symbol::Nonterm(grammar.head(clash.items[0].production));
    let is_two_sided =
        matches!(*grammar.body(clash.items[0].production), [first, .., last] if first == own && last == own);
    (
        is_real,
        Some(clash.term) != grammar.recovery,
        is_two_sided,
        std::cmp::Reverse(length[0].saturating_add(length[1])),
    )
}

/// `Tail → ε` against `Tail → word S`: the dangling `else` once it is left-factored.
pub(super) fn is_optional_tail(grammar: &Grammar, items: [Item; 2]) -> bool {
    let [one, other] = items.map(|item| grammar.body(item.production));
    let (([], [word @ Symbol::Term(_), Symbol::Nonterm(_)])
    | ([word @ Symbol::Term(_), Symbol::Nonterm(_)], [])) = (one, other)
    else {
        return false;
    };
    grammar.head(items[0].production) == grammar.head(items[1].production)
        && grammar.name(*word).starts_with(char::is_alphabetic)
}

fn shape(grammar: &Grammar, clash: Clash) -> Shape {
    let [reduced, shifting] = clash.items;
    let (body, before) = (grammar.body(reduced.production), shifting.before(grammar));
    let ends_open = matches!(body.last(), Some(Symbol::Nonterm(_)));
    let is_else =
        ["else", "elsif", "elif"].iter().any(|word| grammar.terminals[clash.term].eq_ignore_ascii_case(word));
    let is_same_rule = grammar.head(reduced.production) == grammar.head(shifting.production);
    match before {
        _ if is_else => Shape::Dangling,
        [Symbol::Term(_), ..] if ends_open && is_same_rule && before == body => Shape::Dangling,
        [] if is_optional_tail(grammar, clash.items) => Shape::Dangling,
        [Symbol::Nonterm(_)] if ends_open && body.len() > 1 => Shape::Operator,
        // The operator is a nonterminal of its own.
        [] if matches!(body, [Symbol::Nonterm(_), _, Symbol::Nonterm(_)]) => Shape::Operator,
        _ => Shape::Other,
    }
}
