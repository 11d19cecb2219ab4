//! All that reading can find wrong with a grammar.

use std::mem::{Discriminant, discriminant};

use calc_lr_base::diagnostic::{Explanation, Severity};
use calc_lr_base::source::{Source, Span};

use super::lalrpop::LalrpopProblem;
use super::warning::ReadWarning;
use crate::model::error::GrammarError;
use crate::syntax::SyntaxProblem;
use crate::tokens::problem::TokenProblem;
use crate::trials::Problem;

#[derive(Clone, Debug)]
pub(crate) enum ReadProblem {
    Syntax(SyntaxProblem),
    Grammar(GrammarError),
    Lalrpop(LalrpopProblem),
    Token(TokenProblem),
    Warning(ReadWarning),
    /// An error for the generator, which a lenient reading only warns of.
    Tolerated(Box<ReadProblem>),
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Syntax(Discriminant<SyntaxProblem>),
    Grammar(Discriminant<GrammarError>),
    Lalrpop(Discriminant<LalrpopProblem>),
    Token(<TokenProblem as Problem>::Kind),
    Warning(Discriminant<ReadWarning>),
}

impl From<SyntaxProblem> for ReadProblem {
    fn from(problem: SyntaxProblem) -> Self {
        Self::Syntax(problem)
    }
}

impl From<GrammarError> for ReadProblem {
    fn from(error: GrammarError) -> Self {
        Self::Grammar(error)
    }
}

impl From<LalrpopProblem> for ReadProblem {
    fn from(problem: LalrpopProblem) -> Self {
        Self::Lalrpop(problem)
    }
}

impl From<ReadWarning> for ReadProblem {
    fn from(warning: ReadWarning) -> Self {
        Self::Warning(warning)
    }
}

impl ReadProblem {
    pub(crate) fn is_error(&self) -> bool {
        match self {
            Self::Syntax(problem) => problem.is_error(),
            Self::Lalrpop(problem) => problem.is_error(),
            Self::Grammar(_) | Self::Token(_) => true,
            Self::Warning(_) | Self::Tolerated(_) => false,
        }
    }

    /// LALRPOP takes the file, but not as its author would expect.
    pub(crate) fn is_trap(&self) -> bool {
        matches!(self, Self::Lalrpop(problem) if !problem.is_error())
    }

    pub(super) fn is_limit(&self) -> bool {
        matches!(self, Self::Syntax(SyntaxProblem::TooLarge(_)) | Self::Grammar(GrammarError::TooLarge(_)))
    }

    /// Makes a warning of an error that leaves no doubt about the grammar.
    pub(super) fn tolerated(self, source: &Source) -> Self {
        let is_clear = match &self {
            Self::Syntax(problem) => problem.leaves_grammar_clear(source),
            Self::Grammar(error) => error.leaves_grammar_clear(),
            Self::Lalrpop(problem) => problem.leaves_grammar_clear(source),
            Self::Token(_) | Self::Warning(_) | Self::Tolerated(_) => false,
        };
        if is_clear && self.is_error() { Self::Tolerated(Box::new(self)) } else { self }
    }
}

impl Problem for ReadProblem {
    type Kind = Kind;

    fn kind(&self) -> Kind {
        match self {
            Self::Syntax(problem) => Kind::Syntax(discriminant(problem)),
            Self::Grammar(error) => Kind::Grammar(discriminant(error)),
            Self::Lalrpop(problem) => Kind::Lalrpop(discriminant(problem)),
            Self::Token(problem) => Kind::Token(problem.kind()),
            Self::Warning(warning) => Kind::Warning(discriminant(warning)),
            Self::Tolerated(problem) => problem.kind(),
        }
    }

    fn span(&self) -> Span {
        match self {
            Self::Syntax(problem) => problem.span(),
            Self::Grammar(error) => error.span(),
            Self::Lalrpop(problem) => problem.span(),
            Self::Token(problem) => problem.span(),
            Self::Warning(warning) => warning.span(),
            Self::Tolerated(problem) => problem.span(),
        }
    }

    fn is_serious(&self) -> bool {
        self.is_error() || matches!(self, Self::Tolerated(_))
    }

    fn explain(&self, source: &Source) -> Explanation {
        match self {
            Self::Syntax(problem) => problem.explain(source),
            Self::Grammar(error) => error.explain(source),
            Self::Lalrpop(problem) => problem.explain(source),
            Self::Token(problem) => problem.explain(source),
            Self::Warning(warning) => warning.diagnostic(source).into(),
            Self::Tolerated(problem) => {
                let explanation = problem.explain(source);
                let warning = explanation.diagnostic.with_severity(Severity::Warning);
                let help = "LALRPOP refuses this, but the grammar is clear, so it is read all the same";
                Explanation { diagnostic: warning.with_help(help), ..explanation }
            }
        }
    }
}
