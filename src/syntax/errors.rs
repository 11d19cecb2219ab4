//! Syntax errors as data, and their wording.

use super::closing::close_block;
use super::common_errors::Slip;
use super::driver::MAX_STACK;
use super::lexer::Lexer;
use super::token::{Kind, T, Token};
use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::{quote, thousands};

#[derive(Clone, Debug)]
pub(crate) enum SyntaxError {
    Unexpected(Box<Unexpected>),
    Slip(Slip, Span),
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
    /// The token before.
    pub(super) last: Span,
    pub(super) wanted: String,
    pub(super) unclosed: Option<Span>,
    pub(super) mend: Option<Mend>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Mend {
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
            Self::Slip(_, span)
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

    /// Whether the tables refused a token, as they do not for a slip that has a production.
    pub(crate) fn is_unexpected(&self) -> bool {
        matches!(
            self,
            Self::Unexpected(_) | Self::Misspelt(..) | Self::ReservedWord(_) | Self::Slip(Slip::Stray, _)
        )
    }

    /// Whether it is a sign or a word of another language, which a writer is likely to use again.
    pub(crate) fn is_foreign_spelling(&self) -> bool {
        matches!(self, Self::Slip(slip, _) if slip.is_foreign_spelling())
    }

    pub(crate) fn explain(&self, source: &Source) -> Explanation {
        let span = self.span();
        let (text, found) = (source.slice(span), quote(source.slice(span)));
        let error = |message: String| Diagnostic::error(self.code(), span, message);
        match self {
            Self::Unexpected(error) => error.explain(source),
            Self::Slip(slip, _) => slip.explain(span, source),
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
                let advice =
                    Explanation::from(error(format!("{found} is a reserved word")).here("cannot be a name"));
                advice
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
    let mut tokens = Lexer::new(source.text(), span.start(), None).peekable();
    let Some(first) = tokens.next() else { return Vec::new() };
    let (mut uses, mut before) = (vec![span], first);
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
        let message = format!("expected {}, found {found}", self.wanted);
        let mut error = Diagnostic::error(Code::Syntax, self.found.unwrap_or(self.last), message).here(label);
        if let Some(opener) = self.unclosed.filter(|opener| !opener.range().is_empty()) {
            error = error.with_label(opener, format!("this {} is not closed", quote(source.slice(opener))));
        }
        let is_on_later_line =
            self.found.is_some_and(|found| source.line_around(found.start()).start() > self.last.end());
        match self.mend {
            Some(Mend::Insert(at, word)) => {
                let clings = matches!(word, T![")"] | T!["]"] | T![","] | T![";"] | T!["("] | T![":"]);
                let text = format!("{}{}", if clings { "" } else { " " }, word.name());
                Explanation::from(error).propose(format!("add `{}`", word.name()), [Edit::insert(at, text)])
            }
            Some(Mend::Replace(span, word)) => Explanation::from(error).respell(span, word.name()),
            Some(Mend::Remove(span)) => Explanation::from(error)
                .propose(format!("remove this {}", quote(source.slice(span))), [source.removal(span)]),
            Some(Mend::Close(word)) => {
                let edit = close_block(source, self.unclosed.unwrap_or(self.last), self.last, word);
                Explanation::from(error)
                    .propose(format!("close it with `{}`", word.name()), Vec::from_iter(edit))
                    .or_else(format!("put `{}` where its body stops", word.name()))
            }
            Some(Mend::Unfinished(span)) => error.with_label(span, "an expression should follow this").into(),
            None if is_on_later_line && !self.last.range().is_empty() => {
                error.with_label(self.last, "after this").into()
            }
            None => error.into(),
        }
    }
}
