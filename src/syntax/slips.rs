//! Common mistakes that the grammar accepts in order to explain them, and their wording.

use super::lexer::Lexer;
use super::token::{T, Token};
use super::tree::{BinOp, UnOp};
use calc_lr_base::diagnostic::{Code, Diagnostic, mended};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{excerpt, quote};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slip {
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

impl Slip {
    /// The slip that a token is, wherever it stands.
    pub(super) fn of_token(token: Token) -> Option<Slip> {
        match token.kind {
            T![BadNumber] => Some(Self::BadNumber),
            T![OpenString] => Some(Self::OpenString),
            T![CurlyString] => Some(Self::CurlyQuotes),
            T![OpenComment] => Some(Self::OpenComment),
            T![Stray] => Some(Self::Stray),
            _ => None,
        }
    }

    pub(super) fn diagnostic(self, span: Span, source: &Source) -> Diagnostic {
        let (text, found) = (source.slice(span), quote(source.slice(span)));
        let error = |message: String, label: &str| Diagnostic::error(Code::Syntax, span, message).here(label);
        let advise = |replacement: &str| format!("try {}", mended(source, span, replacement));
        match self {
            Self::EqualsToAssign => {
                error("assignment is `:=`, not `=`".into(), "expected `:=`").with_help(advise(":="))
            }
            Self::BadAssign => {
                let before = source.slice(Span::new(source.line_around(span.start()).start(), span.start()));
                let place = excerpt(before.split_whitespace().next_back().unwrap_or("x"));
                let spelt_out = if text.starts_with(':') {
                    ":=".to_owned()
                } else {
                    format!(":= {place} {}", &text[..1])
                };
                error(format!("assignment is `:=`, not {found}"), "expected `:=`")
                    .with_help(advise(&spelt_out))
            }
            Self::BadRelation => {
                let spellings = [("=>", ">="), ("=<", "<="), ("!==", "<>")];
                respelt(
                    source,
                    span,
                    spellings.iter().find(|pair| pair.0 == text).map_or("==", |pair| pair.1),
                )
            }
            Self::FloatAsType => error("the type is `real`; `float(…)` is a conversion".into(), "not a type")
                .with_help(advise("real")),
            Self::Binary(BinOp::Equal) => {
                error("comparison is `==`, not `=`".into(), "expected `==`").with_help(advise("=="))
            }
            Self::Binary(op) => respelt(source, span, op.spelling()),
            Self::Unary(op @ (UnOp::Float | UnOp::Trunc)) => error(
                format!("{found} is a type; the conversion is `{}(…)`", op.spelling()),
                "not a conversion",
            )
            .with_help(advise(op.spelling())),
            Self::Unary(op) => respelt(source, span, op.spelling()),
            Self::Chain(middle) => error("comparisons cannot be chained".into(), "a second comparison")
                .with_help(format!(
                    "try {}",
                    mended(
                        source,
                        Span::empty(middle.end()),
                        &format!(" and {}", excerpt(source.slice(middle)))
                    )
                )),
            Self::DecimalComma => error("a number has a decimal point, not a comma".into(), "expected `.`")
                .with_help(advise(".")),
            Self::DecimalCommaInList => error(
                "this comma could be a decimal comma".into(),
                "one number, or two?",
            )
            .with_help(format!("for one number {}; for two {}", advise("."), advise(", "))),
            Self::BadNumber => {
                error(format!("{found} is neither a number nor a name"), "a number runs into a letter")
                    .with_help(mend_number(source, span))
            }
            Self::BadEscape => {
                error(format!("{found} is not an escape"), "unknown escape").with_help(format!(
                    "the escapes are `\\n`, `\\t`, `\\\"` and `\\\\`; for a backslash {}",
                    advise(&format!("\\{text}"))
                ))
            }
            Self::OpenString => error("this string is never closed".into(), "a string ends on its own line")
                .with_help(advise(&straightened(text))),
            Self::CurlyQuotes => {
                let style = if text.starts_with('\'') { "single" } else { "curly" };
                error(format!("a string takes straight double quotes, not {style} ones"), "expected `\"`")
                    .with_help(advise(&straightened(text)))
            }
            Self::OpenComment => {
                let line_end = Span::empty(source.line_around(span.start()).end());
                Diagnostic::error(
                    Code::Syntax,
                    Span::new(span.start(), span.start() + 2),
                    "this comment is never closed",
                )
                .here("runs to the end of the file")
                .with_help(format!("close it with `*/`: {}", mended(source, line_end, " */")))
            }
            Self::Stray => stray(source, span),
        }
    }
}

fn respelt(source: &Source, span: Span, operator: &str) -> Diagnostic {
    let is_word = operator.starts_with(char::is_alphabetic);
    let pad = |neighbour: Option<char>| {
        if is_word && neighbour.is_some_and(|next| !next.is_whitespace()) { " " } else { "" }
    };
    let before = source.text()[..span.start()].chars().next_back().filter(|&before| before != '(');
    let replacement = format!("{}{operator}{}", pad(before), pad(source.text()[span.end()..].chars().next()));
    Diagnostic::error(
        Code::Syntax,
        span,
        format!("{} is spelt `{operator}` in calc", quote(source.slice(span))),
    )
    .here(format!("expected `{operator}`"))
    .with_help(format!("try {}", mended(source, span, &replacement)))
}

fn straightened(string: &str) -> String {
    let quotes = ['"', '“', '”', '„', '\'', '‘', '’'];
    format!("\"{}\"", excerpt(string.trim_start_matches(quotes).trim_end().trim_end_matches(quotes)))
}

fn mend_number(source: &Source, span: Span) -> String {
    let text = source.slice(span);
    let (number, rest) = text.split_at(text.find(|c: char| c != '.' && !c.is_ascii_digit()).unwrap_or(0));
    let advise = |replacement: String| format!("try {}", mended(source, span, &excerpt(&replacement)));
    match Lexer::new(rest, 0, None).next() {
        _ if rest.starts_with('_') => advise(text.replace('_', "")),
        _ if rest.eq_ignore_ascii_case("e") => {
            format!("an exponent needs digits: {}", advise(format!("{text}3")))
        }
        Some(word) if word.kind.is_keyword() => advise(format!("{number} {rest}")),
        _ => {
            format!("a name cannot start with a digit; to multiply, {}", advise(format!("{number} * {rest}")))
        }
    }
}

fn stray(source: &Source, span: Span) -> Diagnostic {
    let character = source.slice(span).chars().next().unwrap_or_default();
    let mut name = quote(source.slice(span));
    if !character.is_ascii_graphic() {
        name += &format!(" (U+{:04X})", character as u32);
    }
    let advise = |replacement: &str| Some(format!("try {}", mended(source, span, replacement)));
    let help = match character {
        '&' => advise("and"),
        '|' => advise("or"),
        '←' => advise(":="),
        '—' | '‐' | '‑' => advise("-"),
        '·' | '⋅' | '∗' => advise("*"),
        '²' => advise("^2"),
        '³' => advise("^3"),
        '{' | '}' => Some("a body needs no braces; it runs to its `end`".to_owned()),
        _ => source.explain_character(span.start()).map(str::to_owned),
    };
    Diagnostic::error(Code::Syntax, span, format!("the character {name} has no meaning here"))
        .here("not part of any token")
        .with_some_help(help)
}
