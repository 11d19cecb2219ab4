//! What a language provides for an editor.

use super::index::{Index, Symbol, SymbolId, SymbolKind};
use crate::source::{Edit, Source, Span};

/// A text that has been read, errors and all. Nothing here runs a slow analysis.
pub trait Navigator {
    fn source(&self) -> &Source;

    fn index(&self) -> &Index;

    /// How many errors reading found.
    fn error_count(&self) -> usize;

    fn hover(&self, offset: usize) -> Option<Hover>;

    fn completions(&self, offset: usize) -> Completions;

    /// Whether the language keeps `name` from symbols of this kind.
    fn is_reserved(&self, name: &str, kind: SymbolKind) -> bool;

    /// Reads an edited copy of the text in the same way.
    fn read_again(&self, edited: Source) -> Box<dyn Navigator>;

    /// What else must change when `symbol`'s mentions get a new name: insertions, each after a mention.
    fn rename_companions(&self, _symbol: SymbolId) -> Vec<Edit> {
        Vec::new()
    }
}

/// Plain text about a stretch of the source.
pub struct Hover {
    pub span: Span,
    pub text: String,
}

#[derive(Default)]
pub struct Completions {
    /// What has been typed of the word.
    pub replaced: Span,
    pub items: Vec<Completion>,
}

pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
    pub detail: Option<String>,
}

#[derive(Clone, Copy)]
pub enum CompletionKind {
    Keyword,
    Symbol(SymbolKind),
}

impl Completion {
    pub fn keyword(text: &str) -> Self {
        Self { text: text.to_owned(), kind: CompletionKind::Keyword, detail: None }
    }
}

impl From<&Symbol> for Completion {
    fn from(symbol: &Symbol) -> Self {
        Self {
            text: symbol.name.clone(),
            kind: CompletionKind::Symbol(symbol.kind),
            detail: symbol.detail.clone(),
        }
    }
}

/// The letters, digits and underscores that end at `offset`.
pub fn word_before(text: &str, offset: usize) -> Span {
    let before = text[..offset].trim_end_matches(|last: char| last.is_alphanumeric() || last == '_');
    Span::new(before.len(), offset)
}
