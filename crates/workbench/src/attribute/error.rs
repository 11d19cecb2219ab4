//! Why an evaluation stops, and how that reads.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Span;
use calc_lr_base::text::{excerpt, quote};

use super::problem::NUMBER_AS_TEXT;
use crate::limits::Limit;
use crate::syntax::blocks::ast::Operator;

const MAX_CYCLE_SHOWN: usize = 12;

/// It has a place in the grammar and one in the input, and so a diagnostic for each.
pub struct EvaluationError {
    pub(super) rule: Span,
    pub(super) input: Span,
    pub(super) kind: ErrorKind,
}

pub(super) enum ErrorKind {
    Rule {
        error: RuleError,
        production: String,
    },
    /// Attributes that each need the next, and the last the first.
    Circular(Vec<String>),
}

/// Each `&str` describes a kind of value.
pub(super) enum RuleError {
    Operands(Operator, Vec<&'static str>),
    NotABoolean(&'static str),
    KeyNotAString(&'static str),
    DivisionByZero,
    NotFinite,
    NoSuchElement(String),
    NotANumber(String),
    TooLarge(Limit),
}

impl EvaluationError {
    pub fn in_grammar(&self) -> Diagnostic {
        match &self.kind {
            ErrorKind::Rule { error, .. } => Diagnostic::error(error.code(), self.rule, error.words())
                .here("in this rule")
                .with_some_help(error.help()),
            ErrorKind::Circular(cycle) => {
                let shown = cycle[..cycle.len().min(MAX_CYCLE_SHOWN)].join(" needs ");
                let rest = if cycle.len() > MAX_CYCLE_SHOWN { " needs …" } else { "" };
                let message =
                    format!("the rules are circular for this input: {shown}{rest} needs {}", cycle[0]);
                Diagnostic::error(Code::Circular, self.rule, message).here("on the cycle")
            }
        }
    }

    pub fn in_input(&self) -> Diagnostic {
        match &self.kind {
            ErrorKind::Rule { error, production } => {
                Diagnostic::error(error.code(), self.input, format!("the rule failed on this `{production}`"))
                    .here(error.words())
            }
            ErrorKind::Circular(cycle) => {
                Diagnostic::error(Code::Circular, self.input, format!("{} needs itself here", cycle[0]))
            }
        }
    }
}

impl RuleError {
    fn code(&self) -> Code {
        if let Self::TooLarge(_) = self { Code::Limit } else { Code::RuleFailed }
    }

    fn help(&self) -> Option<String> {
        matches!(self, Self::Operands(Operator::Add, kinds) if kinds.contains(&"a string"))
            .then(|| NUMBER_AS_TEXT.to_owned())
    }

    fn words(&self) -> String {
        match self {
            Self::Operands(operator, kinds) => operator.wrong_operands(kinds),
            Self::NotABoolean(kind) => format!("a condition must be a boolean, but this is {kind}"),
            Self::KeyNotAString(kind) => format!("a key must be a string, but this is {kind}"),
            Self::DivisionByZero => "division by zero".into(),
            Self::NotFinite => "the result is not a finite number".into(),
            Self::NoSuchElement(index) => format!("there is nothing at {}", quote(index)),
            Self::NotANumber(text) => {
                format!("the token `{}` spells no number, so it has no `val`", excerpt(text))
            }
            Self::TooLarge(limit) => limit.words(),
        }
    }
}
