//! The errors that error productions accept in order to explain them, and their wording.

use super::lexer::Lexer;
use super::token::{T, Token};
use super::tree::{BinOp, UnOp};
use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Edit, Source, Span};
use calc_lr_base::text::quote;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CommonError {
    EqualsToAssign,
    BadAssign,
    BadRelation,
    FloatAsType,
    /// Another language's spelling of this operator.
    Binary(BinOp),
    /// Another language's spelling of this operator or conversion.
    Unary(UnOp),
    /// `a < b < c`, with the place of `b`.
    Chain(Span),
    DecimalComma,
    DecimalCommaInList,
    BadNumber,
    BadEscape,
    OpenString,
    CurlyQuotes,
    OpenComment,
    Stray,
}

/// A sign or a word of another language, which a writer is likely to use again.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum ForeignSpelling<'a> {
    Token(CommonError, &'a str),
    SingleQuotes,
    CurlyQuotes,
}

impl CommonError {
    /// The common error that a token is, wherever it stands.
    pub(super) fn of_token(token: Token) -> Option<CommonError> {
        match token.kind {
            T![BadNumber] => Some(Self::BadNumber),
            T![OpenString] => Some(Self::OpenString),
            T![CurlyString] => Some(Self::CurlyQuotes),
            T![OpenComment] => Some(Self::OpenComment),
            T![Stray] => Some(Self::Stray),
            _ => None,
        }
    }

    pub(super) fn is_equals_sign(self) -> bool {
        matches!(self, Self::EqualsToAssign | Self::Binary(BinOp::Equal))
    }

    /// `text` is the token that has the error.
    pub(super) fn foreign_spelling(self, text: &str) -> Option<ForeignSpelling<'_>> {
        match self {
            Self::CurlyQuotes if text.starts_with('\'') => Some(ForeignSpelling::SingleQuotes),
            Self::CurlyQuotes => Some(ForeignSpelling::CurlyQuotes),
            Self::EqualsToAssign
            | Self::BadRelation
            | Self::FloatAsType
            | Self::Binary(_)
            | Self::Unary(_) => Some(ForeignSpelling::Token(self, text)),
            _ => None,
        }
    }

    pub(super) fn explain(self, span: Span, source: &Source) -> Explanation {
        let text = source.slice(span);
        let found = quote(text);
        let error = |message: &str, label: &str| {
            Explanation::from(Diagnostic::error(Code::Syntax, span, message).here(label))
        };
        match self {
            Self::EqualsToAssign => error("assignment is `:=`, not `=`", "expected `:=`").respell(span, ":="),
            Self::BadAssign => {
                let error = error(&format!("assignment is `:=`, not {found}"), "expected `:=`");
                if text.starts_with(':') { error.respell(span, ":=") } else { error }
            }
            Self::BadRelation => {
                let operator = match text {
                    "=>" => ">=",
                    "=<" => "<=",
                    "!==" => "<>",
                    _ => "==",
                };
                respelt(source, span, operator)
            }
            Self::FloatAsType => {
                error("the type is `real`; `float(…)` is a conversion", "not a type").respell(span, "real")
            }
            Self::Binary(BinOp::Equal) => {
                error("comparison is `==`, not `=`", "expected `==`").respell(span, "==")
            }
            Self::Binary(op) => respelt(source, span, op.spelling()),
            Self::Unary(op @ (UnOp::Float | UnOp::Trunc)) => error(
                &format!("{found} is a type; the conversion is `{}(…)`", op.spelling()),
                "not a conversion",
            )
            .respell(span, op.spelling()),
            Self::Unary(op) => respelt(source, span, op.spelling()),
            Self::Chain(middle) => {
                // A call that is written twice runs twice.
                let operand = source.slice(middle);
                let edit =
                    (!holds_call(operand)).then(|| Edit::insert(middle.end(), format!(" and {operand}")));
                error("comparisons cannot be chained", "a second comparison")
                    .propose_routine("join them with `and`", Vec::from_iter(edit))
                    .or_else("make one comparison at a time, and join them with `and`")
            }
            Self::DecimalComma => {
                let error = error("a number has a decimal point, not a comma", "expected `.`");
                let digits = source.text()[span.end()..].bytes().take_while(u8::is_ascii_digit).count();
                let error = if digits == 3 { error } else { error.respell(span, ".") };
                error.or_else("a fraction follows a point, and thousands have no separator")
            }
            Self::DecimalCommaInList => error("this comma could be a decimal comma", "one number, or two?")
                .or_else("one number takes a point, and two take a space after the comma"),
            Self::BadNumber => fix_number(
                error(&format!("{found} is neither a number nor a name"), "a number runs into a letter"),
                source,
                span,
            ),
            Self::BadEscape => Explanation::from(
                Diagnostic::error(Code::Syntax, span, format!("{found} is not an escape"))
                    .here("unknown escape")
                    .with_help("the escapes are `\\n`, `\\t`, `\\\"` and `\\\\`"),
            )
            .propose_routine("double a backslash", [Edit::insert(span.start(), "\\")]),
            Self::OpenString => error("this string is never closed", "a string ends on its own line")
                .propose("close it", [Edit::replace(span, straightened(text.trim_end()))]),
            Self::CurlyQuotes => {
                let style = if text.starts_with('\'') { "single" } else { "curly" };
                error(&format!("a string takes straight double quotes, not {style} ones"), "expected `\"`")
                    .propose("use `\"` here", [Edit::replace(span, straightened(text))])
            }
            Self::OpenComment => {
                let opener = Span::new(span.start(), span.start() + 2);
                let error = Diagnostic::error(Code::Syntax, opener, "this comment is never closed");
                let line_end = source.line_around(span.start()).end();
                Explanation::from(error.here("runs to the end of the file"))
                    .propose("close it with `*/`", [Edit::insert(line_end, " */")])
                    .or_else("put `*/` where it stops")
            }
            Self::Stray => stray(source, span),
        }
    }
}

fn holds_call(text: &str) -> bool {
    let tokens = || Lexer::new(text, 0);
    tokens().zip(tokens().skip(1)).any(|(name, next)| name.is(T![Id]) && next.is(T!["("]))
}

/// `operator`, with the spaces that keep a word apart from its neighbours at `span`.
fn padded(source: &Source, span: Span, operator: &str) -> String {
    let is_word = operator.starts_with(char::is_alphabetic);
    let pad = |neighbour: Option<char>| {
        if is_word && neighbour.is_some_and(|next| !next.is_whitespace()) { " " } else { "" }
    };
    let before = source.text()[..span.start()].chars().next_back().filter(|&before| before != '(');
    format!("{}{operator}{}", pad(before), pad(source.text()[span.end()..].chars().next()))
}

fn respelt(source: &Source, span: Span, operator: &str) -> Explanation {
    let message = format!("{} is spelt `{operator}` in calc", quote(source.slice(span)));
    Explanation::from(Diagnostic::error(Code::Syntax, span, message).here(format!("expected `{operator}`")))
        .respell(span, &padded(source, span, operator))
}

/// A string in any quotes, as calc writes it.
pub(crate) fn straightened(string: &str) -> String {
    let quotes = ['"', '“', '”', '„', '\'', '‘', '’'];
    let inner = string.strip_prefix(quotes).unwrap_or(string);
    let inner = inner.strip_suffix(quotes).unwrap_or(inner);
    format!("\"{}\"", if string.starts_with('"') { inner.to_owned() } else { inner.replace('"', "\\\"") })
}

fn fix_number(error: Explanation, source: &Source, span: Span) -> Explanation {
    let text = source.slice(span);
    let (number, rest) = text.split_at(text.find(|c: char| c != '.' && !c.is_ascii_digit()).unwrap_or(0));
    let between = |sign: &str| [Edit::insert(span.start() + number.len(), sign)];
    let is_signed_exponent = rest.starts_with(['e', 'E']) && !rest[1..].starts_with(char::is_alphabetic);
    let is_radix = number == "0" && rest.len() > 1 && rest.starts_with(['x', 'X', 'b', 'o']);
    match Lexer::new(rest, 0).next() {
        _ if rest.starts_with('_') => {
            error.propose("leave out the `_`", [Edit::replace(span, text.replace('_', ""))])
        }
        _ if rest.eq_ignore_ascii_case("e") => error.or_else("an exponent needs digits after its `e`"),
        _ if is_radix => error.or_else("numbers are decimal"),
        Some(word) if word.kind.is_keyword() => error.propose("add a space", between(" ")),
        _ => {
            // `1/2x` could mean either of two things.
            let before = source.text()[..span.start()].trim_end();
            let is_clear = !before.ends_with(['/', '÷', '^']) && !is_signed_exponent;
            let error = if is_clear { error.propose("to multiply, add `*`", between(" * ")) } else { error };
            error.or_else("a name cannot start with a digit, and a product needs its `*`")
        }
    }
}

fn stray(source: &Source, span: Span) -> Explanation {
    let character = source.slice(span).chars().next().unwrap_or_default();
    let mut name = quote(source.slice(span));
    if !character.is_ascii_graphic() {
        name += &format!(" (U+{:04X})", character as u32);
    }
    let error = Diagnostic::error(Code::Syntax, span, format!("the character {name} has no meaning here"));
    let error = Explanation::from(error.here("not part of any token"));
    let spelling = match character {
        '&' => "and",
        '|' => "or",
        '←' => ":=",
        '—' | '‐' | '‑' => "-",
        '·' | '⋅' | '∗' => "*",
        '²' => "^2",
        '³' => "^3",
        '{' | '}' => return error.or_else("a body needs no braces; it runs to its `end`"),
        _ if let Some(advice) = source.explain_character(span.start()) => return error.or_else(advice),
        _ => return error,
    };
    error.respell(span, &padded(source, span, spelling))
}
