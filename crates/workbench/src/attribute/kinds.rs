//! The kinds of value that each attribute and expression can have. A set may hold too many, never too few.

use calc_lr_base::deep::deeper;
use index_vec::IndexVec;

use super::{Attribution, Rule, TOKEN_ATTRIBUTES, lookalikes};
use crate::model::grammar::{NontermId, ProdId, Symbol};
use crate::syntax::blocks::ast::{Expr, Kind, Operator};

/// After so many passes over the rules, any attribute is taken to have any kind.
const MAX_PASSES: usize = 50;

/// A set of kinds of value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Kinds(u8);

const NONE: Kinds = Kinds(0);
pub(super) const NUMBER: Kinds = Kinds(1);
pub(super) const BOOL: Kinds = Kinds(2);
pub(super) const TEXT: Kinds = Kinds(4);
pub(super) const LIST: Kinds = Kinds(8);
pub(super) const MAP: Kinds = Kinds(16);
pub(super) const TERM: Kinds = Kinds(32);
const ANY: Kinds = Kinds(63);

impl Kinds {
    const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn is_empty(self) -> bool {
        self == NONE
    }

    pub(super) fn words(self) -> String {
        let names =
            ["a number", "a boolean", "a string", "a list", "a map", "a term"].into_iter().enumerate();
        names.filter(|(bit, _)| self.0 >> bit & 1 == 1).map(|(_, name)| name).collect::<Vec<_>>().join(" or ")
    }
}

/// An operator's overloads: the kinds of the operands, and of the result.
fn signatures(operator: Operator) -> &'static [(&'static [Kinds], Kinds)] {
    use Operator::*;
    const SEQUENCE: Kinds = LIST.or(TERM);
    const SIZED: Kinds = SEQUENCE.or(TEXT).or(MAP);
    match operator {
        Or | And => &[(&[BOOL, ANY], BOOL)],
        Bars => &[(&[BOOL, BOOL], BOOL), (&[TEXT, ANY], TEXT), (&[ANY, TEXT], TEXT), (&[LIST, LIST], LIST)],
        Not => &[(&[BOOL], BOOL)],
        Equal | Unequal => &[(&[ANY, ANY], BOOL)],
        Less | AtMost | Greater | AtLeast => &[(&[NUMBER, NUMBER], BOOL), (&[TEXT, TEXT], BOOL)],
        Add => &[(&[NUMBER, NUMBER], NUMBER), (&[TEXT, TEXT], TEXT), (&[LIST, LIST], LIST)],
        Subtract | Multiply | Divide | Modulo | Power | Max | Min => &[(&[NUMBER, NUMBER], NUMBER)],
        Negate | Floor => &[(&[NUMBER], NUMBER)],
        Index => &[(&[SEQUENCE, NUMBER], ANY), (&[MAP, TEXT], ANY)],
        Len => &[(&[SIZED], NUMBER)],
        Has => &[(&[MAP, TEXT], BOOL), (&[LIST, ANY], BOOL)],
        Put => &[(&[MAP, TEXT, ANY], MAP)],
        Keys => &[(&[MAP], LIST)],
        Tag => &[(&[TERM], TEXT)],
        Str => &[(&[ANY], TEXT)],
    }
}

pub(super) struct Inference<'a> {
    attribution: &'a Attribution<'a>,
    attributes: IndexVec<NontermId, Vec<Kinds>>,
}

/// Sees an expression, the kinds of its parts, and its own.
type Observer<'o> = &'o mut dyn FnMut(&Expr, &[Kinds], Kinds);

impl<'a> Inference<'a> {
    pub(super) fn new(attribution: &'a Attribution<'a>) -> Self {
        let all = |kinds: Kinds| attribution.attributes.iter().map(|own| vec![kinds; own.len()]).collect();
        let mut inference = Self { attribution, attributes: all(NONE) };
        for _ in 0..MAX_PASSES {
            if !inference.widen() {
                return inference;
            }
        }
        Self { attribution, attributes: all(ANY) }
    }

    /// One pass over the rules. Returns whether any set grew.
    fn widen(&mut self) -> bool {
        let attribution = self.attribution;
        let mut has_grown = false;
        // Grammars are mostly written from the top down, and values flow up.
        for production in attribution.semantics.indices().rev() {
            for (target, rule) in attribution.definitions(production) {
                let Symbol::Nonterm(owner) = attribution.symbol(production, target.occurrence) else {
                    continue;
                };
                let found = self.kinds(production, rule, &rule.expr, &mut |_, _, _| {});
                let known = &mut self.attributes[owner][target.attribute];
                has_grown |= known.or(found) != *known;
                *known = known.or(found);
            }
        }
        has_grown
    }

    /// The kinds of an expression in `rule`. The set is empty if it never has a value.
    pub(super) fn kinds(&self, production: ProdId, rule: &Rule, expr: &Expr, observe: Observer) -> Kinds {
        let parts: Vec<Kinds> = expr
            .kind
            .inner()
            .iter()
            .map(|part| deeper(|| self.kinds(production, rule, part, observe)))
            .collect();
        let own = match &expr.kind {
            Kind::Number(_) => NUMBER,
            Kind::Text(_) => TEXT,
            Kind::Bool(_) => BOOL,
            Kind::List(_) => LIST,
            Kind::Map(_) => MAP,
            // It gets a warning of its own, which must not cause others.
            Kind::Term(name, _) if lookalikes::by_name(name, parts.len()).is_some() => ANY,
            Kind::Term(..) => TERM,
            Kind::Choice(_) => parts[1].or(parts[2]),
            Kind::Attribute(_, place) => {
                let read = rule.reads[*place];
                match self.attribution.symbol(production, read.occurrence) {
                    Symbol::Nonterm(owner) => self.attributes[owner][read.attribute],
                    Symbol::Term(_) if TOKEN_ATTRIBUTES[read.attribute] == "val" => NUMBER,
                    Symbol::Term(_) => TEXT,
                }
            }
            Kind::Operate(operator, _) => {
                let fits = |wanted: &[Kinds]| {
                    wanted.iter().zip(&parts).all(|(wanted, given)| wanted.0 & given.0 != 0)
                };
                signatures(*operator)
                    .iter()
                    .filter(|(operands, _)| fits(operands))
                    .fold(NONE, |all, &(_, result)| all.or(result))
            }
        };
        observe(expr, &parts, own);
        own
    }
}
