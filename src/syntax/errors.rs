//! Syntax errors as data, and their wording.

use super::closing::close_block;
use super::common_errors::{CommonError, ForeignSpelling};
use super::driver::MAX_STACK;
use super::lexer::Lexer;
use super::token::{Kind, T, Token};
use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{join_words, quote, thousands};

#[derive(Clone, Debug)]
pub(crate) enum SyntaxError {
    Unexpected(Box<Unexpected>),
    Common(CommonError, Span),
    Misspelt(Span, Kind),
    ReservedWord(Span),
    IntRange(Span),
    RealRange(Span),
    TooDeep(Span),
    /// What a `=>?` action of the grammar returned.
    ActionFailed(Span, Box<str>),
}

#[derive(Clone, Debug)]
pub(crate) struct Unexpected {
    /// `None` at the end of the text.
    pub(super) found: Option<Span>,
    /// The token before the refused one.
    pub(super) last: Span,
    pub(super) expected: Expected,
    /// The bracket or the block that lacks its closer.
    pub(super) unclosed: Option<Span>,
    pub(super) correction: Option<Correction>,
}

/// What could have come in the place of a refused token.
#[derive(Clone, Debug)]
pub(super) struct Expected(pub(super) Vec<Expectation>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expectation {
    Expression,
    Operator,
    Statement,
    Type,
    Token(Kind),
}

impl Expected {
    /// Whether the token is named by itself, and not as one of a group.
    pub(super) fn contains(&self, kind: Kind) -> bool {
        self.0.contains(&Expectation::Token(kind))
    }

    fn in_words(&self) -> String {
        let word = |expectation: &Expectation| match expectation {
            Expectation::Expression => "an expression".to_owned(),
            Expectation::Operator => "an operator".to_owned(),
            Expectation::Statement => "a statement".to_owned(),
            Expectation::Type => "a type".to_owned(),
            Expectation::Token(T![Id]) => "a name".to_owned(),
            Expectation::Token(kind) => format!("`{}`", kind.name()),
        };
        if self.0.is_empty() {
            return "nothing but comments after `$$`".to_owned();
        }
        join_words(&self.0.iter().map(word).collect::<Vec<_>>(), "or")
    }
}

/// The change of one token that was likely meant.
#[derive(Clone, Copy, Debug)]
pub(super) enum Correction {
    Insert(usize, Kind),
    Replace(Span, Kind),
    Remove(Span),
    /// The unclosed block needs this word.
    Close(Kind),
    /// An operand should follow this token.
    Unfinished(Span),
}

impl SyntaxError {
    pub(crate) fn span(&self) -> Span {
        match *self {
            Self::Unexpected(ref error) => error.found.unwrap_or(error.last),
            Self::Common(_, span)
            | Self::Misspelt(span, _)
            | Self::ReservedWord(span)
            | Self::IntRange(span)
            | Self::RealRange(span)
            | Self::ActionFailed(span, _)
            | Self::TooDeep(span) => span,
        }
    }

    pub(crate) fn code(&self) -> Code {
        match self {
            Self::ReservedWord(_) => Code::ReservedWord,
            Self::IntRange(_) | Self::RealRange(_) => Code::LiteralRange,
            Self::TooDeep(_) => Code::Limit,
            _ => Code::Syntax,
        }
    }

    /// Whether the tables refused a token. They accept the tokens of an error production.
    pub(crate) fn is_unexpected(&self) -> bool {
        matches!(
            self,
            Self::Unexpected(_)
                | Self::Misspelt(..)
                | Self::ReservedWord(_)
                | Self::Common(CommonError::Stray, _)
        )
    }

    pub(crate) fn foreign_spelling<'a>(&self, source: &'a Source) -> Option<ForeignSpelling<'a>> {
        let Self::Common(error, span) = *self else { return None };
        error.foreign_spelling(source.slice(span))
    }

    pub(crate) fn explain(&self, source: &Source) -> Explanation {
        let span = self.span();
        let text = source.slice(span);
        let found = quote(text);
        let error = |message: String| Diagnostic::error(self.code(), span, message);
        match self {
            Self::Unexpected(error) => error.explain(source),
            Self::Common(error, _) => error.explain(span, source),
            Self::Misspelt(_, keyword) => {
                let why = match keyword {
                    _ if text.eq_ignore_ascii_case(keyword.name()) => "keywords are lower case",
                    _ if keyword.is_type() => "the types are `int`, `real` and `bool`",
                    T!["then"] if text == T!["do"].name() => "`do` goes with `while` and `for`",
                    _ => "not a keyword",
                };
                let keyword = keyword.name();
                Explanation::from(error(format!("expected `{keyword}`, found {found}")).here(why))
                    .respell(span, keyword)
            }
            Self::ReservedWord(_) => {
                Explanation::from(error(format!("{found} is a reserved word")).here("cannot be a name"))
                    .propose("choose another name", rename_keyword(source, span))
                    .or_else("choose another name")
            }
            Self::IntRange(_) => {
                let error = error(format!("{found} is too large for an int"));
                Explanation::from(error.here(format!("the largest is {}", i64::MAX)))
                    .propose("a real goes further", [Edit::insert(span.end(), ".0")])
                    .or_else("a real goes further, but is not exact")
            }
            Self::RealRange(_) => error(format!("{found} does not fit in a real"))
                .here("a real other than zero lies between 5e-324 and 1.8e308")
                .into(),
            Self::ActionFailed(_, message) => error(message.to_string()).into(),
            Self::TooDeep(_) => {
                error(format!("nesting is over the limit of {} pending symbols", thousands(MAX_STACK)))
                    .here("nested too deeply")
                    .with_help("1,000 levels always fit; move inner parts into variables or functions")
                    .into()
            }
        }
    }
}

/// Renames the keyword at `span`, and wherever it later stands as only a name could.
fn rename_keyword(source: &Source, span: Span) -> Vec<Edit> {
    let mut tokens = Lexer::new(source.text(), span.start()).peekable();
    let Some(first) = tokens.next() else { return Vec::new() };
    let mut uses = vec![span];
    let mut before = first;
    while let Some(token) = tokens.next() {
        let is_assigned = tokens.peek().is_some_and(|next| matches!(next.kind, T![":="] | T!["["]));
        if token.is(first.kind)
            && (is_assigned || before.kind.awaits_operand() && !token.kind.starts_operand())
        {
            uses.push(token.span);
            before = Token { kind: T![Id], ..token };
        } else {
            before = token;
        }
    }
    uses.into_iter().map(|word| Edit::insert(word.start(), "my_")).collect()
}

impl Unexpected {
    fn explain(&self, source: &Source) -> Explanation {
        let (found, label) = match self.found {
            Some(found) => (quote(source.slice(found)), "unexpected"),
            None => ("the end of the file".to_owned(), "the text stops here"),
        };
        let message = format!("expected {}, found {found}", self.expected.in_words());
        let mut error = Diagnostic::error(Code::Syntax, self.found.unwrap_or(self.last), message).here(label);
        if let Some(opener) = self.unclosed.filter(|opener| !opener.range().is_empty()) {
            error = error.with_label(opener, format!("this {} is not closed", quote(source.slice(opener))));
        }
        let is_on_later_line =
            self.found.is_some_and(|found| source.line_around(found.start()).start() > self.last.end());
        match self.correction {
            Some(Correction::Insert(at, word)) => {
                let clings = matches!(word, T![")"] | T!["]"] | T![","] | T![";"] | T!["("] | T![":"]);
                let text = format!("{}{}", if clings { "" } else { " " }, word.name());
                Explanation::from(error).propose(format!("add `{}`", word.name()), [Edit::insert(at, text)])
            }
            Some(Correction::Replace(span, word)) => Explanation::from(error).respell(span, word.name()),
            Some(Correction::Remove(span)) => Explanation::from(error)
                .propose(format!("remove this {}", quote(source.slice(span))), [source.removal(span)]),
            Some(Correction::Close(word)) => {
                let edit = close_block(source, self.unclosed.unwrap_or(self.last), self.last, word);
                Explanation::from(error)
                    .propose(format!("close it with `{}`", word.name()), Vec::from_iter(edit))
                    .or_else(format!("put `{}` where its body stops", word.name()))
            }
            Some(Correction::Unfinished(span)) => {
                error.with_label(span, "an expression should follow this").into()
            }
            None if is_on_later_line && !self.last.range().is_empty() => {
                error.with_label(self.last, "after this").into()
            }
            None => error.into(),
        }
    }
}
