//! Sentences of a grammar, as terminals: at random, or enough to use every alternative.

use fastrand::Rng;
use foldhash::HashMap;

use super::coverage::{Coverage, is_usable};
use crate::analysis::routes::{self, Routes};
use crate::analysis::{Augmented, Forest, NodeId};
use crate::limits::{Limit, TooLarge};
use crate::model::grammar::{ProdId, Symbol, TermId};

/// A random sentence is at most this much longer than the shortest.
const MOST_EXTRA_TERMINALS: u64 = 40;
/// After this many nodes a tree is finished by the shortest way, which ends any cycle.
const MOST_FREE_NODES: usize = 2_000;
/// A covering sentence takes on this many alternatives besides the one that it is made for.
const MOST_PASSENGERS: usize = 12;

pub struct Generator<'a> {
    grammar: &'a Augmented,
    contexts: Routes,
    /// Terminals that are best left out, unless they are the point.
    awkward: Vec<TermId>,
}

impl<'a> Generator<'a> {
    /// `None` if the grammar has no sentence.
    pub fn new(grammar: &'a Augmented, awkward: Vec<TermId>) -> Option<Self> {
        let contexts = routes::contexts(grammar);
        grammar
            .productions_of(grammar.start)
            .any(|production| is_usable(grammar, &contexts, production))
            .then_some(Self { grammar, contexts, awkward })
    }

    fn options(&self, forest: &Forest, node: NodeId) -> impl Iterator<Item = ProdId> + '_ {
        let productions = forest.nodes[node]
            .symbol
            .nonterm()
            .into_iter()
            .flat_map(|head| self.grammar.productions_of(head));
        productions.filter(|&production| {
            let is_awkward = self
                .grammar
                .body(production)
                .iter()
                .any(|symbol| symbol.term().is_some_and(|term| self.awkward.contains(&term)));
            !is_awkward && is_usable(self.grammar, &self.contexts, production)
        })
    }

    /// Each node gets a share of the extra length, so no branch takes it all.
    pub fn random(&self, random: &mut Rng) -> Result<Vec<TermId>, TooLarge> {
        let grammar = self.grammar;
        let mut forest = Forest::default();
        let root = forest.leaf(Symbol::Nonterm(grammar.start));
        let mut open = vec![(root, random.u64(0..=MOST_EXTRA_TERMINALS))];
        while let Some((node, extra)) = open.pop().filter(|_| forest.nodes.len() < MOST_FREE_NODES) {
            let room = extra + grammar.shortest.length(&[forest.nodes[node].symbol]);
            let length = |production| grammar.shortest.length(grammar.body(production));
            let mut options: Vec<ProdId> =
                self.options(&forest, node).filter(|&production| length(production) <= room).collect();
            // Now and then the room is overstepped, or a long alternative deep down would never be seen.
            if random.u8(0..12) == 0 {
                options = self
                    .options(&forest, node)
                    .filter(|&production| length(production) <= room + MOST_EXTRA_TERMINALS)
                    .collect();
            }
            let grows = |&production: &ProdId| {
                grammar.body(production).iter().any(|symbol| symbol.nonterm().is_some())
            };
            if extra > 3 && random.u8(0..4) > 0 && options.iter().any(grows) {
                options.retain(grows);
            }
            let Some(production) = random.choice(options) else { continue };
            let mut children = forest.expand(grammar, node, production);
            children.retain(|&child| forest.nodes[child].symbol.nonterm().is_some());
            let mut shares = vec![0; children.len()];
            for _ in (0..room.saturating_sub(length(production))).filter(|_| !children.is_empty()) {
                shares[random.usize(0..children.len())] += 1;
            }
            open.extend(children.into_iter().zip(shares));
        }
        forest.complete(grammar, &grammar.shortest)?;
        Ok(forest.sentence(root))
    }

    pub fn cover(&self) -> Result<Vec<Vec<TermId>>, TooLarge> {
        let grammar = self.grammar;
        let (mut coverage, mut sentences, mut size) = (Coverage::new(grammar), Vec::new(), 0);
        let mut untried = HashMap::default();
        for production in
            grammar.productions.indices().filter(|&production| is_usable(grammar, &self.contexts, production))
        {
            if !coverage.would_grow(production) {
                continue;
            }
            let mut forest = Forest::default();
            let node = forest.leaf(Symbol::Nonterm(grammar.head(production)));
            forest.expand(grammar, node, production);
            let Some(root) = routes::surround(grammar, &self.contexts, &mut forest, node) else { continue };
            forest.derivation(root).into_iter().for_each(|used| coverage.record(used));
            self.fill_with_unused(&mut forest, &mut coverage, &mut untried);
            forest.complete(grammar, &grammar.shortest)?;
            forest.derivation(root).into_iter().for_each(|used| coverage.record(used));
            size += forest.nodes.len();
            Limit::Cover.check(size, grammar.span())?;
            sentences.push(forest.sentence(root));
        }
        Ok(sentences)
    }

    /// `untried` holds each symbol's options that may still add to the coverage, the first one last.
    fn fill_with_unused(
        &self,
        forest: &mut Forest,
        coverage: &mut Coverage,
        untried: &mut HashMap<Symbol, Vec<ProdId>>,
    ) {
        let (mut node, mut passengers) = (NodeId::new(0), 0);
        while node < forest.nodes.len().min(MOST_FREE_NODES) && passengers < MOST_PASSENGERS {
            let options = untried
                .entry(forest.nodes[node].symbol)
                .or_insert_with(|| Vec::from_iter(self.options(forest, node)).into_iter().rev().collect());
            while options.pop_if(|&mut production| !coverage.would_grow(production)).is_some() {}
            let unused = options.last().copied();
            let shortest =
                forest.nodes[node].symbol.nonterm().and_then(|head| self.grammar.shortest.production[head]);
            if let (None, Some(production)) = (forest.nodes[node].production, unused.or(shortest)) {
                forest.expand(self.grammar, node, production);
                coverage.record(production);
                passengers += usize::from(unused.is_some());
            }
            node += 1;
        }
    }
}
