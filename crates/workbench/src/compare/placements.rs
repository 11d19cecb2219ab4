//! Sentences that put each alternative in each place where it can stand. They reach what short ones cannot.

use foldhash::HashMap;
use index_vec::IndexVec;
use indexmap::IndexSet;

use crate::analysis::routes::{self, Routes};
use crate::analysis::{Augmented, Item};
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::sentences::coverage::is_usable;

/// A longer sentence is left out.
const MAX_SENTENCE_LENGTH: u64 = 400;
/// A changed production counts as a change at only this many of the unchanged uses of its nonterminal.
const MAX_UNCHANGED_USES: usize = 2;

/// A production in the place of the symbol after an item's dot.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    outer: Item,
    inner: ProdId,
    /// It involves a production that the other grammar does not have.
    pub(super) is_changed: bool,
}

/// An item that has a given nonterminal after its dot.
#[derive(Clone, Copy)]
struct Use {
    item: Item,
    is_changed: bool,
    /// Enough other unchanged uses come before it.
    is_redundant: bool,
}

/// The shortest text before and after a nonterminal.
type Surroundings = [Vec<TermId>; 2];

pub(super) struct Placements<'a> {
    grammar: &'a Augmented,
    contexts: &'a Routes,
    uses: IndexVec<NontermId, Vec<Item>>,
    surroundings: HashMap<NontermId, Surroundings>,
}

impl<'a> Placements<'a> {
    pub(super) fn new(grammar: &'a Augmented, contexts: &'a Routes) -> Self {
        Self { grammar, contexts, uses: routes::uses(grammar), surroundings: HashMap::default() }
    }

    /// The placements at each use of a nonterminal.
    pub(super) fn of(
        &self,
        nonterminal: NontermId,
        is_changed: &IndexVec<ProdId, bool>,
    ) -> impl Iterator<Item = Placement> + use<> {
        let grammar = self.grammar;
        let is_used = |&id: &ProdId| id == grammar.accept || is_usable(grammar, self.contexts, id);
        // The productions of the nonterminal, and of all that it derives through unit productions. Once one of
        // those is changed, all that are found after it count as changed.
        let mut heads = IndexSet::from([nonterminal]);
        let mut inners = Vec::new();
        let mut has_changed_unit = false;
        let mut done = 0;
        while let Some(&head) = heads.get_index(done) {
            for inner in grammar.productions_of(head).filter(is_used) {
                let known = heads.len();
                heads.extend(self.alone_in(inner));
                has_changed_unit |= heads.len() > known && is_changed[inner];
                inners.push((inner, has_changed_unit || is_changed[inner]));
            }
            done += 1;
        }
        let mut outers = Vec::new();
        let mut unchanged_uses = 0;
        for &item in self.uses[nonterminal].iter().filter(|item| is_used(&item.production)) {
            let is_changed = is_changed[item.production];
            // A recursive use is never skipped, since operators meet each other there.
            let mut is_redundant = false;
            if !is_changed && !heads.contains(&grammar.head(item.production)) {
                unchanged_uses += 1;
                is_redundant = unchanged_uses > MAX_UNCHANGED_USES;
            }
            outers.push(Use { item, is_changed, is_redundant });
        }
        outers.into_iter().flat_map(move |outer| {
            inners.clone().into_iter().map(move |(inner, is_inner_changed)| {
                let is_changed = outer.is_changed || is_inner_changed && !outer.is_redundant;
                Placement { outer: outer.item, inner, is_changed }
            })
        })
    }

    /// The nonterminals that can be all of a production's text.
    fn alone_in(&self, production: ProdId) -> impl Iterator<Item = NontermId> {
        let body = self.grammar.body(production);
        let shortest = &self.grammar.shortest;
        let whole = shortest.length(body);
        body.iter()
            .filter(move |&&symbol| shortest.length(&[symbol]) == whole)
            .filter_map(|symbol| symbol.nonterm())
    }

    /// The sentence in which everything else is as short as it can be. `None` if even that is too long.
    pub(super) fn sentence(&mut self, Placement { outer, inner, .. }: Placement) -> Option<Vec<TermId>> {
        let grammar = self.grammar;
        let head = grammar.head(outer.production);
        let middle = [outer.before(grammar), grammar.body(inner), outer.advanced().rest(grammar)].concat();
        let around = self.contexts[head].map_or(0, |route| route.0);
        if around + grammar.shortest.length(&middle) > MAX_SENTENCE_LENGTH {
            return None;
        }
        let [before, after] =
            self.surroundings.entry(head).or_insert_with(|| surroundings(grammar, self.contexts, head));
        Some([&before[..], &grammar.shortest.sentence(grammar, &middle), after].concat())
    }
}

fn surroundings(grammar: &Augmented, contexts: &Routes, head: NontermId) -> Surroundings {
    let items = std::iter::successors(contexts[head], |route| contexts[grammar.head(route.1.production)])
        .map(|route| route.1);
    let items: Vec<Item> = items.collect();
    let before: Vec<Symbol> = items.iter().rev().flat_map(|item| item.before(grammar)).copied().collect();
    let after: Vec<Symbol> = items.iter().flat_map(|item| item.advanced().rest(grammar)).copied().collect();
    [before, after].map(|symbols| grammar.shortest.sentence(grammar, &symbols))
}
