//! Whether some tree has an attribute that needs itself.
//!
//! A subtree shows its parent only which synthesized attributes need which inherited ones. Merging
//! all such relations of a nonterminal gives a quick test that can only err by seeing a cycle. If it
//! sees one, Knuth's exact test keeps them apart. That can take exponential time, so its work is limited.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;

use super::problem::{AttributeProblem, ProblemKind};
use super::{Attribution, Slot};
use crate::analysis::{Augmented, routes};
use crate::model::grammar::{NontermId, ProdId};
use crate::model::graph::Digraph;
use crate::sentences::coverage::is_usable;

const MAX_WORK: usize = 5_000_000;

/// Pairs of a synthesized attribute and an inherited one that it needs.
type Relation = BTreeSet<(usize, usize)>;

/// Why a test did not pass.
enum Failure {
    Cycle(ProdId, Vec<Slot>),
    GaveUp,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Test {
    /// Strong noncircularity: one relation for each nonterminal.
    Merged,
    Exact,
}

impl Attribution<'_> {
    pub(super) fn circularity(&self, augmented: &Augmented) -> Option<AttributeProblem> {
        let contexts = routes::contexts(augmented);
        let productions: Vec<ProdId> = self
            .grammar
            .productions
            .indices()
            .filter(|&production| is_usable(augmented, &contexts, production))
            .collect();
        let suspected = self.test(&productions, Test::Merged).err()?;
        let (failure, is_certain) = match self.test(&productions, Test::Exact).err()? {
            Failure::GaveUp => (suspected, false),
            cycle => (cycle, true),
        };
        let Failure::Cycle(production, slots) = failure else {
            return Some(ProblemKind::Circular { cycle: Vec::new(), is_certain }.at(augmented.span()));
        };
        let rule = slots.iter().find_map(|&slot| self.semantics[production].definition(slot));
        let cycle = slots.into_iter().map(|slot| self.slot_name(production, slot)).collect();
        Some(ProblemKind::Circular { cycle, is_certain }.at(rule.map_or(augmented.span(), |rule| rule.span)))
    }

    fn test(&self, productions: &[ProdId], test: Test) -> Result<(), Failure> {
        let first = if test == Test::Merged { vec![Relation::new()] } else { Vec::new() };
        let mut known: IndexVec<NontermId, Vec<Relation>> = index_vec![first; self.attributes.len()];
        let mut work = 0;
        let mut has_grown = true;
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
                let combinations =
                    counts.iter().fold(1usize, |product, &count| product.saturating_mul(count));
                // Each number has a digit for each child, which picks one of its relations.
                for mut combination in 0..combinations {
                    let chosen = children().zip(&counts).map(|((occurrence, child), count)| {
                        let relation = &known[child][combination % count];
                        combination /= count;
                        (occurrence, relation)
                    });
                    let relation = self.project(production, chosen.collect(), &mut work)?;
                    work += known[head].len();
                    if test == Test::Merged && !relation.is_subset(&known[head][0]) {
                        known[head][0].extend(relation);
                        has_grown = true;
                    } else if !known[head].iter().any(|wider| relation.is_subset(wider)) {
                        known[head].push(relation);
                        has_grown = true;
                    }
                    if work > MAX_WORK {
                        return Err(Failure::GaveUp);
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
    ) -> Result<Relation, Failure> {
        let head = self.symbol(production, 0);
        let mut slots: IndexSet<Slot> =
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
            let cycle = graph.cycle_through(members[0]).into_iter().map(|node| slots[node]);
            return Err(Failure::Cycle(production, cycle.collect()));
        }
        // The first nodes are the attributes of the head.
        let mut needs = vec![FixedBitSet::with_capacity(self.attribute_count(head)); slots.len()];
        for inherited in self.attributes_of(head, true) {
            needs[inherited].insert(inherited);
        }
        graph.absorb(&mut needs);
        let synthesized = self.attributes_of(head, false);
        Ok(synthesized.flat_map(|from| needs[from].ones().map(move |to| (from, to))).collect())
    }
}
