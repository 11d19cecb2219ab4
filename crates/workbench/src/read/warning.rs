//! Where a text may not have been read as its writer meant it, and how each warning reads.

use std::collections::BTreeSet;

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{join_words, quote};

use super::bnf::subscripts::split_subscript;
use super::lookalikes::Lookalike;
use super::problem::ReadProblem;
use crate::syntax::loose::{Assumed, Assumption};
use crate::trials::Problem;

#[derive(Clone, Debug)]
pub(crate) enum ReadWarning {
    /// A character that shows how the file was mangled in saving, with the message that says so.
    StrangeCharacter(Span, &'static str),

    // Yacc.
    /// `'=='` or the like, which Bison refuses, with its text.
    LongCharacter(Span, String),
    /// A name after `%prec`.
    UndeclaredPrec(Span),
    /// The number after an `%expect-rr` that has no effect.
    IdleExpectRr(Span),

    // BNF.
    PrecAsTerminal(Span),
    Lookalike(Span, Lookalike),
    /// The loose reading was taken unasked. This is only a note.
    ReadLoosely(Vec<Assumption>),
    /// The strict reading was kept, although the loose one differs.
    ReadStrictly {
        span: Span,
        assumption: Option<Assumption>,
        /// The first error of the loose reading.
        loose_error: Option<Box<ReadProblem>>,
    },

    // Attribute grammars.
    /// `E1` is taken for a terminal. With the symbol that it could be an occurrence of.
    SubscriptAsTerminal(Span, String),
    /// `E1` is taken for a rule of its own. With the symbol that it could be an occurrence of.
    SubscriptAsRule(Span, String),
}

impl ReadWarning {
    pub(super) fn span(&self) -> Span {
        match *self {
            Self::StrangeCharacter(span, _)
            | Self::LongCharacter(span, _)
            | Self::UndeclaredPrec(span)
            | Self::IdleExpectRr(span)
            | Self::PrecAsTerminal(span)
            | Self::Lookalike(span, _)
            | Self::ReadStrictly { span, .. }
            | Self::SubscriptAsTerminal(span, _)
            | Self::SubscriptAsRule(span, _) => span,
            Self::ReadLoosely(ref assumptions) => {
                assumptions.first().map(|first| first.span).unwrap_or_default()
            }
        }
    }

    pub(super) fn diagnostic(&self, source: &Source) -> Diagnostic {
        let span = self.span();
        let (name, quoted) = (source.slice(span), quote(source.slice(span)));
        let warning = |code, message: String| Diagnostic::warning(code, span, message);
        let of_notation = |message| warning(Code::Notation, message);
        match self {
            Self::StrangeCharacter(_, why) => warning(Code::InvalidGrammar, why.to_string()),
            Self::LongCharacter(_, text) => {
                warning(Code::Suspicious, format!("{} is read as one token, as grmtools would", quote(text)))
                    .with_help(
                        "for Yacc and Bison, single quotes hold one character; declare a `%token` instead",
                    )
            }
            Self::UndeclaredPrec(_) => {
                warning(Code::Undefined, format!("{quoted} is not declared, so it has no precedence to give"))
            }
            Self::IdleExpectRr(_) => warning(
                Code::Suspicious,
                "`%expect-rr` counts only with `%glr-parser`, and is ignored".into(),
            ),
            Self::PrecAsTerminal(_) => {
                of_notation("`%prec` is read as a terminal, since the grammar declares no precedence".into())
                    .with_help("add a line such as `%left + -`; or, if a terminal is meant, put it in quotes")
            }
            Self::Lookalike(_, lookalike) => {
                let (reading, meaning, help) = lookalike.words();
                of_notation(format!("{quoted} is read as {reading}, but looks like {meaning}"))
                    .with_help(format!("{help}; if a terminal is meant, put it in quotes"))
            }
            Self::ReadLoosely(assumptions) => {
                let message = format!("{} is read loosely: {}", source.name(), summary(assumptions, source));
                Diagnostic::note(Code::Notation, span, message)
            }
            Self::ReadStrictly { assumption, loose_error, .. } => {
                let message = match (assumption, loose_error) {
                    (Some(assumption), _) => {
                        format!("this is read strictly, but it looks as if {}", assumption.words(source))
                    }
                    (None, Some(error)) => {
                        format!(
                            "this is read strictly, as a terminal; in EBNF, {}",
                            error.explain(source).diagnostic.message()
                        )
                    }
                    (None, None) => "this rule is read strictly, but looks meant another way".to_owned(),
                };
                let effect = if loose_error.is_some() {
                    "says what stands in the way of that reading"
                } else {
                    "reads it so"
                };
                of_notation(message).with_help(format!(
                    "`--notation loose` {effect}; a line `%notation loose` or `%notation strict` in the file settles it"
                ))
            }
            Self::SubscriptAsTerminal(_, symbol) => {
                let digits: String =
                    split_subscript(&name[symbol.len()..]).1.iter().map(u32::to_string).collect();
                of_notation(format!(
                    "{quoted} is read as a terminal, since no rule treats it as {}",
                    quote(symbol)
                ))
                .with_help(format!(
                    "an occurrence can always be written `{symbol}_{digits}`, and a terminal `\"{name}\"`"
                ))
            }
            Self::SubscriptAsRule(_, symbol) => of_notation(format!(
                "{quoted} is read as a symbol of its own, since it heads a rule and stands in a body"
            ))
            .with_help(format!("if it is an occurrence of {}, put `_` before its number", quote(symbol))),
        }
    }
}

/// The first assumption of each kind.
fn summary(assumptions: &[Assumption], source: &Source) -> String {
    let kind = |each: &Assumption| match each.what {
        Assumed::GluedRule => (Assumed::Glued, ""),
        Assumed::Terminal => (each.what, source.slice(each.span)),
        what => (what, ""),
    };
    let mut seen = BTreeSet::new();
    let firsts = assumptions.iter().filter(|each| seen.insert(kind(each)));
    let words: Vec<String> = firsts.map(|each| each.words(source)).collect();
    if words.is_empty() { "a rule may go on in any line".to_owned() } else { join_words(&words, "and") }
}
