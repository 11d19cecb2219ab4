//! An evaluation as results, a decorated tree, or a dependency graph.

use calc_lr_base::render::{Edge, Graph, Shape, Style, Tree};
use calc_lr_base::text::{clip, excerpt};
use foldhash::HashMap;

use super::Evaluation;
use super::evaluate::Instance;
use super::value::{Spelling, Value};
use crate::analysis::NodeId;
use crate::model::grammar::Symbol;

/// Inside a picture or a trace, a value is cut here.
const MAX_VALUE_LENGTH: usize = 60;

impl<'a> Evaluation<'a> {
    /// Each attribute of the root that has a value, printed whole.
    pub fn results(&self, as_json: bool) -> Vec<(&str, String)> {
        let spelling = if as_json { Spelling::Json } else { Spelling::Plain };
        self.known(self.run.roots[0], false)
            .map(|(name, value)| (name, self.heap.print(value, spelling, usize::MAX)))
            .collect()
    }

    /// All that was printed, if the grammar has a `print`.
    pub fn output(&self) -> Option<String> {
        self.attribution.prints().then(|| self.printed.iter().map(|(_, text)| text.as_str()).collect())
    }

    /// The attributes of a node that have values: those that it inherits, or those that it synthesizes.
    pub(super) fn known(&self, node: NodeId, is_inherited: bool) -> impl Iterator<Item = (&str, Value)> {
        let attributes = self.attribution.attributes_of(self.symbol(node), is_inherited);
        attributes.filter_map(move |attribute| self.named_value((node, attribute)))
    }

    fn named_value(&self, instance: Instance) -> Option<(&str, Value)> {
        Some((self.name(instance), self.value(instance)?))
    }

    pub(super) fn brief(&self, value: Value) -> String {
        clip(&self.heap.print(value, Spelling::Plain, 4 * MAX_VALUE_LENGTH), MAX_VALUE_LENGTH).into_owned()
    }

    pub fn tree(&self) -> Tree<'a> {
        let notes = |node: NodeId| {
            let symbol @ Symbol::Nonterm(_) = self.symbol(node) else { return Vec::new() };
            let known = (0..self.attribution.attribute_count(symbol))
                .filter_map(|attribute| self.named_value((node, attribute)));
            known.map(|(name, value)| format!("{name} = {}", self.brief(value))).collect()
        };
        crate::views::tree::tree(self.attribution.grammar, self.run, self.input, notes).0
    }

    pub fn graph_size(&self) -> usize {
        self.order.len()
    }

    /// One node for each attribute, in the order of evaluation, with an edge from each that it reads.
    pub fn graph(&self) -> Graph {
        let numbers: HashMap<Instance, usize> = self.order.iter().copied().zip(0..).collect();
        let mut graph = Graph::default();
        for (to, &instance) in self.order.iter().enumerate() {
            let rule = self.rule_for(instance);
            let value = self.value(instance).map(|value| self.brief(value)).unwrap_or_default();
            let (lines, style) = match (rule, self.text(instance.0)) {
                (None, _) => (Vec::new(), Style::Leaf),
                (Some(_), "") => (vec!["on ε".to_owned()], Style::Plain),
                (Some(_), text) => (vec![format!("on {}", excerpt(&clip(text, 24)))], Style::Plain),
            };
            let title = format!("{}. {} = {value}", to + 1, self.qualified_name(instance));
            graph.nodes.push(Shape::new(title, lines, style));
            let reads = rule.into_iter().flat_map(|application| self.reads(application));
            graph.edges.extend(reads.map(|read| Edge::new(numbers[&read], to)));
        }
        graph
    }
}
