//! Attribute grammars: their rules, their class, and their evaluation.

pub(crate) mod blocks;
mod circularity;
mod class;
mod evaluate;
mod faults;
mod interpret;
pub(crate) mod lexer;
mod resolve;
mod rope;
pub(crate) mod syntax;
mod value;
pub(crate) mod views;

use index_vec::IndexVec;

pub(crate) use class::Summary;
pub use evaluate::Evaluation;
use syntax::Expr;

use crate::model::grammar::{Grammar, NontermId, ProdId, Symbol};
use calc_lr_base::source::Span;

/// What a terminal has.
const TOKEN_ATTRIBUTES: [&str; 2] = ["text", "val"];

#[derive(Clone, Debug)]
struct Attribute {
    name: String,
    is_inherited: bool,
    /// Its first definition.
    span: Span,
}

/// An attribute of one occurrence in a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Slot {
    /// 0 is the head.
    occurrence: usize,
    /// Among that symbol's attributes.
    attribute: usize,
}

#[derive(Debug)]
enum Effect {
    Define(Slot),
    /// The rule's expression must be true. If not, this is the message, and the occurrence to blame.
    Require(Expr, usize),
}

#[derive(Debug)]
struct Rule {
    effect: Effect,
    expr: Expr,
    reads: Vec<Slot>,
    span: Span,
}

#[derive(Debug, Default)]
struct Semantics {
    /// As they are written, with their subscripts.
    occurrences: Vec<String>,
    rules: Vec<Rule>,
    defined_by: foldhash::HashMap<Slot, usize>,
}

/// A grammar's attributes and rules. Every attribute has exactly one rule wherever it needs one.
pub struct Attribution<'g> {
    grammar: &'g Grammar,
    attributes: IndexVec<NontermId, Vec<Attribute>>,
    semantics: IndexVec<ProdId, Semantics>,
}

impl Attribution<'_> {
    fn symbol(&self, production: ProdId, occurrence: usize) -> Symbol {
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

    /// `E_1.val`.
    fn slot_name(&self, production: ProdId, slot: Slot) -> String {
        let attribute = self.attribute_name(self.symbol(production, slot.occurrence), slot.attribute);
        format!("{}.{attribute}", self.semantics[production].occurrences[slot.occurrence])
    }

    /// The rules of a production that define an attribute, each with that attribute.
    fn definitions(&self, production: ProdId) -> impl Iterator<Item = (Slot, &Rule)> {
        let rules = self.semantics[production].rules.iter();
        rules.filter_map(
            |rule| if let Effect::Define(target) = rule.effect { Some((target, rule)) } else { None },
        )
    }
}
