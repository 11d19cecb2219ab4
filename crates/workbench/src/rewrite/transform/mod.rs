//! Rewrites a grammar into another with the same sentences.

mod factor;
mod left_recursion;
mod print;

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Span;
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

/// Something in the grammar that the result cannot say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    Precedence,
    ErrorRecovery,
    EndOfInput,
}

impl From<Loss> for Diagnostic {
    fn from(loss: Loss) -> Self {
        let message = match loss {
            Loss::Precedence => "precedence could not be carried over, so the result is the bare grammar",
            Loss::ErrorRecovery => "the alternatives that recover from errors are left out",
            Loss::EndOfInput => "the end of input is written `$`, which `.bnf` reads as an ordinary terminal",
        };
        Diagnostic::note(Code::Notation, Span::default(), message)
    }
}

impl Steps<'_> {
    pub(crate) fn losses(&self, grammar: &Grammar) -> Vec<Loss> {
        let is_used = |term: TermId| {
            grammar.productions.iter().any(|production| production.body.contains(&Symbol::Term(term)))
        };
        let mut losses = Vec::new();
        if grammar.has_precedence() && !self.keep_precedence(grammar) {
            losses.push(Loss::Precedence);
        }
        if grammar.recovery.is_some_and(is_used) {
            losses.push(Loss::ErrorRecovery);
        }
        if is_used(grammar.end()) {
            losses.push(Loss::EndOfInput);
        }
        losses
    }

    fn keep_precedence(&self, grammar: &Grammar) -> bool {
        // Precedence applies to the alternatives as they were written.
        if self.remove_left_recursion || self.left_factor || !self.inline.is_empty() {
            return false;
        }
        // `.bnf` cannot say that an alternative has no precedence though its last token has one.
        let has_level = |term: TermId| grammar.precedence.level_of(term).is_some();
        grammar.productions.indices().all(|production| {
            let last = grammar.body(production).iter().rev().find_map(|symbol| symbol.term());
            grammar.ruling_token(production).is_some_and(has_level) || !last.is_some_and(has_level)
        })
    }
}

pub enum TransformError {
    /// The name was given to be inlined.
    UnknownRule(String),
    Grammar(GrammarError),
}

impl<T: Into<GrammarError>> From<T> for TransformError {
    fn from(error: T) -> Self {
        Self::Grammar(error.into())
    }
}

/// The result as `.bnf` text.
pub fn transform(grammar: &Grammar, start: NontermId, steps: &Steps) -> Result<String, TransformError> {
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
        draft.remove_unreachable();
    }
    // In `.bnf` a symbol with no rule would be a terminal.
    draft.remove_undefined();
    if draft.rules[draft.start].bodies.is_empty() {
        return Err(GrammarError::NoSentence(draft.rules[draft.start].nonterminal.span).into());
    }
    Ok(draft.print()?)
}

#[derive(Clone)]
struct Rule {
    nonterminal: Nonterminal,
    bodies: Vec<Body>,
    /// The rule of the original that this comes from. Rules are printed in the order of their origins.
    origin: NontermId,
}

/// A grammar in a form that is easy to rewrite.
#[derive(Clone)]
struct Draft {
    /// Only its tokens and their precedence are used.
    original: Grammar,
    start: NontermId,
    rules: IndexVec<NontermId, Rule>,
    /// The names that are taken.
    names: HashSet<String>,
    /// The `%prec` token of each alternative of the original that has one.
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
        let mut precs = HashMap::default();
        for (id, production) in grammar.productions.iter_enumerated() {
            if production.prec.is_some()
                && let Some(token) = grammar.ruling_token(id)
                && grammar.precedence.level_of(token).is_some()
            {
                precs.insert((production.head, production.body.clone()), token);
            }
        }
        let mut draft = Self { original, start, rules: IndexVec::new(), names, precs, size: 0 };
        let recovers =
            |body: &[Symbol]| grammar.recovery.is_some_and(|term| body.contains(&Symbol::Term(term)));
        for (id, nonterminal) in grammar.nonterminals.iter_enumerated() {
            let bodies = grammar.productions_of(id).map(|production| grammar.body(production));
            draft.rules.push(Rule {
                nonterminal: Nonterminal { productions: Vec::new(), ..nonterminal.clone() },
                bodies: bodies.filter(|body| !recovers(body)).map(<[Symbol]>::to_vec).collect(),
                origin: id,
            });
        }
        // The author's own names are claimed before those made by expansion.
        let mut order: Vec<NontermId> = draft.rules.indices().collect();
        order.sort_by_key(|&id| draft.rules[id].nonterminal.name != draft.rules[id].nonterminal.plain);
        for id in order {
            draft.rules[id].nonterminal.name =
                draft.claim(&print::as_symbol(&draft.rules[id].nonterminal.plain));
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

    /// Adds a rule with no bodies, which is named after `parent` and printed after it.
    fn add_helper(&mut self, parent: NontermId) -> NontermId {
        let mut nonterminal = self.rules[parent].nonterminal.clone();
        nonterminal.name = self.claim(&nonterminal.name);
        nonterminal.rule = None;
        self.rules.push(Rule { nonterminal, bodies: Vec::new(), origin: self.rules[parent].origin })
    }

    /// Sets a rule's bodies, leaving out repeats.
    fn define(&mut self, head: NontermId, bodies: Vec<Body>) -> Result<(), TooLarge> {
        let mut seen = HashSet::default();
        self.size += bodies.iter().map(|body| body.len() + 1).sum::<usize>();
        self.rules[head].bodies = bodies.into_iter().filter(|body| seen.insert(body.clone())).collect();
        self.check_size(0, head)
    }

    fn check_size(&self, more: usize, head: NontermId) -> Result<(), TooLarge> {
        Limit::Symbols.check(self.size + more, self.rules[head].nonterminal.span)
    }

    fn grammar(&self) -> Grammar {
        let mut grammar = self.original.clone();
        grammar.nonterminals = self.rules.iter().map(|rule| rule.nonterminal.clone()).collect();
        for (head, rule) in self.rules.iter_enumerated() {
            for body in &rule.bodies {
                grammar.add_production(Production::new(head, body.clone(), rule.nonterminal.span));
            }
        }
        grammar
    }

    fn inlined(&self, names: &[String]) -> Result<Self, TransformError> {
        let is_named = |nonterminal: &Nonterminal, name: &String| {
            nonterminal.name == *name || nonterminal.rule.as_ref() == Some(name)
        };
        if let Some(unknown) =
            names.iter().find(|name| !self.rules.iter().any(|rule| is_named(&rule.nonterminal, name)))
        {
            return Err(TransformError::UnknownRule(unknown.clone()));
        }
        let is_chosen = |id: NontermId| names.iter().any(|name| is_named(&self.rules[id].nonterminal, name));
        let mut grammar = inline(&self.grammar(), is_chosen)?;
        // The names are final already, so the new draft must claim the same ones.
        for nonterminal in &mut grammar.nonterminals {
            nonterminal.plain = nonterminal.name.clone();
        }
        let mut draft = Self::new(&grammar, grammar.starts[0]);
        let kept = self.rules.iter_enumerated().filter(|(id, _)| !is_chosen(*id) || *id == self.start);
        for (rule, (_, before)) in draft.rules.iter_mut().zip(kept) {
            rule.origin = before.origin;
        }
        Ok(draft)
    }

    fn remove_unproductive(&mut self) {
        let shortest = Shortest::new(&self.grammar());
        for rule in &mut self.rules {
            rule.bodies.retain(|body| shortest.is_productive(body));
        }
    }

    fn remove_unreachable(&mut self) {
        let is_reachable = self.grammar().reachable(&[self.start]);
        for (head, rule) in self.rules.iter_mut_enumerated() {
            if !is_reachable[head] {
                rule.bodies.clear();
            }
        }
    }

    fn remove_undefined(&mut self) {
        let mut mentioned =
            self.rules.iter().flat_map(|rule| &rule.bodies).flatten().filter_map(|symbol| symbol.nonterm());
        if mentioned.any(|used| self.rules[used].bodies.is_empty()) {
            self.remove_unproductive();
        }
    }
}
