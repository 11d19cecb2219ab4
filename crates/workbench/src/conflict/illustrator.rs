//! Finds the two examples of a conflict, by the best of several means.

use std::cell::OnceCell;
use std::cmp::Reverse;

use foldhash::HashSet;

use super::ambiguity::Ambiguity;
use super::diagnosis::{Cause, Diagnosis, Kind};
use super::example::Example;
use super::groups::Group;
use super::reach::Reach;
use super::second_tree;
use super::stacks::Freedom;
use super::witness::Witness;
use crate::analysis::routes::Routes;
use crate::analysis::{Analysis, Conflicts, ItemConflict, State, StateId, Table};
use crate::limits::TooLarge;
use crate::model::grammar::Symbol;
use crate::model::method::Method;

/// How many of one cause's clashes each costly search is tried on.
const MOST_ATTEMPTS: usize = 3;

/// The work that is left for searches, shared by all the start symbols of one check.
pub(crate) struct Budget {
    ambiguity: usize,
    reach: usize,
    parsing: usize,
    pub(super) merging: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { ambiguity: 1_000_000, reach: 3_000_000, parsing: 3_000_000, merging: 5_000_000 }
    }
}

type Illustration = (ItemConflict, [Example; 2]);

pub(super) struct Illustrator<'a> {
    survey: &'a Conflicts<'a>,
    analysis: &'a Analysis,
    ambiguity: Ambiguity<'a>,
    witness: Witness<'a>,
    /// Only where precedence may forbid what the grammar allows.
    reach: Option<Reach<'a>>,
    /// For the general parser, if the survey has no table.
    table: OnceCell<Table<'a>>,
    budget: &'a mut Budget,
}

impl<'a> Illustrator<'a> {
    pub(super) fn new(survey: &'a Conflicts, contexts: &'a Routes, budget: &'a mut Budget) -> Self {
        let (analysis, reach) =
            (survey.analysis, survey.resolved.as_ref().map(|resolved| Reach::new(&resolved.table)));
        Self {
            survey,
            analysis,
            ambiguity: Ambiguity::new(analysis, contexts),
            witness: Witness::new(analysis),
            reach,
            table: OnceCell::new(),
            budget,
        }
    }

    pub(super) fn illustrate(&mut self, cause: &Group) -> Result<Diagnosis, TooLarge> {
        let mut ranked = Vec::new();
        for &clash in &cause.candidates {
            ranked.push((self.witness.least_method_without(clash)?, clash));
        }
        // A clash that no method avoids says the most.
        ranked.sort_by_key(|(method, _)| Reverse(method.map_or(usize::MAX, |method| method as usize)));
        let avoided_by = ranked[0].0;
        let attempts: Vec<ItemConflict> =
            ranked.into_iter().filter(|entry| entry.0 == avoided_by).map(|entry| entry.1).collect();
        let mut found = None;
        for freedom in
            [Freedom::Default, Freedom::Any].into_iter().take(1 + usize::from(self.reach.is_some()))
        {
            found = if avoided_by.is_none() { self.two_trees(&attempts, freedom) } else { None };
            if found.is_none()
                && let Some(pair) = self.two_sentences(&attempts, freedom)?
            {
                found = avoided_by
                    .is_none()
                    .then(|| self.by_parsing(cause, &pair, freedom))
                    .flatten()
                    .or(Some(pair));
            }
            if found.is_some() {
                break;
            }
        }
        let (shown, examples) =
            found.map_or((attempts[0], None), |(clash, examples)| (clash, Some(examples)));
        Ok(Diagnosis {
            examples,
            trouble: avoided_by.map(Cause::WeakMethod),
            ..Diagnosis::new(cause.kind, shown, cause.conflicts.clone())
        })
    }

    fn two_trees(&mut self, attempts: &[ItemConflict], freedom: Freedom) -> Option<Illustration> {
        let is_allowed =
            |example: &Example| self.reach.as_ref().is_none_or(|reach| reach.allows(example, freedom));
        let mut search = |clash: ItemConflict| {
            self.ambiguity.search(clash.items, clash.term, is_allowed, &mut self.budget.ambiguity)
        };
        let (clash, examples) =
            attempts.iter().take(MOST_ATTEMPTS).find_map(|&clash| Some((clash, search(clash)?)))?;
        // If the two trees join before the next token, that token comes from their context and may be another.
        Some((ItemConflict { term: examples[0].lookahead(&self.analysis.grammar), ..clash }, examples))
    }

    fn two_sentences(
        &mut self,
        attempts: &[ItemConflict],
        freedom: Freedom,
    ) -> Result<Option<Illustration>, TooLarge> {
        let is_allowed =
            |example: &Example| self.reach.as_ref().is_none_or(|reach| reach.allows(example, freedom));
        for &clash in attempts {
            if let Some(examples) =
                self.witness.for_clash(clash)?.filter(|examples| examples.iter().all(is_allowed))
            {
                return Ok(Some((clash, examples)));
            }
        }
        Ok(attempts.iter().take(MOST_ATTEMPTS).find_map(|&clash| {
            let examples: [Example; 2] = self
                .reach
                .as_ref()?
                .find(clash, &clash.items, freedom, &mut self.budget.reach)?
                .try_into()
                .ok()?;
            Some((ItemConflict { items: [examples[0].item()?, examples[1].item()?], ..clash }, examples))
        }))
    }

    fn by_parsing(
        &mut self,
        cause: &Group,
        (clash, examples): &Illustration,
        freedom: Freedom,
    ) -> Option<Illustration> {
        let own_table = || self.table.get_or_init(|| Table::new(self.analysis, Method::Lalr1));
        let table = self.survey.resolved.as_ref().map_or_else(own_table, |resolved| &resolved.table);
        let clash_of = |[one, other]: &[Example; 2]| {
            let term = one.lookahead(&self.analysis.grammar);
            Some(ItemConflict { items: [one.item()?, other.item()?], term, ..*clash })
        };
        let own: HashSet<_> = cause.conflicts.iter().map(|clash| (clash.items, clash.term)).collect();
        let is_wanted = |pair: &[Example; 2]| {
            clash_of(pair).is_some_and(|clash| own.contains(&(clash.items, clash.term)))
                && self
                    .reach
                    .as_ref()
                    .is_none_or(|reach| pair.iter().all(|example| reach.allows(example, freedom)))
        };
        let found = second_tree::search(table, examples, is_wanted, &mut self.budget.parsing)?;
        Some((clash_of(&found)?, found))
    }

    pub(super) fn illustrate_prediction(&mut self, conflict: &mut Diagnosis) -> Result<(), TooLarge> {
        let (grammar, term) = (&self.analysis.grammar, conflict.terms[0]);
        if conflict.kind != Kind::LeftRecursion {
            conflict.examples =
                self.ambiguity.search(conflict.items, term, |_| true, &mut self.budget.ambiguity);
        }
        if conflict.examples.is_some() {
            return Ok(());
        }
        let head = grammar.head(conflict.items[0].production);
        let predicting = || {
            self.analysis
                .lr0
                .states
                .iter_enumerated()
                .filter(|(_, state)| state.transition(Symbol::Nonterm(head)).is_some())
        };
        let is_followed = |(id, state): &(StateId, &State)| {
            self.analysis.lalr.set(*id, state.prediction_node(head)).contains(term.index())
        };
        let state = predicting()
            .find(is_followed)
            .filter(|_| conflict.kind == Kind::FirstFollow)
            .or_else(|| predicting().next());
        if let Some((state, _)) = state {
            conflict.examples =
                self.witness.for_clash(ItemConflict { state, term, items: conflict.items })?;
        }
        Ok(())
    }
}
