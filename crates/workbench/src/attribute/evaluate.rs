//! Evaluates every attribute of a tree, each after those that it reads.
//!
//! The walk is depth first, which is already a valid order for an L-attributed grammar. An attribute that
//! a rule or a `print` needs sooner is worked out on demand, with an explicit stack. Needing one that is
//! already on that stack means a cycle.

use index_vec::{IndexVec, index_vec};

use super::interpret::{Cause, Failed, Interpreter};
use super::value::{Heap, Spelling, Value};
use super::{Attribution, Effect, Rule, Slot};
use crate::analysis::{NodeId, Visit};
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::ProdId;
use crate::parse::Run;
use crate::syntax::blocks::lexer;
use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::clip;

/// An attribute of a node.
pub(super) type Instance = (NodeId, usize);

#[derive(Clone, Copy)]
enum Cell {
    Unknown,
    Waiting,
    Known(Value),
}

#[derive(Clone, Copy, Default)]
struct Place {
    /// The parent, and this node's occurrence in its production.
    parent: Option<(NodeId, u32)>,
    first_cell: usize,
    span: Span,
}

/// Why evaluation stopped: one diagnostic for the grammar, and one for the input.
pub struct Stopped {
    pub in_grammar: Diagnostic,
    pub in_input: Diagnostic,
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
        let (mut cells, mut next_token) = (0, 0);
        for visit in forest.walk(run.roots[0]) {
            match visit {
                Visit::Enter(node) => {
                    (places[node].first_cell, places[node].span) =
                        (cells, Span::empty(run.tokens[next_token].span.start()));
                    cells += attribution.attribute_count(forest.nodes[node].symbol);
                    next_token += usize::from(forest.nodes[node].symbol.term().is_some());
                    (1..)
                        .zip(forest.children(node))
                        .for_each(|(occurrence, &child)| places[child].parent = Some((node, occurrence)));
                }
                Visit::Leave(node) => {
                    places[node].span = places[node]
                        .span
                        .to(run.tokens[..next_token].last().map_or(Span::default(), |last| last.span))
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

    pub fn complete(&mut self) -> Result<(), Box<Stopped>> {
        let (attribution, forest) = (self.attribution, &self.run.forest);
        for visit in forest.walk(self.run.roots[0]) {
            let (Visit::Enter(node) | Visit::Leave(node)) = visit;
            let (symbol, is_entering) = (forest.nodes[node].symbol, matches!(visit, Visit::Enter(_)));
            if let Some((parent, occurrence)) = self.places[node].parent.filter(|_| is_entering) {
                self.print_at(parent, occurrence as usize - 1)?;
            }
            let Some(production) = forest.nodes[node].production else { continue };
            for attribute in attribution.attributes_of(symbol, is_entering) {
                self.demand((node, attribute))?;
            }
            if !is_entering {
                attribution.semantics[production]
                    .rules
                    .iter()
                    .try_for_each(|rule| self.require(node, production, rule))?;
                self.print_at(node, forest.children(node).len())?;
            }
        }
        self.violations.sort_by_key(Diagnostic::span);
        Ok(())
    }

    pub(super) fn value(&self, instance: Instance) -> Option<Value> {
        if let Cell::Known(value) = self.cells[self.index(instance)] { Some(value) } else { None }
    }

    /// `E.val`.
    pub(super) fn name(&self, (node, attribute): Instance) -> String {
        let symbol = self.run.forest.nodes[node].symbol;
        format!(
            "{}.{}",
            self.attribution.grammar.name(symbol),
            self.attribution.attribute_name(symbol, attribute)
        )
    }

    pub(super) fn text(&self, node: NodeId) -> &'a str {
        self.input.slice(self.places[node].span)
    }

    fn index(&self, (node, attribute): Instance) -> usize {
        self.places[node].first_cell + attribute
    }

    /// The rule that defines an attribute, with the node and the production that it belongs to.
    pub(super) fn rule_for(&self, (node, attribute): Instance) -> Option<(NodeId, ProdId, &'a Rule)> {
        let nodes = &self.run.forest.nodes;
        let (owner, occurrence) = if self.attribution.is_inherited(nodes[node].symbol, attribute) {
            self.places[node].parent?
        } else {
            (node, 0)
        };
        let production = nodes[owner].production?;
        let semantics = &self.attribution.semantics[production];
        Some((
            owner,
            production,
            &semantics.rules
                [*semantics.defined_by.get(&Slot { occurrence: occurrence as usize, attribute })?],
        ))
    }

    pub(super) fn occurrence(&self, owner: NodeId, occurrence: usize) -> NodeId {
        occurrence.checked_sub(1).map_or(owner, |position| self.run.forest.children(owner)[position])
    }

    pub(super) fn reads(&self, owner: NodeId, rule: &'a Rule) -> impl Iterator<Item = Instance> + '_ {
        rule.reads.iter().map(move |read| (self.occurrence(owner, read.occurrence), read.attribute))
    }

    fn demand(&mut self, wanted: Instance) -> Result<(), Box<Stopped>> {
        let mut stack =
            Vec::from_iter(matches!(self.cells[self.index(wanted)], Cell::Unknown).then_some(wanted));
        while let Some(&instance) = stack.last() {
            let index = self.index(instance);
            self.cells[index] = Cell::Waiting;
            let value = match self.rule_for(instance) {
                None => self.token_attribute(instance),
                Some((owner, production, rule)) => {
                    let lacking = self
                        .reads(owner, rule)
                        .find(|&read| !matches!(self.cells[self.index(read)], Cell::Known(_)));
                    if let Some(read) = lacking {
                        if matches!(self.cells[self.index(read)], Cell::Waiting) {
                            return Err(self.cycle(&stack, read, rule));
                        }
                        stack.push(read);
                        continue;
                    }
                    self.interpret((owner, production, rule), |interpreter| interpreter.value(&rule.expr))?
                }
            };
            self.cells[index] = Cell::Known(value);
            self.order.extend(stack.pop());
        }
        Ok(())
    }

    /// A token that spells no number gets its text as `val`, and a rule that uses that fails.
    fn token_attribute(&mut self, (node, attribute): Instance) -> Value {
        let number = lexer::number(self.text(node)).filter(|_| super::TOKEN_ATTRIBUTES[attribute] == "val");
        number.map_or_else(|| Value::Text(self.heap.text(self.text(node))), Value::Number)
    }

    fn demand_reads(&mut self, node: NodeId, rule: &'a Rule) -> Result<(), Box<Stopped>> {
        self.reads(node, rule).collect::<Vec<_>>().into_iter().try_for_each(|read| self.demand(read))
    }

    /// Runs the prints that stand after the first `place` children of a node.
    fn print_at(&mut self, node: NodeId, place: usize) -> Result<(), Box<Stopped>> {
        let Some(production) = self.run.forest.nodes[node].production else { return Ok(()) };
        for rule in
            self.attribution.semantics[production].rules_at(place).iter().filter(|rule| rule.is_print())
        {
            self.demand_reads(node, rule)?;
            let earlier = self.printed_bytes;
            let text = self.interpret((node, production, rule), |interpreter| {
                interpreter.printed(&rule.expr, earlier)
            })?;
            self.printed_bytes += text.len();
            self.printed.push((node, text));
        }
        Ok(())
    }

    fn require(&mut self, node: NodeId, production: ProdId, rule: &'a Rule) -> Result<(), Box<Stopped>> {
        let Effect::Require(message, blamed) = &rule.effect else { return Ok(()) };
        self.demand_reads(node, rule)?;
        let broken = self.interpret((node, production, rule), |interpreter| {
            if interpreter.holds(&rule.expr)? { Ok(None) } else { interpreter.value(message).map(Some) }
        })?;
        let span = self.places[self.occurrence(node, *blamed)].span;
        let words =
            broken.map(|message| clip(&self.heap.print(message, Spelling::Plain, 2_000), 500).into_owned());
        self.violations.extend(words.map(|words| Diagnostic::error(Code::Predicate, span, words)));
        Ok(())
    }

    fn interpret<T>(
        &mut self,
        (owner, production, rule): (NodeId, ProdId, &'a Rule),
        work: impl FnOnce(&mut Interpreter) -> Result<T, Failed>,
    ) -> Result<T, Box<Stopped>> {
        let read = |instance @ (node, attribute): Instance| {
            let is_token_value = self.run.forest.nodes[node].symbol.term().is_some()
                && super::TOKEN_ATTRIBUTES[attribute] == "val";
            self.value(instance)
                .filter(|value| !is_token_value || matches!(value, Value::Number(_)))
                .ok_or(self.text(node))
        };
        let reads: Vec<_> = self.reads(owner, rule).map(read).collect();
        work(&mut Interpreter { heap: &mut self.heap, reads: &reads }).map_err(|(trouble, span)| {
            let code = if matches!(trouble, Cause::TooLarge(_)) { Code::Limit } else { Code::RuleFailed };
            let applied =
                format!("the rule failed on this `{}`", self.attribution.grammar.show(production, None));
            let in_input = Diagnostic::error(code, self.places[owner].span, applied).here(trouble.words());
            Box::new(Stopped {
                in_grammar: Diagnostic::error(code, span, trouble.words())
                    .here("in this rule")
                    .with_some_help(trouble.help()),
                in_input,
            })
        })
    }

    fn cycle(&self, stack: &[Instance], closing: Instance, rule: &Rule) -> Box<Stopped> {
        const MOST_SHOWN: usize = 12;
        let members = &stack[stack.iter().position(|&instance| instance == closing).unwrap_or(0)..];
        let mut names: Vec<String> =
            members.iter().take(MOST_SHOWN).map(|&instance| self.name(instance)).collect();
        names
            .extend((members.len() > MOST_SHOWN).then(|| "…".into()).into_iter().chain([self.name(closing)]));
        let message = format!("the rules are circular for this input: {}", names.join(" needs "));
        Box::new(Stopped {
            in_grammar: Diagnostic::error(Code::Circular, rule.span, message).here("on the cycle"),
            in_input: Diagnostic::error(
                Code::Circular,
                self.places[closing.0].span,
                format!("{} needs itself here", self.name(closing)),
            ),
        })
    }
}
