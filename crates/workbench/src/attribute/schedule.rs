//! The order in which a top-down parser runs the rules of a production, between its symbols.
//!
//! A rule runs at its block if its values are ready there. It runs earlier if the next symbol inherits from it, and
//! later if it must wait, which a `print` cannot.

use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::source::Source;
use index_vec::IndexVec;

use super::problem::{AttributeProblem, ProblemKind};
use super::{Attribution, Rule, Slot};
use crate::model::grammar::ProdId;

#[derive(Clone, Copy)]
pub(crate) enum Task<'a> {
    /// The symbol that is this occurrence.
    Parse(usize),
    Run(&'a Rule),
}

pub struct Schedule<'a> {
    pub(crate) attribution: &'a Attribution<'a>,
    pub(crate) tasks: IndexVec<ProdId, Vec<Task<'a>>>,
}

impl<'a> Schedule<'a> {
    /// The error is about the first rule that cannot run in time.
    pub fn new(attribution: &'a Attribution<'a>, source: &Source) -> Result<Self, Diagnostic> {
        let plan = |production: ProdId| {
            let states = vec![State::Waiting; attribution.semantics[production].rules.len()];
            Planner { attribution, production, states, tasks: Vec::new(), parsed: 0 }.plan()
        };
        match attribution.semantics.indices().map(plan).collect() {
            Ok(tasks) => Ok(Self { attribution, tasks }),
            Err(problem) => Err(problem.diagnostic(source)),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Waiting,
    /// The rules that it needs are being planned.
    Entered,
    Planned,
}

struct Planner<'a> {
    attribution: &'a Attribution<'a>,
    production: ProdId,
    /// One for each of the production's rules.
    states: Vec<State>,
    tasks: Vec<Task<'a>>,
    /// How many symbols of the body have been parsed.
    parsed: usize,
}

impl<'a> Planner<'a> {
    fn plan(mut self) -> Result<Vec<Task<'a>>, Box<AttributeProblem>> {
        let rules = &self.attribution.semantics[self.production].rules;
        let length = self.attribution.grammar.body(self.production).len();
        // The last place at which each rule can run.
        let deadline = |rule: &Rule| match rule.inherited_target() {
            Some(target) => target.occurrence - 1,
            None if rule.is_print() => rule.place,
            None => length,
        };
        let mut by_place = vec![Vec::new(); length + 1];
        for (index, rule) in rules.iter().enumerate() {
            by_place[rule.place.min(deadline(rule))].push(index);
        }
        for place in 0..=length {
            for index in std::mem::take(&mut by_place[place]) {
                match self.run(index) {
                    Ok(()) => {}
                    Err(lacking) if deadline(&rules[index]) == place => {
                        let name = self.attribution.slot_name(self.production, lacking);
                        return Err(Box::new(ProblemKind::NotTopDown(name).at(rules[index].extent)));
                    }
                    Err(_) => by_place[deadline(&rules[index])].push(index),
                }
            }
            if place < length {
                self.parsed += 1;
                self.tasks.push(Task::Parse(self.parsed));
            }
        }
        Ok(self.tasks)
    }

    /// Plans a rule after those that it needs. The error is an attribute that cannot be known yet.
    fn run(&mut self, wanted: usize) -> Result<(), Slot> {
        let semantics = &self.attribution.semantics[self.production];
        if self.states[wanted] == State::Planned {
            return Ok(());
        }
        let mut stack = vec![wanted];
        while let Some(&index) = stack.last() {
            self.states[index] = State::Entered;
            let is_known = |read: &Slot| match semantics.defined_by.get(read) {
                Some(&rule) => self.states[rule] == State::Planned,
                None => read.occurrence <= self.parsed,
            };
            let Some(&lacking) = semantics.rules[index].reads.iter().find(|read| !is_known(read)) else {
                self.states[index] = State::Planned;
                self.tasks.push(Task::Run(&semantics.rules[index]));
                stack.pop();
                continue;
            };
            match semantics.defined_by.get(&lacking) {
                Some(&rule) if self.states[rule] == State::Waiting => stack.push(rule),
                _ => {
                    stack.into_iter().for_each(|index| self.states[index] = State::Waiting);
                    return Err(lacking);
                }
            }
        }
        Ok(())
    }
}
