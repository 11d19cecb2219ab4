//! Parses input with a table built at run time. There is no recovery.

mod bottom_up;
mod every_tree;
pub(crate) mod general;
pub(crate) mod packed;
pub(crate) mod recogniser;
mod run;
mod top_down;

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Span;
pub use every_tree::every_tree;
pub use run::{InputError, Run, Step};

use crate::analysis::{Analysis, Augmented, Forest, Table};
use crate::limits::TooLarge;
use crate::model::grammar::TermId;
use crate::model::method::Method;
use crate::read::Definition;
use crate::tokens::scanner::Token;

pub struct Parser<'a> {
    pub table: Table<'a>,
}

impl<'a> Parser<'a> {
    /// A small grammar's canonical states are all made, so they get the numbers that `table` shows.
    pub fn new(analysis: &'a Analysis, method: Method) -> Self {
        const MAX_SMALL_STATES: usize = 400;
        if analysis.lr0.states.len() <= MAX_SMALL_STATES
            && let Ok(table) = Table::complete(analysis, method)
        {
            return Self { table };
        }
        Self { table: Table::new(analysis, method) }
    }

    /// LALR(1), unless only its merging of states makes conflicts.
    pub fn default_method(analysis: &Analysis) -> Result<Method, TooLarge> {
        let needs_lr1 = !analysis.is_conflict_free(Method::Lalr1)?
            && analysis.is_conflict_free(Method::Lr1).unwrap_or(false);
        Ok(if needs_lr1 { Method::Lr1 } else { Method::Lalr1 })
    }

    pub fn grammar(&self) -> &'a Augmented {
        &self.table.analysis.grammar
    }

    /// The warning for a table that has conflicts, other than those that its file expects.
    pub fn warning(&self, definition: &Definition) -> Result<Option<Diagnostic>, TooLarge> {
        let method = self.table.method;
        if definition.is_content_with(self.table.analysis, method)? {
            return Ok(None);
        }
        let how = match method {
            Method::Ll1 => "the earlier alternative is taken",
            _ => "as in yacc, a shift wins, and then the earlier alternative",
        };
        let message = format!("the {method} table has conflicts; {how}");
        let help = format!("`calc-lr grammar check --method {}` explains them", method.key());
        let warning = Diagnostic::warning(Code::Conflict, self.grammar().span(), message);
        Ok(Some(warning.here("from this start").with_help(help)))
    }

    /// If an optional line end closes the input and is refused, the input is parsed again without it.
    pub fn parse(&mut self, tokens: Vec<Token>) -> Result<Run, TooLarge> {
        let run = self.parse_exactly(tokens)?;
        let (Some(InputError::Unexpected(refused, _)), [.., last, _]) = (&run.error, &run.tokens[..]) else {
            return Ok(run);
        };
        if !last.is_optional || refused.span.end() < last.span.end() {
            return Ok(run);
        }
        self.parse_exactly(run.tokens.into_iter().filter(|token| !token.is_optional).collect())
    }

    /// Whether it takes a sentence. Precedence can leave it fewer than the grammar has.
    pub fn accepts(&mut self, sentence: &[TermId]) -> bool {
        let token = |&term| Token { terminal: Some(term), span: Span::default(), is_optional: false };
        let tokens = sentence.iter().chain([&self.grammar().end()]).map(token).collect();
        self.parse_exactly(tokens).is_ok_and(|run| run.error.is_none())
    }

    fn parse_exactly(&mut self, tokens: Vec<Token>) -> Result<Run, TooLarge> {
        let mut run =
            Run { tokens, steps: Vec::new(), forest: Forest::default(), roots: Vec::new(), error: None };
        match self.table.method {
            Method::Ll1 => top_down::parse(self.grammar(), &mut run)?,
            _ => bottom_up::parse(&mut self.table, &mut run)?,
        }
        run.steps.push(if run.error.is_none() { Step::Accept } else { Step::Error });
        Ok(run)
    }
}
