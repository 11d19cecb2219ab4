//! Left factoring: alternatives that begin alike share that beginning, and a new rule takes the rest.

use indexmap::{IndexMap, IndexSet};

use super::{Body, Draft};
use crate::limits::TooLarge;
use crate::model::grammar::{NontermId, Symbol};

impl Draft {
    pub(super) fn left_factor(&mut self) -> Result<(), TooLarge> {
        // New rules join the end of the list, and get their turn.
        let mut head = NontermId::new(0);
        while head < self.rules.next_idx() {
            let bodies = std::mem::take(&mut self.rules[head].bodies);
            let mut groups: IndexMap<Option<Symbol>, IndexSet<Body>> = IndexMap::new();
            for body in bodies {
                groups.entry(body.first().copied()).or_default().insert(body);
            }
            for group in groups.into_values() {
                let factored = self.factor_group(head, group.into_iter().collect())?;
                self.rules[head].bodies.push(factored);
            }
            head += 1;
        }
        Ok(())
    }

    /// One body that stands for a group of bodies with the same first symbol.
    fn factor_group(&mut self, head: NontermId, mut group: Vec<Body>) -> Result<Body, TooLarge> {
        if group.len() == 1 {
            return Ok(group.remove(0));
        }
        let shared = (0..group[0].len())
            .take_while(|&at| group.iter().all(|body| body.get(at) == group[0].get(at)))
            .count();
        let mut tails: Vec<Body> = group.iter().map(|body| body[shared..].to_vec()).collect();
        // As in textbooks, ε comes last.
        tails.sort_by_key(Vec::is_empty);
        let rest = self.add_helper(head);
        self.define(rest, tails)?;
        Ok([&group[0][..shared], &[Symbol::Nonterm(rest)]].concat())
    }
}
