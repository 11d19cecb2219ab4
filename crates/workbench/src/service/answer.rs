//! What every service returns.

use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::source::Source;

use super::usage::UsageError;

#[must_use]
pub struct Answer<'a, T> {
    /// To be shown before the result, whether or not there is one.
    pub messages: Vec<Message<'a>>,
    pub result: Result<T, ServiceError<'a>>,
}

pub enum Message<'a> {
    Diagnostics(Diagnostics<'a>),
    /// A comparison leaves out these start symbols of a grammar.
    NotCompared {
        source: &'a Source,
        starts: Vec<&'a str>,
    },
}

/// Diagnostics, with the text that they are about.
pub struct Diagnostics<'a> {
    pub source: &'a Source,
    pub list: Vec<Diagnostic>,
}

/// Why a service has no result.
pub enum ServiceError<'a> {
    /// The grammar or the input has errors, or passes a limit.
    Refused(Diagnostics<'a>),
    Usage(UsageError),
}

/// The messages of an answer that is being made.
#[derive(Default)]
pub(super) struct Messages<'a>(pub(super) Vec<Message<'a>>);

impl<'a> Messages<'a> {
    pub(super) fn add(&mut self, source: &'a Source, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        let list = Vec::from_iter(diagnostics);
        if !list.is_empty() {
            self.0.push(Message::Diagnostics(Diagnostics { source, list }));
        }
    }
}

impl<'a, T> Answer<'a, T> {
    /// Keeps the messages that `work` adds, even if it then fails.
    pub(super) fn of(work: impl FnOnce(&mut Messages<'a>) -> Result<T, ServiceError<'a>>) -> Self {
        let mut messages = Messages::default();
        let result = work(&mut messages);
        Self { messages: messages.0, result }
    }
}

impl<'a> Diagnostics<'a> {
    pub(super) fn one(source: &'a Source, diagnostic: impl Into<Diagnostic>) -> Self {
        Self { source, list: vec![diagnostic.into()] }
    }
}

impl<'a> From<Diagnostics<'a>> for ServiceError<'a> {
    fn from(errors: Diagnostics<'a>) -> Self {
        Self::Refused(errors)
    }
}

impl From<UsageError> for ServiceError<'_> {
    fn from(error: UsageError) -> Self {
        Self::Usage(error)
    }
}
