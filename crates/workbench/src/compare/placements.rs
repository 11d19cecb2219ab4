//! Sentences that put each alternative in each place where it can stand. They reach what short ones cannot.

use foldhash::HashMap;
use index_vec::IndexVec;
use indexmap::IndexSet;

use crate::analysis::routes::{self, Routes};
use crate::analysis::{Augmented, Item};
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::sentences::coverage::is_usable;

/// A longer sentence is left out.
const LONGEST_SENTENCE: u64 = 400;
/// Of the unchanged alternatives that only hold a nonterminal, this many stand for all.
const MOST_PLAIN_HOSTS: usize = 2;

/// A production in the place of the symbol after an item's dot.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    host: Item,
    guest: ProdId,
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

    /// The placements at each use of `place`, each with whether it involves a changed production.
    pub(super) fn of(
        &self,
        place: NontermId,
        is_changed: &IndexVec<ProdId, bool>,
    ) -> impl Iterator<Item = (Placement, bool)> + use<> {
        let grammar = self.grammar;
        let is_used = |&id: &ProdId| id == grammar.accept || is_usable(grammar, self.contexts, id);
        // The productions of the nonterminal, and of all that it can be alone.
        let (mut heads, mut guests, mut done) = (IndexSet::from([place]), Vec::new(), 0);
        let mut has_changed_link = false;
        while let Some(&head) = heads.get_index(done) {
            for guest in grammar.productions_of(head).filter(is_used) {
                let known = heads.len();
                heads.extend(self.alone_in(guest));
                has_changed_link |= heads.len() > known && is_changed[guest];
                guests.push((guest, has_changed_link || is_changed[guest]));
            }
            done += 1;
        }
        let mut plain_hosts = 0;
        let hosts = self.uses[place].iter().filter(|host| is_used(&host.production)).map(|&host| {
            let is_plain = !is_changed[host.production] && !heads.contains(&grammar.head(host.production));
            plain_hosts += usize::from(is_plain);
            (host, is_changed[host.production], !is_plain || plain_hosts <= MOST_PLAIN_HOSTS)
        });
        let hosts: Vec<_> = hosts.collect();
        hosts.into_iter().flat_map(move |(host, is_host_changed, is_telling)| {
            guests.clone().into_iter().map(move |(guest, is_guest_changed)| {
                (Placement { host, guest }, is_host_changed || is_telling && is_guest_changed)
            })
        })
    }

    /// The nonterminals that can be all of a production's text.
    fn alone_in(&self, production: ProdId) -> impl Iterator<Item = NontermId> {
        let (body, shortest) = (self.grammar.body(production), &self.grammar.shortest);
        let whole = shortest.length(body);
        body.iter()
            .filter(move |&&symbol| shortest.length(&[symbol]) == whole)
            .filter_map(|symbol| symbol.nonterm())
    }

    /// With everything else as short as it can be.
    pub(super) fn sentence(&mut self, Placement { host, guest }: Placement) -> Option<Vec<TermId>> {
        let (grammar, head) = (self.grammar, self.grammar.head(host.production));
        let middle = [host.before(grammar), grammar.body(guest), host.advanced().rest(grammar)].concat();
        let around = self.contexts[head].map_or(0, |route| route.0);
        if around + grammar.shortest.length(&middle) > LONGEST_SENTENCE {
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
