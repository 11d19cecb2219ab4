//! The parse tree with inherited attributes on the left of each node, synthesized ones on the right, and the flow.

use calc_lr_base::render::{Edge, Graph, RenderError, Shape, Style, Tree};
use calc_lr_base::text::clip;
use foldhash::HashMap;

use super::Evaluation;
use super::evaluate::{Application, Instance};
use crate::analysis::NodeId;

/// In a box, a value is cut here.
const MAX_VALUE_LENGTH: usize = 24;

impl<'a> Evaluation<'a> {
    pub fn flow(&self) -> Result<Graph, RenderError> {
        Graph::check_size(self.run.forest.nodes.len() + self.order.len(), 0)?;
        let (tree, origins) =
            crate::views::tree::tree(self.attribution.grammar, self.run, self.input, |_| Vec::new());
        let mut graph = tree.to_graph()?;
        // An `ε` has its parent's origin, and comes after it.
        let places: HashMap<NodeId, usize> =
            origins.iter().enumerate().rev().filter_map(|(at, origin)| Some(((*origin)?, at))).collect();
        let mut numbers = HashMap::default();
        let mut instances = self.order.clone();
        instances.sort();
        for instance @ (node, _) in instances {
            let value =
                self.value(instance).map(|value| clip(&self.brief(value), MAX_VALUE_LENGTH).into_owned());
            let style = if self.is_inherited(instance) { Style::Inherited } else { Style::Synthesized };
            let shape = Shape::new(self.name(instance).to_owned(), Vec::from_iter(value), style);
            numbers.insert(instance, graph.attach(places[&node], shape));
        }
        for &instance in &self.order {
            let reads = self.rule_for(instance).into_iter().flat_map(|application| self.reads(application));
            graph.edges.extend(reads.map(|read| Edge::new(numbers[&read], numbers[&instance])));
        }
        Ok(graph)
    }

    /// For the formats that have no arrows: each attribute with its direction, and what flows into it.
    pub fn flow_tree(&self) -> Tree<'a> {
        let notes = |node: NodeId| {
            let symbol = self.symbol(node);
            let attributes = [true, false]
                .into_iter()
                .flat_map(|is_inherited| self.attribution.attributes_of(symbol, is_inherited));
            attributes.filter_map(|attribute| self.flow_note((node, attribute))).collect()
        };
        crate::views::tree::tree(self.attribution.grammar, self.run, self.input, notes).0
    }

    fn flow_note(&self, instance: Instance) -> Option<String> {
        let Application { production, rule, .. } = self.rule_for(instance)?;
        let value = self.brief(self.value(instance)?);
        let name = self.name(instance);
        let sources: Vec<String> =
            rule.reads.iter().map(|&read| self.attribution.slot_name(production, read)).collect();
        let sources =
            if sources.is_empty() { String::new() } else { format!(" from {}", sources.join(", ")) };
        Some(format!("{} {name} = {value}{sources}", if self.is_inherited(instance) { "↓" } else { "↑" }))
    }
}
