//! Evaluates every attribute of a tree, each after those that it reads.
//!
//! The walk is depth first, which is already a valid order for an L-attributed grammar. An attribute that
//! a rule or a `print` needs sooner is worked out on demand, with an explicit stack. Needing one that is
//! already on that stack means a cycle.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::clip;
use index_vec::{IndexVec, index_vec};

use super::error::{ErrorKind, EvaluationError};
use super::interpret::{Failed, Interpreter};
use super::value::{Heap, Spelling, Value};
use super::{Attribution, Effect, Rule, Slot, TOKEN_ATTRIBUTES};
use crate::analysis::{NodeId, Visit};
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{ProdId, Symbol};
use crate::parse::Run;
use crate::syntax::blocks::lexer;

/// Of a predicate's message, in characters.
const MAX_MESSAGE_LENGTH: usize = 500;

/// An attribute of a node.
pub(super) type Instance = (NodeId, usize);

/// A rule, at a node of its production.
#[derive(Clone, Copy)]
pub(super) struct Application<'a> {
    owner: NodeId,
    pub(super) production: ProdId,
    pub(super) rule: &'a Rule,
}

#[derive(Clone, Copy)]
enum Cell {
    Unknown,
    /// It waits for the attributes that its rule reads.
    Waiting,
    Known(Value),
}

#[derive(Clone, Copy, Default)]
struct Place {
    /// The parent, and this node's occurrence in its production.
    parent: Option<(NodeId, u32)>,
    /// The node's attributes have consecutive cells.
    first_cell: usize,
    /// In the input.
    span: Span,
}

pub struct Evaluation<'a> {
    pub(super) attribution: &'a Attribution<'a>,
    pub(super) run: &'a Run,
    pub(super) input: &'a Source,
    pub(super) heap: Heap,
    places: IndexVec<NodeId, Place>,
    cells: Vec<Cell>,
    /// The attributes that have values, in the order that they got them.
    pub(super) order: Vec<Instance>,
    /// What each `print` gave, in order, with the node of its production.
    pub(super) printed: Vec<(NodeId, String)>,
    printed_bytes: usize,
    /// The predicates that do not hold, as errors in the input.
    pub violations: Vec<Diagnostic>,
}

impl<'a> Evaluation<'a> {
    /// `run` accepted its input.
    pub fn new(attribution: &'a Attribution<'a>, run: &'a Run, input: &'a Source) -> Result<Self, TooLarge> {
        let forest = &run.forest;
        let mut places = index_vec![Place::default(); forest.nodes.len()];
        let mut cells = 0;
        let mut next_token = 0;
        for visit in forest.walk(run.roots[0]) {
            match visit {
                Visit::Enter(node) => {
                    places[node].first_cell = cells;
                    places[node].span = Span::empty(run.tokens[next_token].span.start());
                    cells += attribution.attribute_count(forest.nodes[node].symbol);
                    next_token += usize::from(forest.nodes[node].symbol.term().is_some());
                    for (&child, occurrence) in forest.children(node).iter().zip(1..) {
                        places[child].parent = Some((node, occurrence));
                    }
                }
                Visit::Leave(node) => {
                    let last = run.tokens[..next_token].last().map_or(Span::default(), |last| last.span);
                    places[node].span = places[node].span.to(last);
                }
            }
        }
        Limit::HeapNodes.check(cells, Span::default())?;
        let cells = vec![Cell::Unknown; cells];
        Ok(Self {
            attribution,
            run,
            input,
            heap: Heap::new(),
            places,
            cells,
            order: Vec::new(),
            printed: Vec::new(),
            printed_bytes: 0,
            violations: Vec::new(),
        })
    }

    pub fn complete(&mut self) -> Result<(), Box<EvaluationError>> {
        for visit in self.run.forest.walk(self.run.roots[0]) {
            match visit {
                Visit::Enter(node) => self.enter(node)?,
                Visit::Leave(node) => self.leave(node)?,
            }
        }
        self.violations.sort_by_key(Diagnostic::span);
        Ok(())
    }

    /// Runs the prints just before a node, and evaluates what it inherits.
    fn enter(&mut self, node: NodeId) -> Result<(), Box<EvaluationError>> {
        if let Some((parent, occurrence)) = self.places[node].parent {
            self.print_at(parent, occurrence as usize - 1)?;
        }
        let mut inherited = self.attribution.attributes_of(self.symbol(node), true);
        inherited.try_for_each(|attribute| self.demand((node, attribute)))
    }

    /// Evaluates what a node synthesizes, checks its predicates, and runs the prints at its end.
    fn leave(&mut self, node: NodeId) -> Result<(), Box<EvaluationError>> {
        let forest = &self.run.forest;
        let Some(production) = forest.nodes[node].production else { return Ok(()) };
        for attribute in self.attribution.attributes_of(forest.nodes[node].symbol, false) {
            self.demand((node, attribute))?;
        }
        for rule in &self.attribution.semantics[production].rules {
            self.require(Application { owner: node, production, rule })?;
        }
        self.print_at(node, forest.children(node).len())
    }

    pub(super) fn value(&self, instance: Instance) -> Option<Value> {
        if let Cell::Known(value) = self.cells[self.index(instance)] { Some(value) } else { None }
    }

    pub(super) fn symbol(&self, node: NodeId) -> Symbol {
        self.run.forest.nodes[node].symbol
    }

    pub(super) fn is_inherited(&self, (node, attribute): Instance) -> bool {
        self.attribution.is_inherited(self.symbol(node), attribute)
    }

    /// Such as `val`.
    pub(super) fn name(&self, (node, attribute): Instance) -> &'a str {
        self.attribution.attribute_name(self.symbol(node), attribute)
    }

    /// Such as `E.val`.
    pub(super) fn qualified_name(&self, instance: Instance) -> String {
        format!("{}.{}", self.attribution.grammar.name(self.symbol(instance.0)), self.name(instance))
    }

    pub(super) fn text(&self, node: NodeId) -> &'a str {
        self.input.slice(self.places[node].span)
    }

    fn index(&self, (node, attribute): Instance) -> usize {
        self.places[node].first_cell + attribute
    }

    /// The rule that defines an attribute. A token's have none.
    pub(super) fn rule_for(&self, (node, attribute): Instance) -> Option<Application<'a>> {
        let (owner, occurrence) =
            if self.is_inherited((node, attribute)) { self.places[node].parent? } else { (node, 0) };
        let production = self.run.forest.nodes[owner].production?;
        let rule = self.attribution.semantics[production]
            .definition(Slot { occurrence: occurrence as usize, attribute })?;
        Some(Application { owner, production, rule })
    }

    pub(super) fn occurrence(&self, owner: NodeId, occurrence: usize) -> NodeId {
        occurrence.checked_sub(1).map_or(owner, |position| self.run.forest.children(owner)[position])
    }

    pub(super) fn reads(
        &self,
        Application { owner, rule, .. }: Application<'a>,
    ) -> impl Iterator<Item = Instance> + '_ {
        rule.reads.iter().map(move |read| (self.occurrence(owner, read.occurrence), read.attribute))
    }

    /// Evaluates an attribute, after those that it needs.
    fn demand(&mut self, wanted: Instance) -> Result<(), Box<EvaluationError>> {
        if !matches!(self.cells[self.index(wanted)], Cell::Unknown) {
            return Ok(());
        }
        let mut stack = vec![wanted];
        while let Some(&instance) = stack.last() {
            let index = self.index(instance);
            self.cells[index] = Cell::Waiting;
            let value = match self.rule_for(instance) {
                None => self.token_attribute(instance),
                Some(application @ Application { rule, .. }) => {
                    let lacking = self.reads(application).find(|&read| self.value(read).is_none());
                    if let Some(read) = lacking {
                        if matches!(self.cells[self.index(read)], Cell::Waiting) {
                            return Err(self.cycle(&stack, read, rule));
                        }
                        stack.push(read);
                        continue;
                    }
                    self.interpret(application, |interpreter| interpreter.value(&rule.expr))?
                }
            };
            self.cells[index] = Cell::Known(value);
            self.order.extend(stack.pop());
        }
        Ok(())
    }

    /// A token that spells no number gets its text as `val`, and a rule that uses that fails.
    fn token_attribute(&mut self, (node, attribute): Instance) -> Value {
        match lexer::number(self.text(node)) {
            Some(number) if TOKEN_ATTRIBUTES[attribute] == "val" => Value::Number(number),
            _ => Value::Text(self.heap.text(self.text(node))),
        }
    }

    fn demand_reads(&mut self, application: Application<'a>) -> Result<(), Box<EvaluationError>> {
        self.reads(application).collect::<Vec<_>>().into_iter().try_for_each(|read| self.demand(read))
    }

    /// Runs the prints that stand after the first `place` children of a node.
    fn print_at(&mut self, node: NodeId, place: usize) -> Result<(), Box<EvaluationError>> {
        let Some(production) = self.run.forest.nodes[node].production else { return Ok(()) };
        for rule in
            self.attribution.semantics[production].rules_at(place).iter().filter(|rule| rule.is_print())
        {
            let application = Application { owner: node, production, rule };
            self.demand_reads(application)?;
            let earlier = self.printed_bytes;
            let text = self.interpret(application, |interpreter| interpreter.printed(&rule.expr, earlier))?;
            self.printed_bytes += text.len();
            self.printed.push((node, text));
        }
        Ok(())
    }

    /// If the rule is a predicate that does not hold, records its message.
    fn require(&mut self, application: Application<'a>) -> Result<(), Box<EvaluationError>> {
        let Effect::Require(message, blamed) = &application.rule.effect else { return Ok(()) };
        self.demand_reads(application)?;
        if self.interpret(application, |interpreter| interpreter.holds(&application.rule.expr))? {
            return Ok(());
        }
        let message = self.interpret(application, |interpreter| interpreter.value(message))?;
        let message = self.heap.print(message, Spelling::Plain, 4 * MAX_MESSAGE_LENGTH);
        let message = clip(&message, MAX_MESSAGE_LENGTH).into_owned();
        let span = self.places[self.occurrence(application.owner, *blamed)].span;
        self.violations.push(Diagnostic::error(Code::Predicate, span, message));
        Ok(())
    }

    /// Runs `work` on the values that the rule reads, which are all known.
    fn interpret<T>(
        &mut self,
        application: Application<'a>,
        work: impl FnOnce(&mut Interpreter) -> Result<T, Failed>,
    ) -> Result<T, Box<EvaluationError>> {
        let read = |instance @ (node, attribute): Instance| {
            let is_token_value = self.symbol(node).term().is_some() && TOKEN_ATTRIBUTES[attribute] == "val";
            match self.value(instance) {
                Some(value) if !is_token_value || matches!(value, Value::Number(_)) => Ok(value),
                _ => Err(self.text(node)),
            }
        };
        let reads: Vec<_> = self.reads(application).map(read).collect();
        work(&mut Interpreter { heap: &mut self.heap, reads: &reads }).map_err(|(error, rule)| {
            let production = self.attribution.grammar.show(application.production, None);
            let kind = ErrorKind::Rule { error, production };
            Box::new(EvaluationError { rule, input: self.places[application.owner].span, kind })
        })
    }

    /// `rule` reads `closing`, which is on the `stack` of the attributes that are waiting.
    fn cycle(&self, stack: &[Instance], closing: Instance, rule: &Rule) -> Box<EvaluationError> {
        let members = stack.iter().skip_while(|&&instance| instance != closing);
        let kind = ErrorKind::Circular(members.map(|&instance| self.qualified_name(instance)).collect());
        Box::new(EvaluationError { rule: rule.span, input: self.places[closing.0].span, kind })
    }
}
