//! What an editor asks about a text, in terms that fit programs and grammars alike.

mod index;
mod navigator;
mod rename;

pub use index::{Colour, Index, Mention, Symbol, SymbolId, SymbolKind};
pub use navigator::{Completion, CompletionKind, Completions, Hover, Navigator, word_before};
pub use rename::{RenameError, rename, renamed_part};
