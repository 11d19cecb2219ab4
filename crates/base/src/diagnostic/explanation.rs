//! A diagnostic with the edits that might fix it. None is shown before it was tried.

use super::message::Diagnostic;
use crate::source::{Edit, Patch, Span};

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Explanation {
    pub diagnostic: Diagnostic,
    /// The likeliest first.
    pub proposals: Vec<Proposal>,
    /// The help to give if no proposal holds.
    pub otherwise: Option<String>,
}

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Proposal {
    pub title: String,
    pub patch: Patch,
    /// It makes no choice for the writer, so it may be added to another fix that uncovers its error.
    pub is_routine: bool,
}

impl Proposal {
    /// `None` if the edits overlap, or change nothing.
    pub fn new(title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Option<Self> {
        let patch = Patch::new(edits.into()).filter(|patch| !patch.is_empty())?;
        Some(Self { title: title.into(), patch, is_routine: false })
    }
}

impl From<Diagnostic> for Explanation {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, proposals: Vec::new(), otherwise: None }
    }
}

#[doc(hidden)]
impl Explanation {
    pub fn propose(mut self, title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        self.proposals.extend(Proposal::new(title, edits));
        self
    }

    pub fn propose_routine(mut self, title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        let proposal = Proposal::new(title, edits);
        self.proposals.extend(proposal.map(|proposal| Proposal { is_routine: true, ..proposal }));
        self
    }

    /// Proposes `text` in the place of `span`.
    pub fn respell(self, span: Span, text: &str) -> Self {
        self.propose(format!("use `{}` here", text.trim()), [Edit::replace(span, text)])
    }

    pub fn or_else(self, help: impl Into<String>) -> Self {
        Self { otherwise: Some(help.into()), ..self }
    }

    /// The diagnostic with no fix.
    pub fn in_words(self) -> Diagnostic {
        self.diagnostic.with_some_help(self.otherwise)
    }
}
