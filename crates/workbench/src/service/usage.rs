//! Options that do not fit the grammar, or each other.

use std::fmt;

use calc_lr_base::text::{join_words, quote};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UsageError {
    UnknownStart {
        name: String,
        closest: Option<String>,
    },
    UnknownRule {
        name: String,
        closest: Option<String>,
    },
    UnknownRuleToInline(String),
    UnknownAttribute {
        name: String,
        start: String,
        known: Vec<String>,
    },
    UnknownState {
        state: usize,
        last: usize,
    },
    /// LL(1) was asked for its states.
    NoStates,
    /// With the command or option that needs attributes.
    NoAttributes(&'static str),
    /// An LR trace was asked of rules that cannot run during reductions.
    NoValueStack,
    /// With the view that was asked for in another format.
    OnlyTextAndJson(&'static str),
    GraphAsSexp,
}

impl fmt::Display for UsageError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownStart { name, closest } => {
                write!(out, "the grammar has no rule {} to start from{}", quote(name), suggestion(closest))
            }
            Self::UnknownRule { name, closest } => {
                write!(out, "the grammar has no rule {}{}", quote(name), suggestion(closest))
            }
            Self::UnknownRuleToInline(name) => {
                write!(out, "the grammar has no rule {} to inline", quote(name))
            }
            Self::UnknownAttribute { name, start, known } => {
                let known: Vec<String> = known.iter().map(|name| quote(name)).collect();
                let known = if known.is_empty() { "none".into() } else { join_words(&known, "and") };
                write!(out, "{} has no attribute {}; it has {known}", quote(start), quote(name))
            }
            Self::UnknownState { state, last } => {
                write!(out, "there is no state {state}; the last is {last}")
            }
            Self::NoStates => {
                write!(out, "an LL(1) parser has no states; `grammar table --method ll1` shows its table")
            }
            Self::NoAttributes(user) => write!(out, "{user} needs an attribute grammar: an `.ag` file"),
            Self::NoValueStack => write!(
                out,
                "an LR parser cannot run these rules as it reduces: it can only copy what is inherited, and act \
                 at the end of a body; `--view flow` takes any rules; once each inherited one stands before its \
                 symbol, `grammar transform --markers` or `--method ll1` may help"
            ),
            Self::OnlyTextAndJson(view) => write!(out, "{view} has only the formats `text` and `json`"),
            Self::GraphAsSexp => write!(out, "a graph has no format `sexp`"),
        }
    }
}

fn suggestion(closest: &Option<String>) -> String {
    closest.as_ref().map(|name| format!("; did you mean {}?", quote(name))).unwrap_or_default()
}
