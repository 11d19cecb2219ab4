//! The assumptions and errors of the loose reading, and their wording.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::quote;

/// A way in which the loose reading may differ from the strict one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Assumed {
    Arrow,
    Numbering,
    Title,
    Comment,
    Terminator,
    SpacedName,
    MiscurledQuote,
    /// `#name`, in a rule of a translator.
    ActionSymbol,
    Continuation,
    LinesAreAlternatives,
    /// A rule's name touches a sign, as in `E+T`. To read that as one terminal is plainly wrong.
    GluedRule,
    Glued,
    Empty,
    Commas,
    Group,
    Option,
    Repetition,
    Postfix,
    Range,
    /// A sign that EBNF would take for an operator.
    Terminal,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Assumption {
    pub(crate) what: Assumed,
    pub(crate) span: Span,
}

impl Assumption {
    pub(crate) fn words(self, source: &Source) -> String {
        let meaning = match self.what {
            Assumed::Arrow => "is an arrow",
            Assumed::Numbering => "numbers a rule",
            Assumed::Title => "is a title",
            Assumed::Comment => "starts a comment",
            Assumed::Terminator => "ends a rule",
            Assumed::SpacedName => "is one name",
            Assumed::MiscurledQuote => "is one terminal",
            Assumed::ActionSymbol => "names an action and matches nothing",
            Assumed::Continuation => "goes on with the alternative in the line above",
            Assumed::LinesAreAlternatives => "has one alternative a line",
            Assumed::GluedRule | Assumed::Glued => "is several symbols",
            Assumed::Empty => "is the empty alternative",
            Assumed::Commas => "only separates symbols",
            Assumed::Group => "starts a group",
            Assumed::Option => "starts an option",
            Assumed::Repetition => "starts a repetition",
            Assumed::Postfix => "applies to what is before it",
            Assumed::Range => "stands for characters",
            Assumed::Terminal => "is a terminal",
        };
        format!("{} {meaning}", quote(source.slice(self.span)))
    }
}

/// Text that even the loose reading cannot take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LooseError {
    NoArrows,
    NoRule,
    SecondArrow,
    UnclosedQuote,
    UnmatchedBracket,
    SpecialSequence,
    Exception,
    Count,
    /// An unquoted sign that is no operator, in a file that quotes its terminals.
    BareSign,
    BadRange,
}

impl LooseError {
    /// Whether it names a feature of the file's own notation, and so says more than the strict reading can.
    pub(crate) fn names_a_feature(self) -> bool {
        !matches!(self, Self::NoRule | Self::SecondArrow | Self::UnclosedQuote | Self::UnmatchedBracket)
    }

    pub(in crate::syntax) fn diagnostic(self, source: &Source, span: Span) -> Diagnostic {
        let (message, help) = match self {
            Self::NoArrows => (
                "this file has no arrows, and so no rules",
                "a rule reads `Head -> symbols`; `::=`, `:` and `=` are arrows too",
            ),
            Self::NoRule => (
                "this line has no arrow, and does not continue a rule",
                "a line that continues a rule is indented, or starts with `|`; a comment starts with `#`",
            ),
            Self::SecondArrow => (
                "{} stands inside a rule",
                "start each rule on a new line, with one symbol before the arrow; as a terminal, put it in quotes",
            ),
            Self::UnclosedQuote => {
                ("this quote is never closed", "a quote as a terminal stands in the other kind of quotes")
            }
            Self::UnmatchedBracket => ("this {} has no partner", "as a terminal, put it in quotes"),
            Self::SpecialSequence => (
                "ISO's `? … ?` describes text in words, which cannot be read",
                "give the characters as a class, such as `[a-z]`, or leave a name with no rule as a terminal",
            ),
            Self::Exception => (
                "an exception with `-` cannot be read",
                "list what is left; for characters, a class such as `[^\"]` does that",
            ),
            Self::Count => ("a count of repetitions cannot be read", "write the symbol that many times"),
            Self::BareSign => (
                "{} is no operator that can be read, in a file that quotes its terminals",
                "as a terminal, put it in quotes",
            ),
            Self::BadRange => (
                "{} does not give a range of characters",
                "a range has one character on each side, as in `\"0\" ... \"9\"` or `[a-z]`",
            ),
        };
        Diagnostic::error(Code::Syntax, span, message.replace("{}", &quote(source.slice(span))))
            .with_help(help)
    }
}

#[derive(Default)]
pub(super) struct Log {
    pub(super) assumptions: Vec<Assumption>,
    pub(super) errors: Vec<(LooseError, Span)>,
}

impl Log {
    pub(super) fn assume(&mut self, what: Assumed, span: Span) {
        self.assumptions.push(Assumption { what, span });
    }

    pub(super) fn error(&mut self, what: LooseError, span: Span) {
        self.errors.push((what, span));
    }
}
