//! Parses input with a table built at run time. There is no recovery.

mod bottom_up;
mod top_down;

use crate::analysis::classes::Analysis;
use crate::analysis::forest::{Forest, NodeId};
use crate::analysis::lr::StateId;
use crate::analysis::sets::Rooted;
use crate::analysis::table::Table;
use crate::model::grammar::{ProdId, TermId};
use crate::model::limits::TooLarge;
use crate::model::method::Method;
use crate::tokens::scanner::Token;
use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{join_words, quote};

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
pub enum Refusal {
    /// Exactly these could have come instead of the token.
    Unexpected(Token, Vec<TermId>),
    /// With its conflicts settled, the parser would never get past the token.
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
    pub refusal: Option<Refusal>,
}

pub struct Parser<'a> {
    pub table: Table<'a>,
}

impl<'a> Parser<'a> {
    /// A small grammar's canonical states are all made, so they get the numbers that `table` shows.
    pub fn new(analysis: &'a Analysis, method: Method) -> Self {
        const SMALL: usize = 400;
        let complete =
            (analysis.lr0.states.len() <= SMALL).then(|| Table::complete(analysis, method).ok()).flatten();
        Self { table: complete.unwrap_or_else(|| Table::new(analysis, method)) }
    }

    /// LALR(1), unless only its merging of states makes conflicts.
    pub fn default_method(analysis: &Analysis) -> Result<Method, TooLarge> {
        Ok(if !analysis.is_in(Method::Lalr1)? && analysis.is_in(Method::Lr1)? {
            Method::Lr1
        } else {
            Method::Lalr1
        })
    }

    pub fn grammar(&self) -> &'a Rooted {
        &self.table.analysis.grammar
    }

    /// The warning for a table that has conflicts.
    pub fn warning(&self) -> Result<Option<Diagnostic>, TooLarge> {
        let method = self.table.method;
        let is_clean = self.table.analysis.is_in(method)?;
        let how = match method {
            Method::Ll1 => "the earlier alternative is taken",
            _ => "as in yacc, a shift wins, and then the earlier alternative",
        };
        let warning = Diagnostic::warning(
            Code::Conflict,
            self.grammar().span(),
            format!("the {method} table has conflicts; {how}"),
        );
        Ok((!is_clean).then(|| {
            warning
                .here("from this start")
                .with_help(format!("`calc-lr grammar check --method {}` explains them", method.key()))
        }))
    }

    pub fn parse(&mut self, tokens: Vec<Token>) -> Result<Run, TooLarge> {
        let mut run =
            Run { tokens, steps: Vec::new(), forest: Forest::default(), roots: Vec::new(), refusal: None };
        match self.table.method {
            Method::Ll1 => top_down::parse(self.grammar(), &mut run)?,
            _ => bottom_up::parse(&mut self.table, &mut run)?,
        }
        run.steps.push(if run.refusal.is_none() { Step::Accept } else { Step::Error });
        Ok(run)
    }
}

/// How many moves a sound table could make without taking a token, from a stack of this depth.
fn patience(grammar: &Rooted, depth: usize) -> usize {
    (depth + 8).saturating_mul(grammar.nonterminals.len()) + 200
}

/// The terminals that input can hold.
fn typable(grammar: &Rooted) -> impl Iterator<Item = TermId> + '_ {
    grammar.terminals.indices().filter(|&term| Some(term) != grammar.recovery)
}

impl Refusal {
    pub fn diagnostic(&self, grammar: &Rooted, input: &Source, tokens: &[Token]) -> Diagnostic {
        let (Self::Unexpected(token, _) | Self::Endless(token)) = self;
        let is_end = token.terminal == Some(grammar.end());
        let span = if is_end {
            tokens.iter().nth_back(1).map_or(Span::default(), |last| last.span)
        } else {
            token.span
        };
        let found = if is_end { "the end of input".into() } else { quote(input.slice(span)) };
        let Self::Unexpected(_, expected) = self else {
            return Diagnostic::error(
                Code::Conflict,
                span,
                format!("with its conflicts settled, the parser loops before {found}"),
            );
        };
        let wanted = match &expected.iter().map(|&term| grammar.term_words(term)).collect::<Vec<String>>()[..]
        {
            [] => "nothing that a sentence could hold".into(),
            words => join_words(words, "or"),
        };
        let label = match token.terminal {
            None => "not a token of the grammar",
            _ if is_end => "the input stops here",
            _ => "unexpected",
        };
        Diagnostic::error(Code::Syntax, span, format!("expected {wanted}, found {found}")).here(label)
    }
}
