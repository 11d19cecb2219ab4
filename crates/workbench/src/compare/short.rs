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
    /// Each nonterminal's phrases, by length.
    phrases: IndexVec<NontermId, Vec<Phrases>>,
    /// The length of the sentences that the next round makes.
    length: u64,
    /// How many more terminals may be written.
    budget: usize,
}

impl<'a> ShortSentences<'a> {
    pub(super) fn new(grammar: &'a Augmented, contexts: &'a Routes, budget: usize) -> Self {
        let around = |head: NontermId| contexts[head].map(|route| route.0);
        let mut edges = Vec::new();
        for production in grammar.productions.indices().filter(|&id| is_usable(grammar, contexts, id)) {
            let head = grammar.head(production);
            let whole = grammar.shortest.length(grammar.body(production));
            for used in grammar.body(production).iter().filter_map(|symbol| symbol.nonterm()) {
                let others = whole - grammar.shortest.length(&[Symbol::Nonterm(used)]);
                // Otherwise `head` needs only phrases of `used` that an earlier round made.
                if around(head).map(|around| around + others) == around(used) {
                    edges.push((head.index(), used.index()));
                }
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

    /// The sentences of the next length, from 0. `None` once the budget is spent.
    pub(super) fn next_length(&mut self) -> Option<&Phrases> {
        for group in 0..self.groups.len() {
            while self.grow(group)? && self.groups[group].len() > 1 {}
        }
        self.length += 1;
        self.phrases[self.grammar.start].last()
    }

    /// Returns whether it found a new phrase.
    fn grow(&mut self, group: usize) -> Option<bool> {
        let grammar = self.grammar;
        let mut has_grown = false;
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

    /// The production's phrases of this length, built up one symbol at a time.
    fn phrases_of(&mut self, production: ProdId, length: u64) -> Option<Phrases> {
        let body = self.grammar.body(production);
        let shortest = &self.grammar.shortest;
        self.budget = self.budget.checked_sub(1)?;
        // The least length of the symbols that are still to come.
        let mut reserved = shortest.length(body);
        if reserved > length || body.is_empty() && length > 0 {
            return Some(Phrases::default());
        }
        let mut prefixes = Phrases::from_iter([Vec::new()]);
        for (index, &symbol) in body.iter().enumerate() {
            reserved -= shortest.length(&[symbol]);
            for prefix in std::mem::take(&mut prefixes) {
                let room = (length - reserved) as usize - prefix.len();
                let lengths = if index + 1 == body.len() { room..=room } else { 0..=room };
                let mut extend = |phrase: &[TermId]| {
                    self.budget = self.budget.checked_sub(prefix.len() + phrase.len() + 1)?;
                    prefixes.insert([&prefix, phrase].concat());
                    Some(())
                };
                match symbol {
                    Symbol::Term(term) if lengths.contains(&1) => extend(&[term])?,
                    Symbol::Term(_) => {}
                    Symbol::Nonterm(used) => {
                        for phrase in lengths.filter_map(|length| self.phrases[used].get(length)).flatten() {
                            extend(phrase)?;
                        }
                    }
                }
            }
        }
        Some(prefixes)
    }
}
