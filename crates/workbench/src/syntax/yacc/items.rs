//! The parts of a Yacc file, as they are written.

use calc_lr_base::source::Span;

use crate::model::precedence::{Associativity, Level};
use crate::syntax::ast::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quotes {
    None,
    Single,
    Double,
}

/// A name, `'c'` or `"alias"`. Its text has no quotes or escapes, and its span has both.
#[derive(Clone, Debug)]
pub(crate) struct Mention {
    pub(crate) word: Word,
    pub(crate) quotes: Quotes,
}

/// A symbol in a declaration, with its token number.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) symbol: Mention,
    pub(crate) number: Option<Word>,
}

/// A directive that lists symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Listing {
    Tokens,
    Nonterminals,
    Starts,
    /// grmtools' `%expect-unused`.
    Unused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expectation {
    ShiftReduce,
    ReduceReduce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flag {
    Glr,
    DefaultPrec(bool),
}

#[derive(Clone, Debug)]
pub(crate) enum Part {
    Symbol(Mention),
    /// With its braces.
    Action(Span),
    Prec(Mention),
    Empty(Span),
}

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    /// The `:` or `|`.
    pub(crate) opener: Span,
    pub(crate) parts: Vec<Part>,
    pub(crate) end: usize,
}

pub(crate) enum Item {
    List(Listing, Vec<Entry>),
    Level(Level<Entry>),
    Expect(Expectation, Word),
    Define(Word, Option<Span>),
    Flag(Flag),
    Rule(Word, Vec<Choice>),
}

/// What a directive does.
pub(crate) enum Directive {
    List(Listing),
    Level(Associativity),
    Expect(Expectation),
    Flag(Flag),
    Define,
    Prec,
    Empty,
    /// It stands in a rule with one argument, and guides a GLR parser at run time.
    Annotation,
    /// It cannot affect the grammar.
    Ignored,
}

/// Those of Bison, Berkeley Yacc and goyacc that cannot affect the grammar.
const IGNORED: &str = "%code %debug %defines %destructor %error-verbose %file-prefix %fixed-output-files %header \
    %ident %initial-action %language %lex-param %locations %name-prefix %no-lines %nondeterministic-parser \
    %output %param %parse-param %printer %pure-parser %require %skeleton %token-table %type %union %verbose \
    %yacc %error";
/// These show that the file is for grmtools.
pub(crate) const OF_GRMTOOLS: &str =
    "%actiontype %avoid-insert %epp %expect-unused %grmtools %implicit-tokens %parse-generics";
const MEANINGFUL: &str = "%token %nterm %start %left %right %nonassoc %precedence %prec %empty %expect %expect-rr \
    %define %glr-parser %dprec %merge %no-default-prec";

impl Directive {
    /// The caller has turned the underscores of `name` into hyphens.
    pub(crate) fn of(name: &str) -> Option<Self> {
        Some(match name {
            "%token" | "%term" => Self::List(Listing::Tokens),
            "%nterm" => Self::List(Listing::Nonterminals),
            "%start" => Self::List(Listing::Starts),
            "%expect-unused" => Self::List(Listing::Unused),
            "%binary" => Self::Level(Associativity::Nonassoc),
            "%expect" => Self::Expect(Expectation::ShiftReduce),
            "%expect-rr" => Self::Expect(Expectation::ReduceReduce),
            "%glr-parser" => Self::Flag(Flag::Glr),
            "%default-prec" => Self::Flag(Flag::DefaultPrec(true)),
            "%no-default-prec" => Self::Flag(Flag::DefaultPrec(false)),
            "%define" => Self::Define,
            "%prec" => Self::Prec,
            "%empty" => Self::Empty,
            "%dprec" | "%merge" => Self::Annotation,
            _ if [IGNORED, OF_GRMTOOLS]
                .iter()
                .any(|names| names.split(' ').any(|ignored| ignored == name)) =>
            {
                Self::Ignored
            }
            _ => Self::Level(Associativity::of_directive(name)?),
        })
    }
}

pub(crate) fn directives<'a>() -> impl Iterator<Item = &'a str> {
    [MEANINGFUL, IGNORED, OF_GRMTOOLS].into_iter().flat_map(|names| names.split(' '))
}
