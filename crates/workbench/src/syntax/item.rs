//! The parts of a grammar file: its rules, and the declarations of each notation.

use calc_lr_base::source::Span;

use super::ast::{Attribute, Rule, Term, Word};

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) span: Span,
    pub(crate) origin: Origin,
    pub(crate) kind: ItemKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Parsed,
    /// It has a syntax error, and holds as many of its symbols as could be told. Only an editor uses those.
    Salvaged,
    /// Nobody wrote it. The loose reading makes tokens and rules for a class such as `[a-z]`.
    Implied,
}

#[derive(Clone, Debug)]
pub(crate) enum ItemKind {
    Rule(Rule),
    /// `%left` and its like.
    Level(Level<Entry>),
    /// A part of the file that has no bearing on the grammar, or from which nothing could be salvaged.
    Other,

    // BNF.
    /// `%token NAME /pattern/`.
    Token(Term, Word),
    /// `%skip /pattern/`.
    Skip(Word),

    // Yacc.
    /// The `%%` before the rules.
    RulesStart,
    List(ListKind, Vec<Entry>),
    Expect(ConflictKind, Word),
    /// `%define`, with its value.
    Define(Word, Option<Span>),
    GlrParser,
    /// `%default-prec` or `%no-default-prec`.
    DefaultPrec(bool),

    // LALRPOP.
    /// `#![…]`.
    InnerAttribute,
    Use,
    /// `grammar;`, with the names of its generics and parameters.
    Header {
        attributes: Vec<Attribute>,
        names: Vec<Word>,
    },
    Match(Vec<MatchBlock>),
    Extern(ExternBlock),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: a tie stays a conflict.
    Unspecified,
}

impl Associativity {
    const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Unspecified];

    pub(crate) fn directive(self) -> &'static str {
        ["%left", "%right", "%nonassoc", "%precedence"][self as usize]
    }

    pub(crate) fn of_directive(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|known| known.directive() == word)
    }
}

/// One declaration of precedence, such as `%left + -`.
#[derive(Clone, Debug)]
pub(crate) struct Level<Token> {
    pub(crate) associativity: Associativity,
    pub(crate) span: Span,
    pub(crate) tokens: Vec<Token>,
}

impl<Token> Level<Token> {
    pub(crate) fn with_tokens<Other>(&self, tokens: Vec<Other>) -> Level<Other> {
        Level { associativity: self.associativity, span: self.span, tokens }
    }
}

/// A symbol in a declaration. In Yacc it may have a token number.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) symbol: Term,
    pub(crate) number: Option<Word>,
}

impl From<Term> for Entry {
    fn from(symbol: Term) -> Self {
        Self { symbol, number: None }
    }
}

/// A directive of Yacc that lists symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ListKind {
    Tokens,
    Nonterminals,
    Starts,
    /// grmtools' `%expect-unused`.
    Unused,
    /// `%type`, `%destructor` and their like, which cannot affect the grammar.
    Inert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
}

#[derive(Clone, Debug)]
pub(crate) struct MatchBlock {
    /// From `{` to `}`.
    pub(crate) span: Span,
    pub(crate) entries: Vec<MatchEntry>,
}

#[derive(Clone, Debug)]
pub(crate) enum MatchEntry {
    /// `_`.
    Others,
    /// It has no `name` if it skips its text.
    Token { term: Term, name: Option<Term>, span: Span },
}

#[derive(Clone, Debug)]
pub(crate) struct ExternBlock {
    /// The offset just after its `{`.
    pub(crate) inside: usize,
    /// The names of the types that it defines, such as `Error`.
    pub(crate) types: Vec<Word>,
    /// `None` if it has no `enum`.
    pub(crate) conversions: Option<Vec<Conversion>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Conversion {
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) terminal: Term,
    pub(crate) has_value: bool,
}
