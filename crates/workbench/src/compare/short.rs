//! All the sentences of a grammar, one length after another.
//!
//! For sentences of length n, a nonterminal needs only its phrases that are shorter by the least text around it.
//! So each round adds one length to each nonterminal.

use index_vec::{IndexVec, index_vec};
use indexmap::IndexSet;

use crate::analysis::Augmented;
use crate::analysis::routes::Routes;
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::model::graph::Digraph;
use crate::sentences::coverage::is_usable;

type Phrases = IndexSet<Vec<TermId>, foldhash::fast::RandomState>;

pub(super) struct ShortSentences<'a> {
    grammar: &'a Augmented,
    contexts: &'a Routes,
    /// Each group holds nonterminals that need each other's newest phrases. A group comes after those it needs.
    groups: Vec<Vec<NontermId>>,
    /// For each nonterminal, by length.
    phrases: IndexVec<NontermId, Vec<Phrases>>,
    length: u64,
    /// How many more terminals may be written.
    budget: usize,
}

impl<'a> ShortSentences<'a> {
    pub(super) fn new(grammar: &'a Augmented, contexts: &'a Routes, budget: usize) -> Self {
        let around = |head: NontermId| contexts[head].map(|route| route.0);
        let mut edges = Vec::new();
        for production in grammar.productions.indices().filter(|&id| is_usable(grammar, contexts, id)) {
            let (head, whole) = (grammar.head(production), grammar.shortest.length(grammar.body(production)));
            for used in grammar.body(production).iter().filter_map(|symbol| symbol.nonterm()) {
                let others = whole - grammar.shortest.length(&[Symbol::Nonterm(used)]);
                edges.extend(
                    (around(head).map(|around| around + others) == around(used))
                        .then_some((head.index(), used.index())),
                );
            }
        }
        let mut groups = Vec::new();
        Digraph::new(grammar.nonterminals.len(), edges.iter().copied()).components(|members| {
            groups.push(members.iter().map(|&member| NontermId::new(member)).collect())
        });
        Self {
            grammar,
            contexts,
            groups,
            phrases: index_vec![Vec::new(); grammar.nonterminals.len()],
            length: 0,
            budget,
        }
    }

    /// Those of the next length, from 0. `None` if they are too many.
    pub(super) fn next_length(&mut self) -> Option<&Phrases> {
        for group in 0..self.groups.len() {
            while self.grow(group)? && self.groups[group].len() > 1 {}
        }
        self.length += 1;
        self.phrases[self.grammar.start].last()
    }

    /// Returns whether it found a new phrase.
    fn grow(&mut self, group: usize) -> Option<bool> {
        let (grammar, mut has_grown) = (self.grammar, false);
        for member in 0..self.groups[group].len() {
            let head = self.groups[group][member];
            let Some(length) = self.contexts[head].and_then(|route| self.length.checked_sub(route.0)) else {
                continue;
            };
            self.phrases[head].resize_with(length as usize + 1, Phrases::default);
            for production in grammar.productions_of(head).filter(|&id| is_usable(grammar, self.contexts, id))
            {
                for phrase in self.phrases_of(production, length)? {
                    has_grown |= self.phrases[head][length as usize].insert(phrase);
                }
            }
        }
        Some(has_grown)
    }

    fn phrases_of(&mut self, production: ProdId, length: u64) -> Option<Phrases> {
        let (body, shortest) = (self.grammar.body(production), &self.grammar.shortest);
        let mut needed = shortest.length(body);
        self.budget = self.budget.checked_sub(1)?;
        let mut made = Phrases::from_iter((needed <= length).then(Vec::new));
        for (index, &symbol) in body.iter().enumerate() {
            needed -= shortest.length(&[symbol]);
            for start in std::mem::take(&mut made) {
                let room = (length - needed) as usize - start.len();
                let lengths = if index + 1 == body.len() { room..=room } else { 0..=room };
                let own = symbol.term().filter(|_| lengths.contains(&1)).map(|term| vec![term]);
                let known = symbol
                    .nonterm()
                    .into_iter()
                    .flat_map(|used| lengths.clone().map(move |length| (used, length)));
                let known = known.filter_map(|(used, length)| self.phrases[used].get(length)).flatten();
                for end in own.iter().chain(known) {
                    self.budget = self.budget.checked_sub(start.len() + end.len() + 1)?;
                    made.insert([&start[..], end].concat());
                }
            }
        }
        Some(made)
    }
}
