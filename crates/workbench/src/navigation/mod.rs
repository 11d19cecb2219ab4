//! Answers an editor's questions about a grammar, which may have mistakes.

mod completion;
mod hover;
mod navigator;

pub use navigator::GrammarNavigator;
