//! Syntax errors as data, and their wording.

use super::driver::MAX_STACK;
use super::slips::Slip;
use super::token::{Kind, T};
use calc_lr_base::diagnostic::{Code, Diagnostic, mended};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{excerpt, quote, thousands};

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

    pub(crate) fn diagnostic(&self, source: &Source) -> Diagnostic {
        let span = self.span();
        let (text, found) = (source.slice(span), quote(source.slice(span)));
        match self {
            Self::Unexpected(error) => error.diagnostic(source),
            Self::Slip(slip, _) => slip.diagnostic(span, source),
            Self::Misspelt(_, keyword) => {
                let why = match keyword {
                    _ if text.eq_ignore_ascii_case(keyword.name()) => "keywords are lower case",
                    _ if keyword.is_type() => "the types are `int`, `real` and `bool`",
                    T!["then"] if text == T!["do"].name() => "`do` goes with `while` and `for`",
                    _ => "not a keyword",
                };
                let keyword = keyword.name();
                Diagnostic::error(Code::Syntax, span, format!("expected `{keyword}`, found {found}"))
                    .here(why)
                    .with_help(format!("try {}", mended(source, span, keyword)))
            }
            Self::ReservedWord(_) => {
                Diagnostic::error(Code::ReservedWord, span, format!("{found} is a reserved word"))
                    .here("cannot be a name")
                    .with_help(format!(
                        "choose another name: {}",
                        mended(source, span, &format!("my_{text}"))
                    ))
            }
            Self::IntRange(_) => {
                Diagnostic::error(Code::LiteralRange, span, format!("{found} is too large for an int"))
                    .here(format!("the largest is {}", i64::MAX))
                    .with_help(format!("a real goes further: `{}.0`", excerpt(text)))
            }
            Self::RealRange(_) => {
                Diagnostic::error(Code::LiteralRange, span, format!("{found} does not fit in a real"))
                    .here("a real other than zero lies between 5e-324 and 1.8e308")
            }
            Self::ActionFailed(_, message) => Diagnostic::error(Code::Syntax, span, &**message),
            Self::TooDeep(_) => {
                let message =
                    format!("nesting is over the limit of {} pending symbols", thousands(MAX_STACK));
                Diagnostic::error(Code::Limit, span, message)
                    .here("nested too deeply")
                    .with_help("1,000 levels always fit; move inner parts into variables or functions")
            }
        }
    }
}

impl Unexpected {
    fn diagnostic(&self, source: &Source) -> Diagnostic {
        let wanted = &self.wanted;
        let mut error = match self.found {
            Some(found) => Diagnostic::error(
                Code::Syntax,
                found,
                format!("expected {wanted}, found {}", quote(source.slice(found))),
            )
            .here("unexpected"),
            None => Diagnostic::error(
                Code::Syntax,
                self.last,
                format!("expected {wanted}, found the end of the file"),
            )
            .here("the text stops here"),
        };
        if let Some(opener) = self.unclosed.filter(|opener| !opener.range().is_empty()) {
            error = error.with_label(opener, format!("this {} is not closed", quote(source.slice(opener))));
        }
        match self.mend {
            Some(Mend::Insert(at, word)) => {
                let space = if matches!(word, T![")"] | T!["]"] | T![","] | T![";"] | T!["("] | T![":"]) {
                    ""
                } else {
                    " "
                };
                let word = word.name();
                error.with_help(format!(
                    "add `{word}`: {}",
                    mended(source, Span::empty(at), &format!("{space}{word}"))
                ))
            }
            Some(Mend::Replace(span, word)) => {
                error.with_help(format!("try {}", mended(source, span, word.name())))
            }
            Some(Mend::Remove(span))
                if source.slice(source.line_around(span.start())).trim() == source.slice(span) =>
            {
                error.with_help("remove it")
            }
            Some(Mend::Remove(span)) => {
                let spaced = source.text()[..span.start()].ends_with(' ')
                    && source.text()[span.end()..].starts_with(' ');
                let span = Span::new(span.start(), span.end() + usize::from(spaced));
                error.with_help(format!("remove it: {}", mended(source, span, "")))
            }
            Some(Mend::Close(word)) => {
                let (opener, word) = (self.unclosed.unwrap_or(self.last), word.name());
                let line_end = source.line_around(opener.start()).end();
                let end = self.found.map_or(self.last.end(), Span::start).min(line_end);
                let rest = if self.last.end() > line_end { " …" } else { "" };
                let header = excerpt(source.slice(Span::new(opener.start(), end)));
                error.with_help(format!("close it with `{word}`: `{header}{rest} {word}`"))
            }
            Some(Mend::Unfinished(span)) => error.with_label(span, "an expression should follow this"),
            None if self
                .found
                .is_some_and(|found| source.line_around(found.start()).start() > self.last.end())
                && !self.last.range().is_empty() =>
            {
                error.with_label(self.last, "after this")
            }
            None => error,
        }
    }
}
