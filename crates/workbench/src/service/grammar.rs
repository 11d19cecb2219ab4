//! Reads a grammar for the services, and keeps the analyses that their results borrow.

use std::cell::OnceCell;
use std::sync::Arc;

use calc_lr_base::diagnostic::Code;
use calc_lr_base::source::Source;
use calc_lr_base::text::closest;

use super::answer::{Answer, Diagnostics, Messages, ServiceError};
use super::usage::UsageError;
use crate::analysis::{Analysis, Augmented};
use crate::attribute::{Attribution, Schedule};
use crate::limits::TooLarge;
use crate::model::error::GrammarError;
use crate::model::grammar::{self as model, Notation};
use crate::model::method::Method;
use crate::parse::Parser;
use crate::read::{Definition, Options, read_leniently};
use crate::tokens::scanner::Scanner;

/// A grammar that was read without an error.
pub struct Grammar<'a> {
    pub(super) source: &'a Source,
    pub(super) definition: Arc<Definition>,
    /// The start symbol that was asked for, or else all the grammar's own.
    pub(super) starts: Vec<String>,
    pub(super) has_chosen_start: bool,
    augmented: Cached<Augmented>,
    bottom_up_analysis: Cached<Analysis>,
    top_down_analysis: Cached<Analysis>,
}

/// Made from the first start symbol, when a service first needs it.
type Cached<T> = OnceCell<Result<T, TooLarge>>;

/// With no `start`, a service uses the grammar's first start symbol, and `compare` uses each.
pub fn load<'a>(source: &'a Source, options: &Options, start: Option<&str>) -> Answer<'a, Grammar<'a>> {
    Answer::of(|messages| {
        let read = read_leniently(source, options);
        messages.add(source, read.warnings);
        let definition = read.definition.map_err(|errors| Diagnostics { source, list: errors })?;
        let starts = choose_starts(&definition, start)?;
        Ok(Grammar {
            has_chosen_start: start.is_some(),
            ..Grammar::new(source, Arc::new(definition), starts)
        })
    })
}

pub(super) fn choose_starts(definition: &Definition, start: Option<&str>) -> Result<Vec<String>, UsageError> {
    let Some(name) = start else { return Ok(definition.starts()) };
    let grammar = &definition.bottom_up;
    if grammar.find(name).is_some() {
        return Ok(vec![name.to_owned()]);
    }
    let closest = closest(name, grammar.nonterminals.iter().map(|nonterminal| nonterminal.name.as_str()));
    Err(UsageError::UnknownStart { name: name.to_owned(), closest: closest.map(str::to_owned) })
}

impl<'a> Grammar<'a> {
    pub(crate) fn new(source: &'a Source, definition: Arc<Definition>, starts: Vec<String>) -> Self {
        Self {
            source,
            definition,
            starts,
            has_chosen_start: false,
            augmented: OnceCell::new(),
            bottom_up_analysis: OnceCell::new(),
            top_down_analysis: OnceCell::new(),
        }
    }

    /// Whether input must be read with [`Source::verbatim`], since a compiled LALRPOP parser would see its
    /// carriage returns.
    pub fn keeps_line_ends(&self) -> bool {
        self.definition.bottom_up.notation == Notation::Lalrpop
    }

    pub(super) fn start(&self) -> &str {
        &self.starts[0]
    }

    /// The same grammar, from another of its nonterminals.
    pub(super) fn starting_at(&self, start: &str) -> Self {
        Self::new(self.source, Arc::clone(&self.definition), vec![start.to_owned()])
    }

    /// The form for an LL parser, without the cost of an automaton.
    pub(super) fn top_down(&self) -> Result<Augmented, Diagnostics<'a>> {
        let form = self.definition.top_down();
        Augmented::new(form, form.start_named(self.start())).map_err(|limit| self.refuse(limit))
    }

    /// The form for an LR parser, without the cost of its automaton.
    pub(super) fn bottom_up(&self) -> Result<&Augmented, Diagnostics<'a>> {
        let form = &self.definition.bottom_up;
        let augmented = self.augmented.get_or_init(|| Augmented::new(form, form.start_named(self.start())));
        augmented.as_ref().map_err(|&limit| self.refuse(limit))
    }

    pub(super) fn analysis(&self, method: Method) -> Result<&Analysis, Diagnostics<'a>> {
        let cached = if method == Method::Ll1 { &self.top_down_analysis } else { &self.bottom_up_analysis };
        let form = self.definition.form(method);
        let analysis = cached.get_or_init(|| Analysis::new(form, form.start_named(self.start())));
        analysis.as_ref().map_err(|&limit| self.refuse(limit))
    }

    /// With no `method`, it is a Yacc file's own, or else the default for this grammar.
    pub(crate) fn parser(&self, method: Option<Method>) -> Result<Parser<'_>, Diagnostics<'a>> {
        let analysis = self.analysis(method.unwrap_or(Method::Lalr1))?;
        let method = match method.or(self.definition.own_method()) {
            Some(method) => method,
            None => Parser::default_method(analysis).map_err(|limit| self.refuse(limit))?,
        };
        Ok(Parser::new(analysis, method))
    }

    /// [`Self::parser`], with a warning if its table has conflicts.
    pub(super) fn checked_parser(
        &self,
        method: Option<Method>,
        messages: &mut Messages<'a>,
    ) -> Result<Parser<'_>, Diagnostics<'a>> {
        let parser = self.parser(method)?;
        messages.add(self.source, parser.warning(&self.definition).map_err(|limit| self.refuse(limit))?);
        Ok(parser)
    }

    pub(super) fn scanner<'g>(&self, form: &'g model::Grammar) -> Result<Scanner<'g>, Diagnostics<'a>> {
        Scanner::new(form).map_err(|error| self.refuse(error))
    }

    /// The rules of an `.ag` file. `user` is the command or option that needs them.
    pub(super) fn attribution(
        &self,
        user: &'static str,
        messages: &mut Messages<'a>,
    ) -> Result<Attribution<'_>, ServiceError<'a>> {
        let form = &self.definition.bottom_up;
        if form.notation != Notation::Attributed {
            return Err(UsageError::NoAttributes(user).into());
        }
        let attribution = Attribution::new(&self.definition, self.source, form.start_named(self.start()))
            .map_err(|errors| Diagnostics { source: self.source, list: errors })?;
        // A rule that is bound to fail says so itself, if it runs.
        let warnings = attribution.warnings.iter().filter(|warning| warning.code() != Code::RuleFailed);
        messages.add(self.source, warnings.cloned());
        Ok(attribution)
    }

    pub(super) fn schedule<'r>(&self, rules: &'r Attribution) -> Result<Schedule<'r>, Diagnostics<'a>> {
        Schedule::new(rules, self.source).map_err(|error| Diagnostics::one(self.source, error))
    }

    pub(super) fn refuse(&self, error: impl Into<GrammarError>) -> Diagnostics<'a> {
        Diagnostics::one(self.source, error.into().diagnostic(self.source))
    }
}
