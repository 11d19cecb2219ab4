//! What was found out about one cause of conflicts, before it is put into words.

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

/// A known kind of conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The method asked for is too weak: this stronger one has no such conflict.
    WeakMethod(Method),
    MidRuleAction,
    Duplicate,
    /// The nonterminals that derive each other.
    Cycle(Vec<NontermId>),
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
    Generics,
    TwoTokens,
    /// Two kinds of phrase begin alike, for any length.
    LateDifference,
    LeftRecursion,
    /// Two alternatives of an LL(1) rule begin with the same symbol.
    CommonBeginning,
    HiddenCommonBeginning,
}

pub(super) struct Diagnosis {
    pub(super) kind: Kind,
    /// The first of the terminals on which it occurs is the one in the examples.
    pub(super) terms: Vec<TermId>,
    /// Those of the examples.
    pub(super) items: [Item; 2],
    /// One for each pair of productions and terminal that has this cause.
    pub(super) conflicts: Vec<ItemConflict>,
    pub(super) examples: Option<[Example; 2]>,
    pub(super) needs: Vec<Need>,
    pub(super) trouble: Option<Cause>,
}

impl Diagnosis {
    /// With nothing found out yet.
    pub(super) fn new(kind: Kind, shown: ItemConflict, conflicts: Vec<ItemConflict>) -> Self {
        let mut diagnosis = Self {
            kind,
            terms: vec![shown.term],
            items: shown.items,
            conflicts: Vec::new(),
            examples: None,
            needs: Vec::new(),
            trouble: None,
        };
        diagnosis.add(conflicts);
        diagnosis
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
