//! Attribute grammars: their rules, their class, and their evaluation.

mod circularity;
mod class;
mod error;
mod evaluate;
mod flow;
mod interpret;
mod kinds;
mod lints;
mod lookalikes;
mod markers;
mod problem;
mod resolve;
mod rope;
pub(crate) mod schedule;
mod scheme;
mod traces;
mod value;
mod views;

use index_vec::IndexVec;

use crate::syntax::blocks::ast::{Expr, Kind};
pub(crate) use class::Summary;
pub use error::EvaluationError;
pub use evaluate::Evaluation;
pub use schedule::Schedule;
pub use traces::{ActionRow, ValueRow};

use crate::model::grammar::{Grammar, NontermId, ProdId, Symbol};
use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::source::Span;

/// The attributes of a terminal.
pub(crate) const TOKEN_ATTRIBUTES: [&str; 2] = ["text", "val"];

#[derive(Clone, Debug)]
struct Attribute {
    name: String,
    is_inherited: bool,
    /// Its first definition.
    span: Span,
}

/// An attribute of one occurrence in a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot {
    /// 0 is the head.
    pub(crate) occurrence: usize,
    /// Among that symbol's attributes.
    pub(crate) attribute: usize,
}

impl Slot {
    /// The `text` of the terminal at `occurrence`.
    pub(crate) fn text_of(occurrence: usize) -> Self {
        Self { occurrence, attribute: 0 }
    }
}

#[derive(Debug)]
pub(crate) enum Effect {
    Define(Slot),
    /// The rule's expression must be true. If not, this is the message, and the occurrence to blame.
    Require(Expr, usize),
    /// The rule's expression is the list of what it prints.
    Print,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) effect: Effect,
    pub(crate) expr: Expr,
    pub(crate) reads: Vec<Slot>,
    /// What a report points at: the attribute that it defines, or else its condition or its call.
    span: Span,
    /// The whole rule.
    extent: Span,
    /// How many symbols of the body stand before its block.
    place: usize,
}

impl Rule {
    fn is_print(&self) -> bool {
        matches!(self.effect, Effect::Print)
    }

    /// Its expression, and the message of a predicate.
    pub(crate) fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let message = if let Effect::Require(message, _) = &self.effect { Some(message) } else { None };
        [&self.expr].into_iter().chain(message)
    }

    pub(crate) fn target(&self) -> Option<Slot> {
        if let Effect::Define(target) = self.effect { Some(target) } else { None }
    }

    /// Its target, if that belongs to a symbol of the body.
    fn inherited_target(&self) -> Option<Slot> {
        self.target().filter(|target| target.occurrence > 0)
    }

    /// Whether it only gives one attribute the value of another.
    fn is_copy(&self) -> bool {
        self.target().is_some() && matches!(self.expr.kind, Kind::Attribute(..))
    }
}

/// One production's attribute rules.
#[derive(Debug, Default)]
struct Semantics {
    /// The names of the head and of the symbols of the body, with their subscripts.
    occurrences: Vec<String>,
    /// In the order of the text.
    rules: Vec<Rule>,
    /// An index into `rules`.
    defined_by: foldhash::HashMap<Slot, usize>,
}

impl Semantics {
    fn definition(&self, slot: Slot) -> Option<&Rule> {
        self.defined_by.get(&slot).map(|&rule| &self.rules[rule])
    }

    /// The rules of the blocks that stand after the first `place` symbols.
    fn rules_at(&self, place: usize) -> &[Rule] {
        let before = |place: usize| self.rules.partition_point(|rule| rule.place < place);
        &self.rules[before(place)..before(place + 1)]
    }
}

/// A grammar's attributes and rules. Every attribute has exactly one rule wherever it needs one.
pub struct Attribution<'g> {
    pub(crate) grammar: &'g Grammar,
    attributes: IndexVec<NontermId, Vec<Attribute>>,
    semantics: IndexVec<ProdId, Semantics>,
    /// Warnings of terms that look like something else, and of operations that always fail.
    pub warnings: Vec<Diagnostic>,
}

impl Attribution<'_> {
    pub(crate) fn symbol(&self, production: ProdId, occurrence: usize) -> Symbol {
        match occurrence.checked_sub(1) {
            Some(position) => self.grammar.body(production)[position],
            None => Symbol::Nonterm(self.grammar.head(production)),
        }
    }

    fn attribute_count(&self, symbol: Symbol) -> usize {
        symbol.nonterm().map_or(TOKEN_ATTRIBUTES.len(), |nonterm| self.attributes[nonterm].len())
    }

    fn attribute_name(&self, symbol: Symbol, attribute: usize) -> &str {
        symbol
            .nonterm()
            .map_or_else(|| TOKEN_ATTRIBUTES[attribute], |nonterm| &self.attributes[nonterm][attribute].name)
    }

    fn is_inherited(&self, symbol: Symbol, attribute: usize) -> bool {
        symbol.nonterm().is_some_and(|nonterm| self.attributes[nonterm][attribute].is_inherited)
    }

    /// The attributes that a symbol inherits, or those that it synthesizes.
    pub(crate) fn attributes_of(&self, symbol: Symbol, is_inherited: bool) -> impl Iterator<Item = usize> {
        (0..self.attribute_count(symbol))
            .filter(move |&attribute| self.is_inherited(symbol, attribute) == is_inherited)
    }

    /// Such as `E_1.val`.
    pub(crate) fn slot_name(&self, production: ProdId, slot: Slot) -> String {
        let attribute = self.attribute_name(self.symbol(production, slot.occurrence), slot.attribute);
        format!("{}.{attribute}", self.semantics[production].occurrences[slot.occurrence])
    }

    fn rules(&self) -> impl Iterator<Item = (ProdId, &Rule)> {
        let all = self.semantics.iter_enumerated();
        all.flat_map(|(production, semantics)| semantics.rules.iter().map(move |rule| (production, rule)))
    }

    /// Whether a symbol of the body follows the rule's block.
    fn is_embedded(&self, production: ProdId, rule: &Rule) -> bool {
        rule.place < self.grammar.body(production).len()
    }

    pub fn attribute_names(&self, owner: NontermId) -> impl Iterator<Item = &str> {
        self.attributes[owner].iter().map(|attribute| attribute.name.as_str())
    }

    pub fn prints(&self) -> bool {
        self.rules().any(|(_, rule)| rule.is_print())
    }

    /// The rules of a production that define an attribute, each with that attribute.
    fn definitions(&self, production: ProdId) -> impl Iterator<Item = (Slot, &Rule)> {
        self.semantics[production].rules.iter().filter_map(|rule| Some((rule.target()?, rule)))
    }
}
