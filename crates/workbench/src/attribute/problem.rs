//! What can be wrong with attribute rules, and how each reads.

use crate::model::error::GrammarError;
use calc_lr_base::diagnostic::{Code, Diagnostic, Explanation};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{clip, count, join_words, quote};

pub(super) enum Fault {
    Unreadable(GrammarError),
    /// With the names that the production has.
    UnknownOccurrence(Span, Vec<String>),
    AmbiguousOccurrence(Span),
    /// With the attributes that the symbol has.
    UnknownAttribute(Span, Vec<String>),
    UnknownCall(Span),
    DefinesToken(Span),
    BothKinds(Span, Span),
    Arity(Span, &'static str, usize),
    Doubled(Span, Span),
    Missing {
        at: Span,
        name: String,
        is_inherited: bool,
        defined: Span,
    },
    InheritedByStart(Span),
    NeverANumber(Span, String),
    Circular {
        at: Span,
        cycle: Vec<String>,
        is_certain: bool,
    },
}

impl Fault {
    pub(super) fn explain(&self, source: &Source) -> Explanation {
        const PRINTS: [&str; 5] = ["emit", "write", "output", "display", "print"];
        let advice = Explanation::from(self.diagnostic(source));
        match *self {
            Self::UnknownCall(span) if PRINTS.contains(&source.slice(span).to_lowercase().as_str()) => {
                advice.respell(span, "print")
            }
            Self::UnknownCall(_) => advice.or_else(
                "keep the result in an attribute, as in `L.table := put(L_1.table, id.text, L.type)`",
            ),
            Self::UnknownAttribute(span, _)
                if let Some(attribute) = token_attribute_meant(source.slice(span)) =>
            {
                let dot = span.start() + source.slice(span).rfind('.').unwrap_or(0);
                advice.respell(Span::new(dot + 1, span.end()), attribute)
            }
            _ => advice,
        }
    }

    pub(super) fn diagnostic(&self, source: &Source) -> Diagnostic {
        let text = |span: Span| quote(source.slice(span));
        let listed = |names: &[String]| {
            clip(&join_words(&names.iter().map(|name| quote(name)).collect::<Vec<_>>(), "and"), 300)
                .into_owned()
        };
        match *self {
            Self::Unreadable(ref mistake) => mistake.diagnostic(source),
            Self::UnknownOccurrence(span, ref names) => {
                Diagnostic::error(Code::Undefined, span, format!("this alternative has no {}", text(span)))
                    .with_help(format!("it has {}", listed(names)))
            }
            Self::AmbiguousOccurrence(span) => Diagnostic::error(
                Code::InvalidGrammar,
                span,
                format!("{} occurs more than once in this alternative", text(span)),
            )
            .with_help("tell the occurrences apart with `_1` and `_2`"),
            Self::UnknownAttribute(span, ref names) => {
                Diagnostic::error(Code::Undefined, span, format!("no rule defines {}", text(span))).with_help(
                    if names.is_empty() {
                        "the symbol has no attributes".into()
                    } else {
                        format!("the symbol has {}", listed(names))
                    },
                )
            }
            Self::UnknownCall(span) => Diagnostic::error(
                Code::Syntax,
                span,
                format!("{} cannot stand alone: only `print(…)` has an effect", text(span)),
            ),
            Self::DefinesToken(span) => Diagnostic::error(
                Code::InvalidGrammar,
                span,
                format!("{} is an attribute of a terminal", text(span)),
            )
            .with_help("a terminal has only `text` and `val`, which come from the input"),
            Self::BothKinds(span, first) => Diagnostic::error(
                Code::InvalidGrammar,
                span,
                format!("{} is both synthesized and inherited", text(span)),
            )
            .with_label(first, "defined the other way here")
            .with_help("use two attributes: one defined on heads, and one on symbols in bodies"),
            Self::Arity(span, name, wanted) => Diagnostic::error(
                Code::InvalidGrammar,
                span,
                format!("`{name}` takes {}", count(wanted, "argument")),
            ),
            Self::Doubled(span, first) => Diagnostic::error(
                Code::DoubledRule,
                span,
                format!("{} is defined twice in one alternative", text(span)),
            )
            .here("again here")
            .with_label(first, "first here"),
            Self::Missing { at, ref name, is_inherited, defined } => {
                let kind = if is_inherited { "inherited" } else { "synthesized" };
                Diagnostic::error(Code::MissingRule, at, format!("a rule for {} is missing", quote(name)))
                    .here("needed in this alternative")
                    .with_label(defined, format!("this makes it {kind}"))
                    .with_help(format!("add `{{ {name} := … }}`"))
            }
            Self::InheritedByStart(span) => Diagnostic::error(
                Code::MissingRule,
                span,
                format!("{} is inherited by the start symbol, so a rule is missing at the root", text(span)),
            )
            .with_help("add a new first rule that gives it a value"),
            Self::NeverANumber(span, ref terminal) => Diagnostic::warning(
                Code::RuleFailed,
                span,
                format!("{} is a terminal that spells no number, so it has no `val`", quote(terminal)),
            )
            .with_help(
                "give it a `%token` pattern; or, for a second occurrence of a nonterminal `E`, write `E_1`",
            ),
            Self::Circular { at, ref cycle, is_certain } => {
                let cycle = clip(&cycle.join(" needs "), 400).into_owned();
                if is_certain {
                    Diagnostic::error(Code::Circular, at, format!("the rules are circular: {cycle}"))
                        .here("on the cycle")
                } else {
                    Diagnostic::warning(Code::Circular, at, format!("the rules may be circular: {cycle}"))
                        .with_help("deciding this would take too long; `grammar eval` decides for each tree")
                }
            }
        }
    }
}

/// What a terminal has for the textbooks' `digit.lexval` or `id.lexeme`.
fn token_attribute_meant(reference: &str) -> Option<&'static str> {
    match reference.rsplit('.').next()? {
        "lexval" | "value" => Some("val"),
        "lexeme" | "name" => Some("text"),
        _ => None,
    }
}
