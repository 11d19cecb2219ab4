//! An evaluation as results, a decorated tree, or a dependency graph.

use foldhash::HashMap;

use super::Evaluation;
use super::evaluate::Instance;
use super::value::{Spelling, Value};
use crate::analysis::NodeId;
use calc_lr_base::render::{Edge, Graph, Shape, Style, Tree};
use calc_lr_base::text::{clip, excerpt};

/// Inside a picture or a trace, a value is cut here.
const LONGEST_VALUE: usize = 60;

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
        self.all_known(node)
            .filter(move |known| known.2 == is_inherited)
            .map(|(name, value, _)| (name, value))
    }

    /// Each with whether it is inherited.
    fn all_known(&self, node: NodeId) -> impl Iterator<Item = (&str, Value, bool)> {
        let (attribution, symbol) = (self.attribution, self.run.forest.nodes[node].symbol);
        (0..attribution.attribute_count(symbol)).filter_map(move |attribute| {
            Some((
                attribution.attribute_name(symbol, attribute),
                self.value((node, attribute))?,
                attribution.is_inherited(symbol, attribute),
            ))
        })
    }

    pub(super) fn brief(&self, value: Value) -> String {
        clip(&self.heap.print(value, Spelling::Plain, 4 * LONGEST_VALUE), LONGEST_VALUE).into_owned()
    }

    pub fn tree(&self) -> Tree<'a> {
        let notes = |node: NodeId| {
            let is_token = self.run.forest.nodes[node].symbol.term().is_some();
            self.all_known(node)
                .filter(|_| !is_token)
                .map(|(name, value, _)| format!("{name} = {}", self.brief(value)))
                .collect()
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
            let covered = Some(self.text(instance.0))
                .filter(|text| !text.is_empty())
                .map_or("ε".into(), |text| excerpt(&clip(text, 24)));
            let lines = Vec::from_iter(rule.map(|_| format!("on {covered}")));
            let style = if rule.is_some() { Style::Plain } else { Style::Leaf };
            graph.nodes.push(Shape::new(
                format!("{}. {} = {value}", to + 1, self.name(instance)),
                lines,
                style,
            ));
            let reads = rule.into_iter().flat_map(|(owner, _, rule)| self.reads(owner, rule));
            graph.edges.extend(reads.map(|read| Edge::new(numbers[&read], to)));
        }
        graph
    }
}
