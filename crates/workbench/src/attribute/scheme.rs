//! Translation schemes: whether each rule stands where its values are ready.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::text::quote;
use fixedbitset::FixedBitSet;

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

    /// A warning for each rule that runs before what it reads, or after what needs it.
    pub(super) fn misplaced_rules(&self) -> Vec<Diagnostic> {
        let acts_early = self.acting_nonterminals();
        let misplaced = |(production, rule): (ProdId, &Rule)| {
            let early = rule.reads.iter().find(|&&read| self.ready_from(production, read) > rule.place);
            let late = rule.target().filter(|target| (1..=rule.place).contains(&target.occurrence));
            // A definition at the end of a body that could run earlier is normal in an attribute grammar. It is
            // still late if it is no copy and its symbol can derive a rule that depends on its place.
            let late = late.filter(|target| {
                let owner = self.symbol(production, target.occurrence).nonterm();
                !self.could_run_earlier(production, rule)
                    || !rule.is_copy() && owner.is_some_and(|owner| acts_early[owner.index()].contains(0))
            });
            let early = early.map(|&read| self.too_early(production, rule, read));
            early.or_else(|| late.map(|target| self.too_late(production, rule, target)))
        };
        self.rules().filter_map(misplaced).collect()
    }

    /// Whether it stands at the end, and defines an inherited attribute from what is to the left of that.
    fn could_run_earlier(&self, production: ProdId, rule: &Rule) -> bool {
        let inherited =
            rule.target().filter(|target| target.occurrence > 0 && !self.is_embedded(production, rule));
        inherited.is_some_and(|target| {
            rule.reads.iter().all(|&read| self.is_on_the_left(production, read, target))
        })
    }

    /// For each nonterminal, a set that holds 0 if it can derive a rule that depends on its place.
    fn acting_nonterminals(&self) -> Vec<FixedBitSet> {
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
        sets
    }

    /// The first place at which a left-to-right walk has the value.
    fn ready_from(&self, production: ProdId, slot: Slot) -> usize {
        let semantics = &self.semantics[production];
        semantics.defined_by.get(&slot).map_or(slot.occurrence, |&rule| {
            let rule = &semantics.rules[rule];
            // A copy at the end costs nothing to move, so it counts from just before its symbol.
            let is_movable = rule.is_copy() && self.could_run_earlier(production, rule);
            if is_movable { slot.occurrence - 1 } else { rule.place }
        })
    }

    fn too_early(&self, production: ProdId, rule: &Rule, read: Slot) -> Diagnostic {
        let (semantics, name) = (&self.semantics[production], quote(&self.slot_name(production, read)));
        let warning = Diagnostic::warning(
            Code::NotReady,
            rule.extent,
            format!("{name} is not ready where this rule stands"),
        );
        match semantics.defined_by.get(&read) {
            Some(&later) => warning.here("needed here").with_label(semantics.rules[later].span, "defined later, here"),
            None => warning.here(format!("{} is not parsed yet", quote(&semantics.occurrences[read.occurrence]))),
        }
        .with_help("a block runs at its place, so it can use only what its head inherits and what stands to its left")
    }

    fn too_late(&self, production: ProdId, rule: &Rule, target: Slot) -> Diagnostic {
        let owner = quote(&self.semantics[production].occurrences[target.occurrence]);
        let message =
            format!("{} is defined after {owner} is parsed", quote(&self.slot_name(production, target)));
        Diagnostic::warning(Code::NotReady, rule.extent, message)
            .here("too late")
            .with_help(format!("in a scheme, what {owner} inherits is defined in a block before it"))
    }
}
