//! Attribute rules as they are written.

use crate::syntax::ast::Word;
use calc_lr_base::source::Span;
use calc_lr_base::text::join_words;

pub(crate) enum Statement {
    Define(Reference, Expr),
    /// A condition, its message, and the occurrence to point at.
    Require(Expr, Expr, Option<Word>),
    /// What is called, which can only be `print`, and its arguments as a list.
    Call(Word, Expr),
}

impl Statement {
    /// Every attribute that it defines or reads.
    pub(crate) fn references(&self) -> impl Iterator<Item = &Reference> {
        let (target, exprs) = match self {
            Self::Define(target, expr) => (Some(target), vec![expr]),
            Self::Require(condition, message, _) => (None, vec![condition, message]),
            Self::Call(_, arguments) => (None, vec![arguments]),
        };
        let read = exprs.into_iter().flat_map(Expr::flattened).filter_map(|expr| match &expr.kind {
            Kind::Attribute(reference, _) => Some(reference),
            _ => None,
        });
        target.into_iter().chain(read)
    }
}

/// What stands between one pair of braces.
pub(crate) struct Block {
    /// How many symbols of the alternative stand before it.
    pub(crate) place: usize,
    /// Each with its whole text.
    pub(crate) statements: Vec<(Statement, Span)>,
    pub(crate) foreign_spellings: Vec<(ForeignSpelling, Span)>,
}

/// A spelling from textbooks or other languages. It is an error, but is read as meant, so that other errors still show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ForeignSpelling {
    /// A string in other quotes than `"`.
    Quotes,
    /// With the sign that the rules have for it.
    Sign(&'static str),
    /// `||` between operands that could be strings or booleans.
    Bars,
}

/// `E_1.val`.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    pub(crate) occurrence: Word,
    pub(crate) attribute: Word,
}

impl Reference {
    pub(crate) fn span(&self) -> Span {
        self.occurrence.span.to(self.attribute.span)
    }
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
}

impl Expr {
    /// Itself and all the expressions inside it, each before its own parts.
    pub(crate) fn flattened(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let expr = pending.pop()?;
            pending.extend(expr.kind.inner().iter().rev());
            Some(expr)
        })
    }
}

#[derive(Debug)]
pub(crate) enum Kind {
    Number(f64),
    Text(String),
    Bool(bool),
    /// With its place among the attributes that the rule reads, once that is known.
    Attribute(Reference, usize),
    Term(String, Vec<Expr>),
    List(Vec<Expr>),
    /// Keys and values in turn.
    Map(Vec<Expr>),
    Operate(Operator, Vec<Expr>),
    Choice(Box<[Expr; 3]>),
}

impl Kind {
    /// A call of a built-in function, or else a term.
    pub(crate) fn apply(name: Word, arguments: Option<Vec<Expr>>) -> Self {
        match (FUNCTIONS.iter().find(|function| function.spelling() == name.text), arguments) {
            (Some(&function), Some(arguments)) => Self::Operate(function, arguments),
            (_, arguments) => Self::Term(name.text, arguments.unwrap_or_default()),
        }
    }

    pub(crate) fn inner(&self) -> &[Expr] {
        match self {
            Self::Term(_, inner) | Self::List(inner) | Self::Map(inner) | Self::Operate(_, inner) => inner,
            Self::Choice(parts) => &parts[..],
            _ => &[],
        }
    }

    pub(crate) fn inner_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Term(_, inner) | Self::List(inner) | Self::Map(inner) | Self::Operate(_, inner) => inner,
            Self::Choice(parts) => &mut parts[..],
            _ => &mut [],
        }
    }
}

macro_rules! operators {
    ($($name:ident $spelling:literal $arity:literal $takes:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Operator { $($name,)* }

        impl Operator {
            pub(crate) fn spelling(self) -> &'static str {
                [$($spelling),*][self as usize]
            }

            pub(crate) fn arity(self) -> usize {
                [$($arity),*][self as usize]
            }

            fn takes(self) -> &'static str {
                [$($takes),*][self as usize]
            }
        }
    };
}

operators! {
    Or "or" 2 "booleans",
    Bars "||" 2 "nothing, since it is only read to be explained",
    And "and" 2 "booleans",
    Not "not" 1 "a boolean",
    Equal "==" 2 "any values",
    Unequal "<>" 2 "any values",
    Less "<" 2 "two numbers or two strings",
    AtMost "<=" 2 "two numbers or two strings",
    Greater ">" 2 "two numbers or two strings",
    AtLeast ">=" 2 "two numbers or two strings",
    Add "+" 2 "two numbers, two strings or two lists",
    Subtract "-" 2 "numbers",
    Multiply "*" 2 "numbers",
    Divide "/" 2 "numbers",
    Modulo "mod" 2 "numbers",
    Power "^" 2 "numbers",
    Negate "-" 1 "a number",
    Index "[ ]" 2 "a list or a term and a number, or a map and a string",
    Len "len" 1 "a string, a list, a map or a term",
    Has "has" 2 "a map and a string, or a list and a value",
    Put "put" 3 "a map, a string and a value",
    Keys "keys" 1 "a map",
    Tag "tag" 1 "a term",
    Str "str" 1 "any value",
    Max "max" 2 "numbers",
    Min "min" 2 "numbers",
    Floor "floor" 1 "a number",
}

impl Operator {
    /// The message for operands of the wrong kinds. `given` describes each.
    pub(crate) fn wrong_operands(self, given: &[impl AsRef<str>]) -> String {
        format!("`{}` takes {}, but has {}", self.spelling(), self.takes(), join_words(given, "and"))
    }
}

pub(crate) const FUNCTIONS: [Operator; 9] = {
    use Operator::*;
    [Len, Has, Put, Keys, Tag, Str, Max, Min, Floor]
};
