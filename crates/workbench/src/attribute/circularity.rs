//! Whether some tree has an attribute that needs itself.
//!
//! A subtree shows its parent only which synthesized attributes need which inherited ones. Merging
//! all such relations of a nonterminal gives a quick test that can only err by seeing a cycle. If it
//! sees one, Knuth's exact test keeps them apart. That can take exponential time, so its work is limited.

use std::collections::BTreeSet;

use index_vec::{IndexVec, index_vec};

use super::problem::Fault;
use super::{Attribution, Slot};
use crate::analysis::Augmented;
use crate::analysis::routes;
use crate::model::grammar::{NontermId, ProdId};
use crate::model::graph::Digraph;
use crate::sentences::coverage::is_usable;

const MOST_WORK: usize = 5_000_000;

/// Pairs of a synthesized attribute and an inherited one that it needs.
type Relation = BTreeSet<(usize, usize)>;

enum Finding {
    Cycle(ProdId, Vec<Slot>),
    GaveUp,
}

impl Attribution<'_> {
    pub(super) fn circularity(&self, rooted: &Augmented) -> Option<Fault> {
        let contexts = routes::contexts(rooted);
        let productions: Vec<ProdId> = self
            .grammar
            .productions
            .indices()
            .filter(|&production| is_usable(rooted, &contexts, production))
            .collect();
        let suspected = self.search(&productions, true).err()?;
        let (finding, is_certain) = match self.search(&productions, false).err()? {
            Finding::GaveUp => (suspected, false),
            certain => (certain, true),
        };
        let Finding::Cycle(production, cycle) = finding else {
            return Some(Fault::Circular {
                at: rooted.span(),
                cycle: vec!["there are too many to follow".into()],
                is_certain,
            });
        };
        let semantics = &self.semantics[production];
        let at = cycle
            .iter()
            .find_map(|slot| semantics.defined_by.get(slot))
            .map_or(rooted.span(), |&rule| semantics.rules[rule].span);
        Some(Fault::Circular {
            at,
            cycle: cycle.into_iter().map(|slot| self.slot_name(production, slot)).collect(),
            is_certain,
        })
    }

    fn search(&self, productions: &[ProdId], merges: bool) -> Result<(), Finding> {
        let first = if merges { vec![Relation::new()] } else { Vec::new() };
        let mut known: IndexVec<NontermId, Vec<Relation>> = index_vec![first; self.attributes.len()];
        let (mut work, mut has_grown) = (0, true);
        while std::mem::take(&mut has_grown) {
            // Grammars are mostly written from the top down, and relations flow up.
            for &production in productions.iter().rev() {
                let head = self.grammar.head(production);
                let children = || {
                    self.grammar
                        .body(production)
                        .iter()
                        .enumerate()
                        .filter_map(|(at, symbol)| Some((at + 1, symbol.nonterm()?)))
                };
                let counts: Vec<usize> = children().map(|(_, child)| known[child].len()).collect();
                for mut choice in
                    0..counts.iter().fold(1usize, |product, &count| product.saturating_mul(count))
                {
                    let chosen = children().zip(&counts).map(|((occurrence, child), count)| {
                        let relation = &known[child][choice % count];
                        choice /= count;
                        (occurrence, relation)
                    });
                    let relation = self.project(production, chosen.collect(), &mut work)?;
                    work += known[head].len();
                    if merges && !relation.is_subset(&known[head][0]) {
                        known[head][0].extend(relation);
                        has_grown = true;
                    } else if !known[head].iter().any(|wider| relation.is_subset(wider)) {
                        known[head].push(relation);
                        has_grown = true;
                    }
                    if work > MOST_WORK {
                        return Err(Finding::GaveUp);
                    }
                }
            }
        }
        Ok(())
    }

    /// The head's relation, given one for each nonterminal of the body.
    fn project(
        &self,
        production: ProdId,
        children: Vec<(usize, &Relation)>,
        work: &mut usize,
    ) -> Result<Relation, Finding> {
        let head = self.symbol(production, 0);
        let mut slots: indexmap::IndexSet<Slot> =
            (0..self.attribute_count(head)).map(|attribute| Slot { occurrence: 0, attribute }).collect();
        let own = self
            .definitions(production)
            .flat_map(|(target, rule)| rule.reads.iter().map(move |&read| (target, read)));
        let below = children.into_iter().flat_map(|(occurrence, relation)| {
            relation.iter().map(move |&(from, to)| {
                (Slot { occurrence, attribute: from }, Slot { occurrence, attribute: to })
            })
        });
        let edges: Vec<(usize, usize)> =
            own.chain(below).map(|(from, to)| (slots.insert_full(from).0, slots.insert_full(to).0)).collect();
        let graph = Digraph::new(slots.len(), edges.iter().copied());
        *work += 4 + edges.len();
        if let Some(members) = graph.cyclic_components().first() {
            return Err(Finding::Cycle(
                production,
                graph.cycle_through(members[0]).into_iter().map(|node| slots[node]).collect(),
            ));
        }
        let attributes = 0..self.attribute_count(head);
        let mut needs = vec![fixedbitset::FixedBitSet::with_capacity(attributes.len()); slots.len()];
        attributes
            .clone()
            .filter(|&attribute| self.is_inherited(head, attribute))
            .for_each(|inherited| needs[inherited].insert(inherited));
        graph.absorb(&mut needs);
        let synthesized = attributes.filter(|&attribute| !self.is_inherited(head, attribute));
        Ok(synthesized.flat_map(|from| needs[from].ones().map(move |to| (from, to))).collect())
    }
}
