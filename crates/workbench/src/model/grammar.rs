//! The one model that every notation becomes. It remembers where each rule was written.

use calc_lr_base::source::Span;
use calc_lr_base::text::{clip, quote};
use index_vec::{IndexVec, index_vec};

use super::lexicon::Lexicon;
use super::precedence::Precedence;
pub use super::symbol::{AltId, NontermId, ProdId, Symbol, TermId};
pub use crate::syntax::Notation;

#[derive(Clone, Debug, Default)]
pub struct Nonterminal {
    /// Unique, and in the author's notation: `Expr`, `List<Expr>`, `Digit+`.
    pub name: String,
    /// The rule that it comes from. A repetition or a group has none.
    pub(crate) rule: Option<String>,
    /// A name for it that is one word.
    pub(crate) plain: String,
    pub(crate) span: Span,
    /// For an instance of a macro, its first use.
    pub(crate) used_at: Option<Span>,
    pub(crate) is_inline: bool,
    /// It stands for a mid-rule action.
    pub(crate) is_action: bool,
    pub(crate) productions: Vec<ProdId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub(crate) head: NontermId,
    pub(crate) body: Vec<Symbol>,
    pub(crate) span: Span,
    /// Its own alternative, and those that were inlined into it.
    pub(crate) alternatives: Vec<AltId>,
    /// The token that its `%prec` names.
    pub(crate) prec: Option<TermId>,
}

impl Production {
    /// A production that comes from no written alternative.
    pub(crate) fn new(head: NontermId, body: Vec<Symbol>, span: Span) -> Self {
        Self { head, body, span, alternatives: Vec::new(), prec: None }
    }
}

#[derive(Clone, Debug)]
pub struct WrittenAlternative {
    pub rule: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub notation: Notation,
    /// Names, in order of first use. The last is `$`.
    pub terminals: IndexVec<TermId, String>,
    pub nonterminals: IndexVec<NontermId, Nonterminal>,
    pub(crate) productions: IndexVec<ProdId, Production>,
    pub alternatives: IndexVec<AltId, WrittenAlternative>,
    pub(crate) starts: Vec<NontermId>,
    /// LALRPOP's `!`, or Yacc's `error`.
    pub(crate) recovery: Option<TermId>,
    pub lexicon: Lexicon,
    pub(crate) precedence: Precedence,
}

impl Grammar {
    /// The end of the input.
    pub fn end(&self) -> TermId {
        self.terminals.last_idx()
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Term(term) => &self.terminals[term],
            Symbol::Nonterm(nonterm) => &self.nonterminals[nonterm].name,
        }
    }

    /// A terminal as a message names it.
    pub(crate) fn term_words(&self, term: TermId) -> String {
        if term == self.end() { "the end of input".into() } else { quote(&self.terminals[term]) }
    }

    /// A terminal's name as one word of a sentence: in quotes if it holds a space.
    pub(crate) fn typed(&self, term: TermId) -> String {
        let name = &self.terminals[term];
        if name.contains(' ') && !name.ends_with('"') { format!("\"{name}\"") } else { name.clone() }
    }

    /// The name that the author would look for in the file.
    pub(crate) fn written_name(&self, symbol: Symbol) -> &str {
        let rule = symbol.nonterm().and_then(|nonterm| self.nonterminals[nonterm].rule.as_deref());
        rule.unwrap_or(self.name(symbol))
    }

    /// The written name, with a macro's arguments. Each pattern in it is shortened to `…`.
    pub(crate) fn shown_name(&self, head: NontermId) -> String {
        let Nonterminal { name, used_at, .. } = &self.nonterminals[head];
        let name = if used_at.is_some() { name } else { self.written_name(Symbol::Nonterm(head)) };
        let patterns = self.terminals.iter().filter(|terminal| terminal.starts_with("r\""));
        clip(&patterns.fold(name.to_owned(), |name, pattern| name.replace(pattern, "…")), 60).into_owned()
    }

    pub(crate) fn body(&self, production: ProdId) -> &[Symbol] {
        &self.productions[production].body
    }

    pub(crate) fn head(&self, production: ProdId) -> NontermId {
        self.productions[production].head
    }

    pub(crate) fn has_precedence(&self) -> bool {
        !self.precedence.levels.is_empty()
    }

    /// The token whose precedence a production has: that of its `%prec`, or else its last.
    pub(crate) fn ruling_token(&self, production: ProdId) -> Option<TermId> {
        let Production { prec, body, .. } = &self.productions[production];
        if prec.is_some() || self.precedence.settings.needs_prec {
            return *prec;
        }
        body.iter().rev().find_map(|symbol| symbol.term())
    }

    pub(crate) fn productions_of(&self, head: NontermId) -> impl Iterator<Item = ProdId> + Clone + '_ {
        self.nonterminals[head].productions.iter().copied()
    }

    pub(crate) fn add_production(&mut self, production: Production) -> ProdId {
        let head = production.head;
        let id = self.productions.push(production);
        self.nonterminals[head].productions.push(id);
        id
    }

    /// A copy with only some productions. The symbols keep their ids.
    pub(crate) fn retaining(&self, is_kept: impl Fn(&Production) -> bool) -> Self {
        let mut copy = self.clone();
        copy.nonterminals.iter_mut().for_each(|nonterminal| nonterminal.productions.clear());
        for production in std::mem::take(&mut copy.productions).into_iter().filter(is_kept) {
            copy.add_production(production);
        }
        copy
    }

    pub fn find(&self, name: &str) -> Option<NontermId> {
        self.nonterminals.position(|nonterminal| nonterminal.name == name)
    }

    /// The nonterminal with this name, or else the grammar's own first start symbol.
    pub(crate) fn start_named(&self, name: &str) -> NontermId {
        self.find(name).unwrap_or(self.starts[0])
    }

    /// `A → b C`, with `•` before the symbol at `dot`.
    pub(crate) fn show(&self, production: ProdId, dot: Option<usize>) -> String {
        let mut words: Vec<&str> = self.body(production).iter().map(|&symbol| self.name(symbol)).collect();
        match dot {
            Some(dot) => words.insert(dot, "•"),
            None if words.is_empty() => words.push("ε"),
            None => {}
        }
        format!("{} → {}", self.nonterminals[self.head(production)].name, words.join(" "))
    }

    /// The terminals that some production mentions, and `$`.
    pub(crate) fn used_terminals(&self) -> Vec<TermId> {
        let mut is_used: IndexVec<TermId, bool> = index_vec![false; self.terminals.len()];
        let symbols = self.productions.iter().flat_map(|production| &production.body);
        symbols.filter_map(|symbol| symbol.term()).chain([self.end()]).for_each(|term| is_used[term] = true);
        self.terminals.indices().filter(|&term| is_used[term]).collect()
    }

    /// The nonterminals that `roots` lead to.
    pub(crate) fn reachable(&self, roots: &[NontermId]) -> IndexVec<NontermId, bool> {
        let mut is_reached = index_vec![false; self.nonterminals.len()];
        let mut pending = roots.to_vec();
        while let Some(head) = pending.pop() {
            if !std::mem::replace(&mut is_reached[head], true) {
                let bodies = self.productions_of(head).flat_map(|production| self.body(production));
                pending.extend(bodies.filter_map(|symbol| symbol.nonterm()));
            }
        }
        is_reached
    }
}
