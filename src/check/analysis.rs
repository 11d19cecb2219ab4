//! What the parser and the checker find in a text, taken just as it is written.

use std::sync::{Arc, OnceLock};

use super::undeclared::{self, Basis, StatementIndex, Undeclared, UndeclaredNames};
use super::unknown_names::Declarations;
use super::warnings::{CheckWarning, warnings};
use super::wording::Wording;
use super::{CheckError, Decorations, check};
use crate::syntax::tree::{Conventions, Ident, Scalar, Tree};
use crate::syntax::{Mode, ParseOptions, SyntaxError};
use calc_lr_base::diagnostic::{Code, Explanation};
use calc_lr_base::source::{Patch, Source, Span};

#[derive(Debug)]
pub(crate) enum ProgramError {
    Syntax(SyntaxError),
    Check(CheckError),
}

impl ProgramError {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::Syntax(error) => error.span(),
            Self::Check(error) => error.span,
        }
    }

    pub(crate) fn code(&self) -> Code {
        match self {
            Self::Syntax(error) => error.code(),
            Self::Check(error) => error.code(),
        }
    }

    pub(crate) fn is_unexpected(&self) -> bool {
        matches!(self, Self::Syntax(error) if error.is_unexpected())
    }
}

#[derive(Debug)]
pub(crate) struct Analysis {
    pub(crate) source: Source,
    pub(crate) options: ParseOptions,
    pub(crate) tree: Arc<Tree>,
    pub(crate) decorations: Decorations,
    /// In source order.
    pub(crate) errors: Vec<ProgramError>,
    declarations: OnceLock<Declarations>,
}

impl Analysis {
    pub(crate) fn new(source: Source, options: ParseOptions) -> Self {
        let (tree, errors) = options.parse(source.text());
        Self::check(source, options, tree, errors)
    }

    /// The analysis of `edited`, which `patch` made of this text.
    pub(crate) fn of_edited(&self, edited: Source, patch: &Patch, conventions: Conventions) -> Self {
        Self::new(edited, ParseOptions { conventions, ..self.options.after(self.source.text(), patch) })
    }

    pub(crate) fn check(
        source: Source,
        options: ParseOptions,
        mut tree: Tree,
        syntax: Vec<SyntaxError>,
    ) -> Self {
        let (mut decorations, mut errors) = check(&tree, source.text());
        if (options.is_untyped || options.mode == Mode::Prompt) && !errors.is_empty() {
            let implicit = implicit_variables(&tree, &decorations, &errors, options.is_untyped);
            let first = tree.first_new_entry;
            if let Some(entry) = tree.entries.get_mut(first) {
                entry.implicit = implicit;
                (decorations, errors) = check(&tree, source.text());
            }
        }
        let mut errors: Vec<ProgramError> = syntax
            .into_iter()
            .map(ProgramError::Syntax)
            .chain(errors.into_iter().map(ProgramError::Check))
            .collect();
        errors.sort_by_key(|error| error.span().start());
        Self { source, options, tree: Arc::new(tree), decorations, errors, declarations: OnceLock::new() }
    }

    pub(crate) fn syntax_error_count(&self) -> usize {
        self.errors.iter().filter(|error| matches!(error, ProgramError::Syntax(_))).count()
    }

    pub(crate) fn warnings(&self) -> Vec<CheckWarning> {
        let mut found = warnings(self.source.text(), &self.tree, &self.decorations);
        found.retain(|warning| warning.span.start() >= self.options.start);
        found
    }

    pub(crate) fn explain(&self, error: &ProgramError) -> Explanation {
        match error {
            ProgramError::Syntax(error) => error.explain(&self.source),
            ProgramError::Check(error) => {
                let wording =
                    Wording { source: &self.source, tree: &self.tree, decorations: &self.decorations, error };
                wording.explain(|| self.declarations())
            }
        }
    }

    /// Finding these parses the text again, so it waits until an undeclared name is explained.
    fn declarations(&self) -> &Declarations {
        self.declarations.get_or_init(|| {
            let (tree, names) = undeclared_names(self.source.text(), &self.options);
            Declarations::new(&tree, names)
        })
    }
}

/// The names that need no declaration: any under `--untyped`, and at the prompt those that are assigned first.
fn implicit_variables(
    tree: &Tree,
    decorations: &Decorations,
    errors: &[CheckError],
    is_untyped: bool,
) -> Vec<(Ident, Scalar)> {
    let names = undeclared::find(tree, decorations, errors, Basis::FirstValue);
    let top_level = StatementIndex::new(tree, tree.new_statements());
    let is_implicit = |name: &&Undeclared| {
        name.can_be_implicit() && (is_untyped || name.is_assigned_first(tree, &top_level))
    };
    names.values().filter(is_implicit).map(|name| (name.name, name.scalar)).collect()
}

/// The variables that `text` does not declare. A statement with `=` for `:=` counts too.
pub(crate) fn undeclared_names(text: &str, options: &ParseOptions) -> (Tree, UndeclaredNames) {
    let (tree, _) = ParseOptions { is_untyped: true, ..options.clone() }.parse(text);
    let (decorations, errors) = check(&tree, text);
    let names = undeclared::find(&tree, &decorations, &errors, Basis::AllValues);
    (tree, names)
}
