//! Sentences of a grammar, as terminals: at random, or enough to use every alternative.

use std::collections::VecDeque;

use fastrand::Rng;
use foldhash::HashMap;

use super::coverage::{Coverage, is_usable};
use crate::analysis::routes::{self, Routes};
use crate::analysis::{Augmented, Forest, NodeId};
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};

/// A random sentence is at most this much longer than the shortest.
const MAX_EXTRA_TERMINALS: u64 = 40;
/// After this many nodes a tree is finished by the shortest way, which ends any cycle.
const MAX_FREE_NODES: usize = 2_000;
/// A covering sentence takes on this many alternatives besides the one that it is made for.
const MAX_EXTRA_ALTERNATIVES: usize = 12;

pub struct Generator<'a> {
    grammar: &'a Augmented,
    contexts: Routes,
    /// Terminals that are hard to spell. Only a sentence that is made to cover their production has them.
    awkward: Vec<TermId>,
}

impl<'a> Generator<'a> {
    /// `None` if the grammar has no sentence.
    pub fn new(grammar: &'a Augmented, awkward: Vec<TermId>) -> Option<Self> {
        let contexts = routes::contexts(grammar);
        if !grammar.productions_of(grammar.start).any(|production| is_usable(grammar, &contexts, production))
        {
            return None;
        }
        Some(Self { grammar, contexts, awkward })
    }

    /// The productions that may expand a symbol. A terminal has none.
    fn options(&self, symbol: Symbol) -> Vec<ProdId> {
        let Symbol::Nonterm(head) = symbol else { return Vec::new() };
        let is_awkward = |symbol: &Symbol| symbol.term().is_some_and(|term| self.awkward.contains(&term));
        let is_option = |&production: &ProdId| {
            !self.grammar.body(production).iter().any(is_awkward)
                && is_usable(self.grammar, &self.contexts, production)
        };
        self.grammar.productions_of(head).filter(is_option).collect()
    }

    fn shortest_length(&self, production: ProdId) -> u64 {
        self.grammar.shortest.length(self.grammar.body(production))
    }

    /// Each node gets a share of the extra length, so no branch takes it all.
    pub fn random(&self, random: &mut Rng) -> Result<Vec<TermId>, TooLarge> {
        let grammar = self.grammar;
        let mut forest = Forest::default();
        let root = forest.leaf(Symbol::Nonterm(grammar.start));
        let mut open = vec![(root, random.u64(0..=MAX_EXTRA_TERMINALS))];
        while forest.nodes.len() < MAX_FREE_NODES
            && let Some((node, extra)) = open.pop()
        {
            let symbol = forest.nodes[node].symbol;
            let Some(production) = self.choose(symbol, extra, random) else { continue };
            let mut children = forest.expand(grammar, node, production);
            children.retain(|&child| forest.nodes[child].symbol.nonterm().is_some());
            if children.is_empty() {
                continue;
            }
            let room = grammar.shortest.length(&[symbol]) + extra;
            let mut shares = vec![0; children.len()];
            for _ in 0..room.saturating_sub(self.shortest_length(production)) {
                shares[random.usize(0..children.len())] += 1;
            }
            open.extend(children.into_iter().zip(shares));
        }
        forest.complete(grammar, &grammar.shortest)?;
        Ok(forest.sentence(root))
    }

    /// A production that needs at most `extra` terminals more than the symbol's shortest phrase.
    fn choose(&self, symbol: Symbol, extra: u64, random: &mut Rng) -> Option<ProdId> {
        let mut room = self.grammar.shortest.length(&[symbol]) + extra;
        // Now and then the room is overstepped, or a long alternative deep down would never be seen.
        if random.u8(0..12) == 0 {
            room += MAX_EXTRA_TERMINALS;
        }
        let mut options = self.options(symbol);
        options.retain(|&production| self.shortest_length(production) <= room);
        // While there is length to spend, a production that can spend it is mostly preferred.
        let can_grow = |&production: &ProdId| {
            self.grammar.body(production).iter().any(|symbol| symbol.nonterm().is_some())
        };
        if extra > 3 && random.u8(0..4) > 0 && options.iter().any(can_grow) {
            options.retain(can_grow);
        }
        random.choice(options)
    }

    /// Makes a sentence for each production that the earlier sentences do not cover.
    pub fn cover(&self) -> Result<Vec<Vec<TermId>>, TooLarge> {
        let grammar = self.grammar;
        let mut coverage = Coverage::new(grammar);
        let mut untried = HashMap::default();
        let mut sentences = Vec::new();
        let mut size = 0;
        for production in grammar.productions.indices() {
            if !is_usable(grammar, &self.contexts, production) || !coverage.would_grow(production) {
                continue;
            }
            let mut forest = Forest::default();
            let node = forest.leaf(Symbol::Nonterm(grammar.head(production)));
            forest.expand(grammar, node, production);
            let Some(root) = routes::surround(grammar, &self.contexts, &mut forest, node) else { continue };
            coverage.record(forest.derivation(root));
            self.fill_with_unused(&mut forest, &mut coverage, &mut untried);
            forest.complete(grammar, &grammar.shortest)?;
            coverage.record(forest.derivation(root));
            size += forest.nodes.len();
            Limit::Cover.check(size, grammar.span())?;
            sentences.push(forest.sentence(root));
        }
        Ok(sentences)
    }

    /// Expands the tree's open nodes, by unused productions where it can. `untried` holds, for each symbol, the
    /// options that may still add to the coverage.
    fn fill_with_unused(
        &self,
        forest: &mut Forest,
        coverage: &mut Coverage,
        untried: &mut HashMap<NontermId, VecDeque<ProdId>>,
    ) {
        let mut added = 0;
        for node in (0..MAX_FREE_NODES).map(NodeId::new) {
            if node >= forest.nodes.len() || added == MAX_EXTRA_ALTERNATIVES {
                return;
            }
            let symbol = forest.nodes[node].symbol;
            let (Symbol::Nonterm(head), None) = (symbol, forest.nodes[node].production) else { continue };
            let options = untried.entry(head).or_insert_with(|| self.options(symbol).into());
            while options.pop_front_if(|&mut production| !coverage.would_grow(production)).is_some() {}
            let unused = options.front().copied();
            if let Some(production) = unused.or(self.grammar.shortest.production[head]) {
                forest.expand(self.grammar, node, production);
                coverage.record([production]);
                added += usize::from(unused.is_some());
            }
        }
    }
}
