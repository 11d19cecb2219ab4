//! One parse as data: its steps, its tree, and why it stopped.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{join_words, quote};

use crate::analysis::{Augmented, Forest, NodeId, StateId};
use crate::model::grammar::{ProdId, TermId};
use crate::tokens::explanation::Misreading;
use crate::tokens::scanner::{Scanner, Token};

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Shift(StateId),
    /// With the state that GOTO gives.
    Reduce(ProdId, StateId),
    Predict(ProdId),
    Match,
    Accept,
    Error,
}

#[derive(Clone, Debug)]
pub enum InputError {
    /// Exactly these could have come instead of the token.
    Unexpected(Token, Vec<TermId>),
    /// With the default action in each conflict, the parser would never get past the token.
    Endless(Token),
}

/// One parse, as far as it got.
pub struct Run {
    pub tokens: Vec<Token>,
    pub steps: Vec<Step>,
    /// Bottom-up, each shift and reduction makes the next node.
    pub forest: Forest,
    /// One if the input was accepted; otherwise what was built.
    pub(crate) roots: Vec<NodeId>,
    pub error: Option<InputError>,
}

/// How many moves a parser may make without taking a token, from a stack of this depth, before it is
/// taken to be looping. Each move may need a tree of empty rules.
pub(super) fn max_moves(grammar: &Augmented, depth: usize) -> usize {
    const MAX_FOR_EMPTY_RULES: usize = 10_000_000;
    let moves = (depth + 8).saturating_mul(grammar.nonterminals.len());
    let for_empty_rules = moves.saturating_mul(grammar.shortest.largest_empty_tree.saturating_sub(1));
    moves + for_empty_rules.min(MAX_FOR_EMPTY_RULES) + 200
}

/// The terminals that input can hold.
pub(super) fn input_terminals(grammar: &Augmented) -> impl Iterator<Item = TermId> + '_ {
    grammar.terminals.indices().filter(|&term| Some(term) != grammar.recovery)
}

impl InputError {
    /// `scanner` made `tokens` of `input`.
    pub fn diagnostic(
        &self,
        grammar: &Augmented,
        input: &Source,
        tokens: &[Token],
        scanner: &mut Scanner,
    ) -> Diagnostic {
        let (Self::Unexpected(token, _) | Self::Endless(token)) = self;
        let is_end = token.terminal == Some(grammar.end());
        let last = tokens.iter().nth_back(1);
        let span = if is_end { last.map_or(Span::default(), |last| last.span) } else { token.span };
        let found = if is_end { "the end of input".into() } else { quote(input.slice(span)) };
        let Self::Unexpected(_, expected) = self else {
            return Diagnostic::error(
                Code::Conflict,
                span,
                format!("with its conflicts settled, the parser loops before {found}"),
            );
        };
        let names: Vec<String> = expected.iter().map(|&term| grammar.term_words(term)).collect();
        let wanted = if names.is_empty() {
            "nothing that a sentence could hold".into()
        } else {
            join_words(&names, "or")
        };
        let label = match token.terminal {
            None => "not a token of the grammar",
            _ if is_end => "the input stops here",
            _ => "unexpected",
        };
        let error =
            |found: &str| Diagnostic::error(Code::Syntax, span, format!("expected {wanted}, found {found}"));
        // An expected token may have lost to another since the end of the token before.
        let before = if is_end && last.is_some() {
            last
        } else {
            tokens.iter().rfind(|earlier| earlier.span.end() <= token.span.start())
        };
        let since = before.map_or(0, |before| before.span.end());
        let until = if is_end { input.text().len() } else { token.span.start() + 1 };
        match scanner.misreading(input.text(), Span::new(since, until), expected) {
            Some(Misreading { span: place, taken_as, why, is_tie }) if place == span && !is_end => {
                error(&if is_tie { format!("{found}, {taken_as}") } else { found })
                    .here(taken_as)
                    .with_help(why)
            }
            Some(Misreading { span, taken_as, why, .. }) => {
                error(&found).here(label).with_label(span, taken_as).with_help(why)
            }
            None => error(&found).here(label),
        }
    }
}
