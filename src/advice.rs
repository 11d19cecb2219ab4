//! A diagnostic with the edits that might mend it. None is shown before `mending` has tried it.

use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::source::{Edit, Patch, Span};

pub(crate) struct Advice {
    pub(crate) diagnostic: Diagnostic,
    /// The likeliest first.
    pub(crate) proposals: Vec<Proposal>,
    /// The help to give if no proposal holds.
    pub(crate) otherwise: Option<String>,
}

pub(crate) struct Proposal {
    pub(crate) title: String,
    pub(crate) patch: Patch,
    /// It chooses nothing for the writer, so it may complete another fix that uncovers its error.
    pub(crate) is_routine: bool,
}

impl From<Diagnostic> for Advice {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, proposals: Vec::new(), otherwise: None }
    }
}

impl Advice {
    pub(crate) fn propose(mut self, title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        let patch = Patch::new(edits.into()).filter(|patch| !patch.is_empty());
        self.proposals.extend(patch.map(|patch| Proposal { title: title.into(), patch, is_routine: false }));
        self
    }

    pub(crate) fn propose_routine(self, title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> Self {
        let known = self.proposals.len();
        let mut advice = self.propose(title, edits);
        advice.proposals[known..].iter_mut().for_each(|proposal| proposal.is_routine = true);
        advice
    }

    /// Proposes `text` in the place of `span`.
    pub(crate) fn respell(self, span: Span, text: &str) -> Self {
        self.propose(format!("use `{}` here", text.trim()), [Edit::replace(span, text)])
    }

    pub(crate) fn or_else(self, help: impl Into<String>) -> Self {
        Self { otherwise: Some(help.into()), ..self }
    }

    /// The diagnostic with no fix.
    pub(crate) fn in_words(self) -> Diagnostic {
        self.diagnostic.with_some_help(self.otherwise)
    }
}
