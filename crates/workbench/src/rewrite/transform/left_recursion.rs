//! Removes left recursion: direct, indirect, and hidden behind nullable symbols.
//!
//! Paull's algorithm gives the textbook's result, but it can miss recursion where symbols are
//! nullable. If it does, it is run again on a grammar in which every recursive alternative starts
//! with a symbol that is not nullable: a nullable `N` there gives way to `N'`, which is `N` without ε.

use foldhash::{HashMap, HashSet};

use super::{Body, Draft};
use crate::analysis::Shortest;
use crate::limits::TooLarge;
use crate::model::grammar::{NontermId, Symbol};

/// What the second attempt knows about nullable nonterminals.
#[derive(Default)]
struct Nullables {
    all: HashSet<NontermId>,
    /// For a nullable nonterminal, the one that derives all its sentences but ε.
    non_empty: HashMap<NontermId, NontermId>,
    /// The non-empty nonterminals that have no bodies yet, each with the bodies of its nullable original.
    pending: Vec<(NontermId, Vec<Body>)>,
}

impl Draft {
    pub(super) fn remove_left_recursion(&mut self) -> Result<(), TooLarge> {
        if self.recursive_groups().is_empty() {
            return Ok(());
        }
        // A rule with only recursive alternatives could not be rewritten.
        self.remove_unproductive();
        let mut first_attempt = self.clone();
        if first_attempt.paull(None).is_ok() && first_attempt.recursive_groups().is_empty() {
            *self = first_attempt;
            return Ok(());
        }
        let mut nullables = self.expose_hidden_recursion()?;
        self.remove_unproductive();
        self.paull(Some(&mut nullables))?;
        self.remove_unproductive();
        Ok(())
    }

    /// Rewrites the recursive rules so that no body starts with a nullable symbol.
    fn expose_hidden_recursion(&mut self) -> Result<Nullables, TooLarge> {
        let shortest = Shortest::new(&self.grammar());
        let all = self.rules.indices().filter(|&head| shortest.is_nullable(Symbol::Nonterm(head))).collect();
        let mut nullables = Nullables { all, ..Nullables::default() };
        for head in self.recursive_groups().concat() {
            let bodies = if nullables.all.contains(&head) {
                vec![vec![self.non_empty(head, &mut nullables)], Vec::new()]
            } else {
                self.non_empty_bodies(head, &self.rules[head].bodies.clone(), &mut nullables)?
            };
            self.define(head, bodies)?;
        }
        self.define_pending(&mut nullables)?;
        Ok(nullables)
    }

    fn recursive_groups(&self) -> Vec<Vec<NontermId>> {
        let grammar = self.grammar();
        Shortest::new(&grammar).left_recursive_groups(&grammar)
    }

    /// In each group, a rule takes in the bodies of the earlier rules that it starts with. Any recursion that is
    /// left in it is then direct.
    fn paull(&mut self, mut nullables: Option<&mut Nullables>) -> Result<(), TooLarge> {
        for group in self.recursive_groups() {
            for (index, &head) in group.iter().enumerate() {
                let mut done = 0;
                while let Some(next) = self.earliest_corner(head, &group[done..index]) {
                    self.substitute(head, group[done + next])?;
                    done += next + 1;
                }
                self.remove_direct_recursion(head, nullables.as_deref_mut())?;
            }
        }
        Ok(())
    }

    /// `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.
    fn remove_direct_recursion(
        &mut self,
        head: NontermId,
        mut nullables: Option<&mut Nullables>,
    ) -> Result<(), TooLarge> {
        let mut tails = Vec::new();
        let mut others = Vec::new();
        for body in &self.rules[head].bodies {
            match body.strip_prefix(&[Symbol::Nonterm(head)]) {
                // `A → A` adds no sentence.
                Some([]) => {}
                Some(tail) => tails.push(tail.to_vec()),
                None => others.push(body.clone()),
            }
        }
        // A nullable tail would make `A'` left-recursive.
        if let Some(nullables) = nullables.as_deref_mut() {
            tails = self.non_empty_bodies(head, &tails, nullables)?;
            self.define_pending(nullables)?;
        }
        if !tails.is_empty() {
            let rest = self.add_helper(head);
            if let Some(nullables) = nullables {
                nullables.all.insert(rest);
            }
            for body in others.iter_mut().chain(&mut tails) {
                body.push(Symbol::Nonterm(rest));
            }
            tails.push(Vec::new());
            self.define(rest, tails)?;
        }
        self.define(head, others)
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
        let mut bodies = Vec::new();
        let mut size = 0;
        for body in &self.rules[head].bodies {
            let (starts, rest) = match body.strip_prefix(&[Symbol::Nonterm(corner)]) {
                Some(rest) => (&self.rules[corner].bodies[..], rest),
                None => (&[Vec::new()][..], &body[..]),
            };
            for start in starts {
                size += start.len() + body.len();
                self.check_size(size, head)?;
                bodies.push([start, rest].concat());
            }
        }
        self.define(head, bodies)
    }

    /// Bodies that derive the same sentences but for ε, and of which none starts with a nullable symbol.
    /// If `N` is nullable, `N x` becomes `N' x | x`.
    fn non_empty_bodies(
        &mut self,
        head: NontermId,
        bodies: &[Body],
        nullables: &mut Nullables,
    ) -> Result<Vec<Body>, TooLarge> {
        let mut result = Vec::new();
        let mut size = 0;
        for body in bodies {
            for (at, &symbol) in body.iter().enumerate() {
                size += body.len() - at;
                self.check_size(size, head)?;
                match symbol {
                    Symbol::Nonterm(first) if nullables.all.contains(&first) => {
                        result.push([&[self.non_empty(first, nullables)], &body[at + 1..]].concat());
                    }
                    _ => {
                        result.push(body[at..].to_vec());
                        break;
                    }
                }
            }
        }
        Ok(result)
    }

    /// The nonterminal that derives all that `nullable` does but ε. [`Self::define_pending`] gives it bodies.
    fn non_empty(&mut self, nullable: NontermId, nullables: &mut Nullables) -> Symbol {
        Symbol::Nonterm(*nullables.non_empty.entry(nullable).or_insert_with(|| {
            let helper = self.add_helper(nullable);
            nullables.pending.push((helper, self.rules[nullable].bodies.clone()));
            helper
        }))
    }

    fn define_pending(&mut self, nullables: &mut Nullables) -> Result<(), TooLarge> {
        while let Some((helper, bodies)) = nullables.pending.pop() {
            let bodies = self.non_empty_bodies(helper, &bodies, nullables)?;
            self.define(helper, bodies)?;
        }
        Ok(())
    }
}
