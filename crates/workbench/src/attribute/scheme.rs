//! Translation schemes: whether each rule stands where its values are ready.

use fixedbitset::FixedBitSet;

use super::problem::{AttributeProblem, ProblemKind};
use super::{Attribution, Rule, Slot};
use crate::model::grammar::ProdId;
use crate::model::graph::Digraph;

impl Attribution<'_> {
    /// Whether the places of its rules mean something: it prints, or has a block inside a body.
    pub(super) fn is_scheme(&self) -> bool {
        self.rules().any(|(production, rule)| self.depends_on_its_place(production, rule))
    }

    fn depends_on_its_place(&self, production: ProdId, rule: &Rule) -> bool {
        rule.is_print() || self.is_embedded(production, rule)
    }

    /// The rules that run before what they read, or after what needs them.
    pub(super) fn misplaced_rules(&self) -> Vec<AttributeProblem> {
        let has_placed_rule = self.placed_rules_below();
        let misplaced = |(production, rule): (ProdId, &Rule)| {
            let problem = self
                .too_early(production, rule)
                .or_else(|| self.too_late(production, rule, &has_placed_rule))?;
            Some(problem.at(rule.extent))
        };
        self.rules().filter_map(misplaced).collect()
    }

    /// Whether it stands at the end, and defines an inherited attribute from what is to the left of that.
    fn could_run_earlier(&self, production: ProdId, rule: &Rule) -> bool {
        let Some(target) = rule.inherited_target() else { return false };
        !self.is_embedded(production, rule)
            && rule.reads.iter().all(|&read| self.is_on_the_left(production, read, target))
    }

    /// For each nonterminal, whether it can derive a rule that depends on its place.
    fn placed_rules_below(&self) -> Vec<bool> {
        let mut sets = vec![FixedBitSet::with_capacity(1); self.attributes.len()];
        for (production, _) in
            self.rules().filter(|&(production, rule)| self.depends_on_its_place(production, rule))
        {
            sets[self.grammar.head(production).index()].insert(0);
        }
        let uses = self.grammar.productions.iter().flat_map(|production| {
            production
                .body
                .iter()
                .filter_map(|symbol| Some((production.head.index(), symbol.nonterm()?.index())))
        });
        Digraph::new(sets.len(), uses).absorb(&mut sets);
        sets.iter().map(|set| set.contains(0)).collect()
    }

    /// The first place at which a left-to-right walk has the value.
    fn ready_from(&self, production: ProdId, slot: Slot) -> usize {
        match self.semantics[production].definition(slot) {
            None => slot.occurrence,
            // A copy at the end costs nothing to move, so it counts from just before its symbol.
            Some(rule) if rule.is_copy() && self.could_run_earlier(production, rule) => slot.occurrence - 1,
            Some(rule) => rule.place,
        }
    }

    fn too_early(&self, production: ProdId, rule: &Rule) -> Option<ProblemKind> {
        let &read = rule.reads.iter().find(|&&read| self.ready_from(production, read) > rule.place)?;
        let semantics = &self.semantics[production];
        let name = self.slot_name(production, read);
        Some(match semantics.definition(read) {
            Some(later) => ProblemKind::ReadBeforeDefined { name, definition: later.span },
            None => {
                ProblemKind::ReadBeforeParsed { name, owner: semantics.occurrences[read.occurrence].clone() }
            }
        })
    }

    fn too_late(&self, production: ProdId, rule: &Rule, has_placed_rule: &[bool]) -> Option<ProblemKind> {
        let target = rule.inherited_target().filter(|target| target.occurrence <= rule.place)?;
        // A definition at the end of a body that could run earlier is normal in an attribute grammar. It is
        // still late if it is no copy and its symbol can derive a rule that depends on its place.
        let owner = self.symbol(production, target.occurrence).nonterm()?;
        if self.could_run_earlier(production, rule) && (rule.is_copy() || !has_placed_rule[owner.index()]) {
            return None;
        }
        let owner = self.semantics[production].occurrences[target.occurrence].clone();
        Some(ProblemKind::DefinedAfterParsed { name: self.slot_name(production, target), owner })
    }
}
