//! What is known about one cause of conflicts, before it is worded.

use super::example::Example;
use super::needs::Need;
use crate::analysis::{Item, ItemConflict};
use crate::model::grammar::{NontermId, TermId};
use crate::model::method::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    ShiftReduce,
    ReduceReduce,
    FirstFirst,
    FirstFollow,
    LeftRecursion,
}

impl Kind {
    pub(super) fn as_str(self) -> &'static str {
        ["shift/reduce", "reduce/reduce", "first/first", "first/follow", "left-recursion"][self as usize]
    }
}

/// Why a grammar has a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The method asked for is too weak: this stronger one has no such conflict.
    WeakMethod(Method),
    MidRuleAction,
    /// One alternative is written twice.
    Duplicate,
    /// The nonterminals that derive each other.
    Cycle(Vec<NontermId>),
    /// This list repeats something nullable.
    ListOfOptionals(NontermId),
    ListOfLists,
    AdjacentLists,
    /// The first can go on with what can also begin the second.
    Unseparated([NontermId; 2]),
    /// An ambiguity of no other kind.
    SameText,
    BothEmpty([NontermId; 2]),
    /// An optional tail can belong to an inner construct or an outer one.
    Dangling,
    Operators,
    TrailingSeparator(TermId),
    /// `<` and `>` can be brackets or comparisons.
    Generics,
    /// The second token of lookahead would decide.
    TwoTokens,
    /// Two kinds of phrase begin alike, for any length.
    LateDifference,
    LeftRecursion,
    /// Two alternatives of an LL(1) rule begin with the same symbol.
    CommonBeginning,
    /// They begin with different symbols, but the same token predicts both.
    HiddenCommonBeginning,
}

pub(super) struct ConflictProblem {
    pub(super) kind: Kind,
    /// The lookaheads on which it occurs. The first is the one that the examples show.
    pub(super) terms: Vec<TermId>,
    /// The two conflicting items that the report shows.
    pub(super) items: [Item; 2],
    /// One for each pair of productions and terminal that has this cause.
    pub(super) conflicts: Vec<ItemConflict>,
    /// One for each of `items`.
    pub(super) examples: Option<[Example; 2]>,
    pub(super) needs: Vec<Need>,
    pub(super) cause: Option<Cause>,
}

impl ConflictProblem {
    /// With no examples and no cause yet. `shown` is the conflict that the report shows.
    pub(super) fn new(kind: Kind, shown: ItemConflict, conflicts: Vec<ItemConflict>) -> Self {
        let mut problem = Self {
            kind,
            terms: vec![shown.term],
            items: shown.items,
            conflicts: Vec::new(),
            examples: None,
            needs: Vec::new(),
            cause: None,
        };
        problem.add(conflicts);
        problem
    }

    pub(super) fn add(&mut self, conflicts: Vec<ItemConflict>) {
        let shown = self.terms[0];
        self.terms.extend(conflicts.iter().map(|conflict| conflict.term));
        self.terms.sort_by_key(|&term| (term != shown, term));
        self.terms.dedup();
        self.conflicts.extend(conflicts);
    }

    /// True only for two different trees of one sentence.
    pub(super) fn is_ambiguous(&self) -> bool {
        self.examples.as_ref().is_some_and(|[one, other]| {
            one.sentence() == other.sentence() && one.derivation() != other.derivation()
        })
    }
}
