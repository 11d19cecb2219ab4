//! Finds the two examples of a conflict, by the best of several searches.

use std::cell::OnceCell;

use foldhash::HashSet;

use super::example::Example;
use super::groups::Group;
use super::nonunifying::NonunifyingSearch;
use super::problem::{Cause, ConflictProblem, Kind};
use super::reparse;
use super::simulator::Simulator;
use super::stacks::Policy;
use super::unifying::UnifyingSearch;
use crate::analysis::routes::Routes;
use crate::analysis::{Analysis, Conflicts, ItemConflict, StateId, Table};
use crate::limits::TooLarge;
use crate::model::grammar::Symbol;
use crate::model::method::Method;

/// How many of one group's conflicts each costly search is tried on.
const MAX_ATTEMPTS: usize = 3;

/// The work that is left for each search, shared by all the start symbols of one check.
pub(crate) struct Budget {
    unifying: usize,
    simulation: usize,
    parsing: usize,
    pub(super) merging: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { unifying: 1_000_000, simulation: 3_000_000, parsing: 3_000_000, merging: 5_000_000 }
    }
}

/// Two examples, and the conflict that they show.
struct Counterexample {
    conflict: ItemConflict,
    examples: [Example; 2],
}

pub(super) struct ExampleFinder<'a> {
    conflicts: &'a Conflicts<'a>,
    analysis: &'a Analysis,
    unifying: UnifyingSearch<'a>,
    nonunifying: NonunifyingSearch<'a>,
    /// Only where precedence may forbid what the grammar allows.
    simulator: Option<Simulator<'a>>,
    /// For the general parser, if `conflicts` has no table.
    table: OnceCell<Table<'a>>,
    budget: &'a mut Budget,
}

impl<'a> ExampleFinder<'a> {
    pub(super) fn new(conflicts: &'a Conflicts, contexts: &'a Routes, budget: &'a mut Budget) -> Self {
        let analysis = conflicts.analysis;
        Self {
            conflicts,
            analysis,
            unifying: UnifyingSearch::new(analysis, contexts),
            nonunifying: NonunifyingSearch::new(analysis),
            simulator: conflicts.resolved.as_ref().map(|resolved| Simulator::new(&resolved.table)),
            table: OnceCell::new(),
            budget,
        }
    }

    /// The group with its examples. It has a cause only if a stronger method would have no conflict.
    pub(super) fn for_group(&mut self, group: &Group) -> Result<ConflictProblem, TooLarge> {
        let (avoided_by, candidates) = self.hardest(&group.candidates)?;
        let may_be_ambiguous = avoided_by.is_none();
        let mut found = self.search(group, &candidates, may_be_ambiguous, Policy::Default)?;
        if found.is_none() && self.simulator.is_some() {
            found = self.search(group, &candidates, may_be_ambiguous, Policy::Any)?;
        }
        let shown = found.as_ref().map_or(candidates[0], |found| found.conflict);
        Ok(ConflictProblem {
            examples: found.map(|found| found.examples),
            cause: avoided_by.map(Cause::WeakMethod),
            ..ConflictProblem::new(group.kind, shown, group.conflicts.clone())
        })
    }

    /// The weakest LR method that has none of the conflicts, or `None` if LR(1) has one; and the conflicts that
    /// no weaker method avoids.
    fn hardest(
        &mut self,
        conflicts: &[ItemConflict],
    ) -> Result<(Option<Method>, Vec<ItemConflict>), TooLarge> {
        let mut methods = Vec::new();
        for &conflict in conflicts {
            methods.push(self.nonunifying.weakest_method_without(conflict)?);
        }
        let strength = |method: &Option<Method>| method.map_or(usize::MAX, |method| method as usize);
        let needed = methods.iter().copied().max_by_key(strength).flatten();
        let hardest = conflicts.iter().zip(methods).filter(|&(_, method)| method == needed);
        Ok((needed, hardest.map(|(&conflict, _)| conflict).collect()))
    }

    /// Two trees of one sentence if they can be found, and otherwise two sentences.
    fn search(
        &mut self,
        group: &Group,
        candidates: &[ItemConflict],
        may_be_ambiguous: bool,
        policy: Policy,
    ) -> Result<Option<Counterexample>, TooLarge> {
        if may_be_ambiguous && let Some(trees) = self.two_trees(candidates, policy) {
            return Ok(Some(trees));
        }
        let Some(sentences) = self.two_sentences(candidates, policy)? else { return Ok(None) };
        if may_be_ambiguous && let Some(trees) = self.two_trees_by_parsing(group, &sentences, policy) {
            return Ok(Some(trees));
        }
        Ok(Some(sentences))
    }

    fn two_trees(&mut self, candidates: &[ItemConflict], policy: Policy) -> Option<Counterexample> {
        let is_allowed = |examples: &[Example; 2]| allows(&self.simulator, examples, policy);
        candidates.iter().take(MAX_ATTEMPTS).find_map(|&conflict| {
            let examples =
                self.unifying.find(conflict.items, conflict.term, is_allowed, &mut self.budget.unifying)?;
            // If the two trees join before the next token, that token comes from their context and may be another.
            let term = examples[0].lookahead(&self.analysis.grammar);
            Some(Counterexample { conflict: ItemConflict { term, ..conflict }, examples })
        })
    }

    fn two_sentences(
        &mut self,
        candidates: &[ItemConflict],
        policy: Policy,
    ) -> Result<Option<Counterexample>, TooLarge> {
        for &conflict in candidates {
            if let Some(examples) = self.nonunifying.find(conflict)?
                && allows(&self.simulator, &examples, policy)
            {
                return Ok(Some(Counterexample { conflict, examples }));
            }
        }
        // Precedence forbids the shortest sentences, so the table itself is searched.
        let Some(simulator) = &self.simulator else { return Ok(None) };
        Ok(candidates.iter().take(MAX_ATTEMPTS).find_map(|&conflict| {
            let [one, other] =
                simulator.find(conflict, conflict.items, policy, &mut self.budget.simulation)?;
            let items = [one.item()?, other.item()?];
            Some(Counterexample { conflict: ItemConflict { items, ..conflict }, examples: [one, other] })
        }))
    }

    fn two_trees_by_parsing(
        &mut self,
        group: &Group,
        sentences: &Counterexample,
        policy: Policy,
    ) -> Option<Counterexample> {
        let table = match &self.conflicts.resolved {
            Some(resolved) => &resolved.table,
            None => self.table.get_or_init(|| Table::new(self.analysis, Method::Lalr1)),
        };
        let conflict_of = |[one, other]: &[Example; 2]| {
            let term = one.lookahead(&self.analysis.grammar);
            Some(ItemConflict { items: [one.item()?, other.item()?], term, ..sentences.conflict })
        };
        let in_group: HashSet<_> =
            group.conflicts.iter().map(|conflict| (conflict.items, conflict.term)).collect();
        let is_wanted = |examples: &[Example; 2]| {
            conflict_of(examples).is_some_and(|conflict| in_group.contains(&(conflict.items, conflict.term)))
                && allows(&self.simulator, examples, policy)
        };
        let examples = reparse::search(table, &sentences.examples, is_wanted, &mut self.budget.parsing)?;
        Some(Counterexample { conflict: conflict_of(&examples)?, examples })
    }

    /// The examples of an LL(1) conflict.
    pub(super) fn for_prediction(
        &mut self,
        problem: &ConflictProblem,
    ) -> Result<Option<[Example; 2]>, TooLarge> {
        let (items, term) = (problem.items, problem.terms[0]);
        if problem.kind != Kind::LeftRecursion
            && let Some(trees) = self.unifying.find(items, term, |_| true, &mut self.budget.unifying)
        {
            return Ok(Some(trees));
        }
        // Both items are in each LR(0) state that predicts their head, so the search for LR conflicts serves.
        let states = &self.analysis.lr0.states;
        let head = Symbol::Nonterm(self.analysis.grammar.head(items[0].production));
        let predicting = || states.indices().filter(|&state| states[state].target(head).is_some());
        let fits = |&state: &StateId| {
            problem.kind != Kind::FirstFollow
                || self.analysis.lookaheads(state, items[0]).contains(term.index())
        };
        let Some(state) = predicting().find(fits).or_else(|| predicting().next()) else { return Ok(None) };
        self.nonunifying.find(ItemConflict { state, term, items })
    }
}

/// Whether precedence lets the parser build both trees.
fn allows(simulator: &Option<Simulator>, examples: &[Example; 2], policy: Policy) -> bool {
    simulator
        .as_ref()
        .is_none_or(|simulator| examples.iter().all(|example| simulator.allows(example, policy)))
}
