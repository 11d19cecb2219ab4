//! What the parser and the checker find in a text, taken just as it is written.

use std::sync::{Arc, OnceLock};

use crate::check::{
    self, Basis, CheckError, Declarations, Decorations, Suspicion, TopLevel, UndeclaredNames, Wording,
};
use crate::syntax::tree::{Conventions, Tree};
use crate::syntax::{Mode, Reading, SyntaxError};
use calc_lr_base::diagnostic::{Code, Explanation};
use calc_lr_base::source::{Patch, Source, Span};

#[derive(Debug)]
pub(crate) enum Error {
    Syntax(SyntaxError),
    Check(CheckError),
}

impl Error {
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

    fn is_syntax(&self) -> bool {
        matches!(self, Self::Syntax(_))
    }
}

#[derive(Debug)]
pub(crate) struct Findings {
    pub(crate) source: Source,
    pub(crate) reading: Reading,
    pub(crate) tree: Arc<Tree>,
    pub(crate) decorations: Decorations,
    /// In source order.
    pub(crate) errors: Vec<Error>,
    declarations: OnceLock<Declarations>,
}

impl Findings {
    pub(crate) fn new(source: Source, reading: Reading) -> Self {
        let (tree, errors) = reading.parse(source.text());
        Self::check(source, reading, tree, errors)
    }

    /// Those of the text with `patch` made. `None` if it has grown too large.
    pub(crate) fn patched(&self, patch: &Patch, conventions: Conventions) -> Option<Self> {
        let reading = Reading { conventions, ..self.reading.after(self.source.text(), patch) };
        Some(Self::new(self.source.patched(patch).ok()?, reading))
    }

    pub(crate) fn check(source: Source, reading: Reading, mut tree: Tree, syntax: Vec<SyntaxError>) -> Self {
        let (mut decorations, mut errors) = check::check(&tree, source.text());
        if (reading.is_untyped || reading.mode == Mode::Prompt) && !errors.is_empty() {
            let names = check::undeclared_names(&tree, &decorations, errors.iter(), Basis::FirstValue);
            let top_level = TopLevel::new(&tree, tree.new_statements());
            let implicit = (names.values())
                .filter(|name| name.can_be_implicit())
                .filter(|name| reading.is_untyped || name.is_assigned_first(&tree, &top_level))
                .map(|name| (name.name, name.scalar))
                .collect();
            let first = tree.first_new_entry;
            if let Some(entry) = tree.entries.get_mut(first) {
                entry.implicit = implicit;
                (decorations, errors) = check::check(&tree, source.text());
            }
        }
        let mut errors: Vec<Error> =
            syntax.into_iter().map(Error::Syntax).chain(errors.into_iter().map(Error::Check)).collect();
        errors.sort_by_key(|error| error.span().start());
        Self { source, reading, tree: Arc::new(tree), decorations, errors, declarations: OnceLock::new() }
    }

    pub(crate) fn syntax_error_count(&self) -> usize {
        self.errors.iter().filter(|error| error.is_syntax()).count()
    }

    pub(crate) fn suspicions(&self) -> Vec<Suspicion> {
        let mut found = check::suspicions(self.source.text(), &self.tree, &self.decorations);
        found.retain(|suspicion| suspicion.span.start() >= self.reading.start);
        found
    }

    pub(crate) fn explain(&self, error: &Error) -> Explanation {
        match error {
            Error::Syntax(error) => error.explain(&self.source),
            Error::Check(error) => {
                let wording =
                    Wording { source: &self.source, tree: &self.tree, decorations: &self.decorations, error };
                wording.explain(|| {
                    self.declarations.get_or_init(|| {
                        let (tree, names) = undeclared_names(self.source.text(), &self.reading);
                        Declarations::new(&tree, names)
                    })
                })
            }
        }
    }
}

/// The variables that `text` does not declare. A statement with `=` for `:=` counts too.
pub(crate) fn undeclared_names(text: &str, reading: &Reading) -> (Tree, UndeclaredNames) {
    let (tree, _) = Reading { is_untyped: true, ..reading.clone() }.parse(text);
    let (decorations, errors) = check::check(&tree, text);
    let names = check::undeclared_names(&tree, &decorations, errors.iter(), Basis::AllValues);
    (tree, names)
}
