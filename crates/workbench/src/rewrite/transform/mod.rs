//! Rewrites a grammar into another with the same sentences.

mod factor;
mod left_recursion;
mod print;

use foldhash::{HashMap, HashSet};
use index_vec::IndexVec;

use crate::analysis::Shortest;
use crate::limits::{Limit, TooLarge};
use crate::model::error::GrammarError;
use crate::model::grammar::{Grammar, NontermId, Nonterminal, Production, Symbol, TermId};
use crate::model::inline::inline;
use crate::model::precedence::Precedence;

type Body = Vec<Symbol>;

/// The steps run in this order.
#[derive(Default)]
pub struct Steps<'a> {
    pub remove_left_recursion: bool,
    pub left_factor: bool,
    pub inline: &'a [String],
    pub remove_useless: bool,
}

impl Steps<'_> {
    /// What the result cannot say, each as a sentence.
    pub fn losses(&self, grammar: &Grammar) -> impl Iterator<Item = &'static str> + use<> {
        let is_used = |term: TermId| {
            grammar.productions.iter().any(|production| production.body.contains(&Symbol::Term(term)))
        };
        let losses = [
            (
                grammar.has_precedence() && !self.keep_precedence(grammar),
                "precedence could not be carried over, so the result is the bare grammar",
            ),
            (grammar.recovery.is_some_and(is_used), "the alternatives that recover from errors are left out"),
            (
                is_used(grammar.end()),
                "the end of input is written `$`, which `.bnf` reads as an ordinary terminal",
            ),
        ];
        losses.into_iter().filter_map(|(applies, words)| applies.then_some(words))
    }

    /// Precedence applies to the alternatives as they were written, so it is dropped once they change. It is also
    /// dropped if an alternative has no precedence though its last token has one, which `.bnf` cannot express.
    fn keep_precedence(&self, grammar: &Grammar) -> bool {
        let is_ranked =
            |term: Option<TermId>| term.is_some_and(|term| grammar.precedence.level_of(term).is_some());
        let is_denied = |id| {
            !is_ranked(grammar.ruling_token(id))
                && is_ranked(grammar.body(id).iter().rev().find_map(|symbol| symbol.term()))
        };
        !self.remove_left_recursion
            && !self.left_factor
            && self.inline.is_empty()
            && !grammar.productions.indices().any(is_denied)
    }
}

pub enum Refused {
    NoSuchRule(String),
    GrammarError(GrammarError),
}

impl<T: Into<GrammarError>> From<T> for Refused {
    fn from(mistake: T) -> Self {
        Self::GrammarError(mistake.into())
    }
}

/// The result as `.bnf` text.
pub fn transform(grammar: &Grammar, start: NontermId, steps: &Steps) -> Result<String, Refused> {
    let mut draft = Draft::new(grammar, start);
    if !steps.keep_precedence(grammar) {
        draft.original.precedence = Precedence::default();
    }
    if steps.remove_left_recursion {
        draft.remove_left_recursion()?;
    }
    if steps.left_factor {
        draft.left_factor()?;
    }
    if !steps.inline.is_empty() {
        draft = draft.inlined(steps.inline)?;
    }
    if steps.remove_useless {
        draft.remove_unproductive();
        let is_reachable = draft.grammar().reachable(&[draft.start]);
        draft
            .rules
            .iter_mut()
            .zip(is_reachable)
            .filter(|(_, is_reachable)| !is_reachable)
            .for_each(|(rule, _)| rule.bodies.clear());
    }
    // In `.bnf` a symbol with no rule would be a terminal.
    draft.remove_undefined();
    if draft.rules[draft.start].bodies.is_empty() {
        return Err(GrammarError::NoSentence(draft.rules[draft.start].about.span).into());
    }
    Ok(draft.print()?)
}

#[derive(Clone)]
struct Rule {
    about: Nonterminal,
    bodies: Vec<Body>,
    /// The rule of the original that this is printed after.
    family: NontermId,
}

/// A grammar in a form that is easy to rewrite.
#[derive(Clone)]
struct Draft {
    /// Only its tokens and their precedence are used.
    original: Grammar,
    start: NontermId,
    rules: IndexVec<NontermId, Rule>,
    names: HashSet<String>,
    /// The token whose precedence each alternative of the original has, if not its last.
    precs: HashMap<(NontermId, Body), TermId>,
    /// How many symbols have been written into bodies.
    size: usize,
}

impl Draft {
    /// Drops the alternatives that have the recovery token `!`, which matches no text.
    fn new(grammar: &Grammar, start: NontermId) -> Self {
        let names = grammar.terminals.iter().cloned().collect();
        let original = Grammar {
            nonterminals: IndexVec::new(),
            productions: IndexVec::new(),
            starts: vec![start],
            ..grammar.clone()
        };
        let precs = grammar.productions.iter_enumerated().filter_map(|(id, production)| {
            let ruler = grammar
                .ruling_token(id)
                .filter(|&ruler| production.prec.is_some() && grammar.precedence.level_of(ruler).is_some())?;
            Some(((production.head, production.body.clone()), ruler))
        });
        let precs = precs.collect();
        let mut draft = Self { original, start, rules: IndexVec::new(), names, precs, size: 0 };
        for (id, nonterminal) in grammar.nonterminals.iter_enumerated() {
            let bodies = grammar.productions_of(id).map(|production| grammar.body(production).to_vec());
            let bodies = bodies
                .filter(|body| {
                    grammar.recovery.is_none_or(|recovery| !body.contains(&Symbol::Term(recovery)))
                })
                .collect();
            draft.rules.push(Rule {
                about: Nonterminal { productions: Vec::new(), ..nonterminal.clone() },
                bodies,
                family: id,
            });
        }
        // The author's own names are claimed before those made by expansion.
        let mut order: Vec<NontermId> = draft.rules.indices().collect();
        order.sort_by_key(|&id| draft.rules[id].about.name != draft.rules[id].about.plain);
        for id in order {
            draft.rules[id].about.name = draft.claim(&print::as_symbol(&draft.rules[id].about.plain));
        }
        draft
    }

    /// `name` with as few primes as make it new. Past three, a number reads better.
    fn claim(&mut self, name: &str) -> String {
        let primed = (0..=3)
            .map(|primes| format!("{name}{}", "'".repeat(primes)))
            .filter(|primed| primed == name || !primed.ends_with("''''"));
        let numbered = (self.names.len()..)
            .map(|number| format!("{}'{number}", name.split('\'').next().unwrap_or(name)));
        primed.chain(numbered).find(|candidate| self.names.insert(candidate.clone())).unwrap_or_default()
    }

    /// A new rule, named after `parent`.
    fn offspring(&mut self, parent: NontermId) -> NontermId {
        let Rule { about, family, .. } = &self.rules[parent];
        let (mut about, family) = (about.clone(), *family);
        about.name = self.claim(&about.name);
        about.rule = None;
        self.rules.push(Rule { about, bodies: Vec::new(), family })
    }

    /// Sets a rule's bodies, leaving out repeats.
    fn define(&mut self, head: NontermId, bodies: Vec<Body>) -> Result<(), TooLarge> {
        let mut seen = HashSet::default();
        self.size += bodies.iter().map(|body| body.len() + 1).sum::<usize>();
        self.rules[head].bodies = bodies.into_iter().filter(|body| seen.insert(body.clone())).collect();
        self.check_size(0, head)
    }

    fn check_size(&self, more: usize, head: NontermId) -> Result<(), TooLarge> {
        Limit::Symbols.check(self.size + more, self.rules[head].about.span)
    }

    fn grammar(&self) -> Grammar {
        let mut grammar = self.original.clone();
        grammar.nonterminals = self.rules.iter().map(|rule| rule.about.clone()).collect();
        for (head, rule) in self.rules.iter_enumerated() {
            for body in &rule.bodies {
                grammar.add_production(Production::new(head, body.clone(), rule.about.span));
            }
        }
        grammar
    }

    fn inlined(&self, names: &[String]) -> Result<Self, Refused> {
        let is_named =
            |about: &Nonterminal, name: &String| about.name == *name || about.rule.as_ref() == Some(name);
        if let Some(unknown) =
            names.iter().find(|name| !self.rules.iter().any(|rule| is_named(&rule.about, name)))
        {
            return Err(Refused::NoSuchRule(unknown.clone()));
        }
        let is_chosen = |id: NontermId| names.iter().any(|name| is_named(&self.rules[id].about, name));
        let mut grammar = inline(&self.grammar(), is_chosen)?;
        grammar.nonterminals.iter_mut().for_each(|about| about.plain = about.name.clone());
        let mut draft = Self::new(&grammar, grammar.starts[0]);
        let kept = self.rules.iter_enumerated().filter(|(id, _)| !is_chosen(*id) || *id == self.start);
        draft.rules.iter_mut().zip(kept).for_each(|(rule, (_, before))| rule.family = before.family);
        Ok(draft)
    }

    fn remove_unproductive(&mut self) {
        let shortest = Shortest::new(&self.grammar());
        self.rules.iter_mut().for_each(|rule| rule.bodies.retain(|body| shortest.is_productive(body)));
    }

    fn remove_undefined(&mut self) {
        let mut mentioned =
            self.rules.iter().flat_map(|rule| &rule.bodies).flatten().filter_map(|symbol| symbol.nonterm());
        if mentioned.any(|used| self.rules[used].bodies.is_empty()) {
            self.remove_unproductive();
        }
    }
}
