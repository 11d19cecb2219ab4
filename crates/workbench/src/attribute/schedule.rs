//! The order in which a top-down parser runs the rules of a production, between its symbols.
//!
//! A rule runs at its block if its values are ready there. It runs earlier if the next symbol inherits from it, and
//! later if it must wait, which a `print` cannot.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::text::quote;
use index_vec::IndexVec;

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
    pub fn new(attribution: &'a Attribution<'a>) -> Result<Self, Diagnostic> {
        let plan = |production: ProdId| {
            let states = vec![State::Waiting; attribution.semantics[production].rules.len()];
            Planner { attribution, production, states, tasks: Vec::new(), parsed: 0 }.plan()
        };
        Ok(Self { attribution, tasks: attribution.semantics.indices().map(plan).collect::<Result<_, _>>()? })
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
    fn plan(mut self) -> Result<Vec<Task<'a>>, Diagnostic> {
        let (rules, length) = (
            &self.attribution.semantics[self.production].rules,
            self.attribution.grammar.body(self.production).len(),
        );
        // The last place at which each rule can run.
        let deadline = |rule: &Rule| match rule.target() {
            Some(target) if target.occurrence > 0 => target.occurrence - 1,
            _ if rule.is_print() => rule.place,
            _ => length,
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
                        return Err(self.too_early(&rules[index], lacking));
                    }
                    Err(_) => by_place[deadline(&rules[index])].push(index),
                }
            }
            self.parsed += 1;
            self.tasks.extend((place < length).then_some(Task::Parse(self.parsed)));
        }
        Ok(self.tasks)
    }

    /// Plans a rule after those that it needs. The error is an attribute that cannot be known yet.
    fn run(&mut self, wanted: usize) -> Result<(), Slot> {
        let semantics = &self.attribution.semantics[self.production];
        let mut stack = Vec::from_iter((self.states[wanted] != State::Planned).then_some(wanted));
        while let Some(&index) = stack.last() {
            self.states[index] = State::Entered;
            let lacking =
                semantics.rules[index].reads.iter().find_map(|&read| match semantics.defined_by.get(&read) {
                    Some(&rule) => (self.states[rule] != State::Planned).then_some((read, Some(rule))),
                    None => (read.occurrence > self.parsed).then_some((read, None)),
                });
            match lacking {
                None => {
                    self.states[index] = State::Planned;
                    self.tasks.push(Task::Run(&semantics.rules[index]));
                    stack.pop();
                }
                Some((_, Some(rule))) if self.states[rule] == State::Waiting => stack.push(rule),
                Some((read, _)) => {
                    stack.into_iter().for_each(|index| self.states[index] = State::Waiting);
                    return Err(read);
                }
            }
        }
        Ok(())
    }

    fn too_early(&self, rule: &Rule, lacking: Slot) -> Diagnostic {
        let name = quote(&self.attribution.slot_name(self.production, lacking));
        Diagnostic::error(Code::NotReady, rule.extent, format!("a top-down parser must run this rule before it knows {name}"))
            .here("not ready")
            .with_help("that needs an L-attributed grammar, with each `print` after its values; `grammar eval` on the tree takes any")
    }
}
