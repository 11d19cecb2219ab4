//! Removes left recursion: direct, indirect, and hidden behind nullable symbols.
//!
//! Paull's algorithm gives the textbook's result, but it can miss recursion where symbols are
//! nullable. If it does, it is run again on a grammar in which every recursive alternative starts
//! with a symbol that is not nullable: a nullable `N` there gives way to `N'`, which is `N` without ε.

use foldhash::HashMap;

use super::{Body, Draft};
use crate::analysis::Shortest;
use crate::limits::TooLarge;
use crate::model::grammar::{NontermId, Symbol};

/// What the second attempt knows about nullable symbols. A solid symbol is one that is not nullable.
#[derive(Default)]
struct Solids {
    is_nullable: foldhash::HashSet<NontermId>,
    /// For a nullable nonterminal, the one that derives all its sentences but ε.
    twins: HashMap<NontermId, NontermId>,
    /// Twins that have no bodies yet, each with the bodies of its original.
    pending: Vec<(NontermId, Vec<Body>)>,
}

impl Draft {
    pub(super) fn remove_left_recursion(&mut self) -> Result<(), TooLarge> {
        if self.recursive_groups().is_empty() {
            return Ok(());
        }
        // A rule with only recursive alternatives could not be rewritten.
        self.remove_unproductive();
        let mut plain = self.clone();
        let outcome = self.recursive_groups().iter().try_for_each(|group| plain.paull(group, None));
        if outcome.is_ok() && plain.recursive_groups().is_empty() {
            *self = plain;
            return Ok(());
        }
        let shortest = Shortest::new(&self.grammar());
        let mut solids = Solids::default();
        solids
            .is_nullable
            .extend(self.rules.indices().filter(|&head| shortest.is_nullable(Symbol::Nonterm(head))));
        for head in self.recursive_groups().concat() {
            let bodies = if solids.is_nullable.contains(&head) {
                vec![vec![self.twin(head, &mut solids)], Vec::new()]
            } else {
                self.solid_bodies(head, &self.rules[head].bodies.clone(), &mut solids)?
            };
            self.define(head, bodies)?;
        }
        self.define_twins(&mut solids)?;
        self.remove_unproductive();
        self.recursive_groups().iter().try_for_each(|group| self.paull(group, Some(&mut solids)))?;
        self.remove_unproductive();
        Ok(())
    }

    fn recursive_groups(&self) -> Vec<Vec<NontermId>> {
        let grammar = self.grammar();
        let groups = Shortest::new(&grammar).left_corners(&grammar).cyclic_components();
        groups.into_iter().map(|group| group.into_iter().map(NontermId::new).collect()).collect()
    }

    fn paull(&mut self, group: &[NontermId], mut solids: Option<&mut Solids>) -> Result<(), TooLarge> {
        for (index, &head) in group.iter().enumerate() {
            let mut done = 0;
            while let Some(next) = self.earliest_corner(head, &group[done..index]) {
                self.substitute(head, group[done + next])?;
                done += next + 1;
            }
            let own = Symbol::Nonterm(head);
            let (recursive, mut others): (Vec<Body>, Vec<Body>) =
                self.rules[head].bodies.iter().cloned().partition(|body| body.first() == Some(&own));
            let mut tails: Vec<Body> =
                recursive.iter().map(|body| body[1..].to_vec()).filter(|tail| !tail.is_empty()).collect();
            if let Some(solids) = solids.as_deref_mut() {
                tails = self.solid_bodies(head, &tails, solids)?;
                self.define_twins(solids)?;
            }
            if !tails.is_empty() {
                let rest = self.offspring(head);
                if let Some(solids) = solids.as_deref_mut() {
                    solids.is_nullable.insert(rest);
                }
                others.iter_mut().chain(&mut tails).for_each(|body| body.push(Symbol::Nonterm(rest)));
                tails.push(Vec::new());
                self.define(rest, tails)?;
            }
            self.define(head, others)?;
        }
        Ok(())
    }

    /// The position of the first of `earlier`, which is sorted, that starts a body of `head`.
    fn earliest_corner(&self, head: NontermId, earlier: &[NontermId]) -> Option<usize> {
        self.rules[head]
            .bodies
            .iter()
            .filter_map(|body| earlier.binary_search(&body.first()?.nonterm()?).ok())
            .min()
    }

    /// Replaces `corner` by its bodies, where it starts a body of `head`.
    fn substitute(&mut self, head: NontermId, corner: NontermId) -> Result<(), TooLarge> {
        let (mut bodies, mut size) = (Vec::new(), 0);
        for body in &self.rules[head].bodies {
            let rest = body.strip_prefix(&[Symbol::Nonterm(corner)]);
            let starts = if rest.is_some() { &self.rules[corner].bodies[..] } else { &[Vec::new()] };
            for start in starts {
                size += start.len() + body.len();
                self.check_size(size, head)?;
                bodies.push([start, rest.unwrap_or(body)].concat());
            }
        }
        self.define(head, bodies)
    }

    /// Bodies that derive the same sentences but for ε, and that each start with a solid symbol.
    fn solid_bodies(
        &mut self,
        head: NontermId,
        bodies: &[Body],
        solids: &mut Solids,
    ) -> Result<Vec<Body>, TooLarge> {
        let (mut solid, mut size) = (Vec::new(), 0);
        for body in bodies {
            for (at, &symbol) in body.iter().enumerate() {
                let nullable = symbol.nonterm().filter(|nonterm| solids.is_nullable.contains(nonterm));
                size += body.len() - at;
                self.check_size(size, head)?;
                solid.push(
                    [&[nullable.map_or(symbol, |nullable| self.twin(nullable, solids))], &body[at + 1..]]
                        .concat(),
                );
                if nullable.is_none() {
                    break;
                }
            }
        }
        Ok(solid)
    }

    fn twin(&mut self, nullable: NontermId, solids: &mut Solids) -> Symbol {
        Symbol::Nonterm(*solids.twins.entry(nullable).or_insert_with(|| {
            let twin = self.offspring(nullable);
            solids.pending.push((twin, self.rules[nullable].bodies.clone()));
            twin
        }))
    }

    fn define_twins(&mut self, solids: &mut Solids) -> Result<(), TooLarge> {
        while let Some((twin, bodies)) = solids.pending.pop() {
            let bodies = self.solid_bodies(twin, &bodies, solids)?;
            self.define(twin, bodies)?;
        }
        Ok(())
    }
}
