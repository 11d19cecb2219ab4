//! Answers an editor's questions about a grammar, from its syntax tree. The text may have errors.

mod attributes;
mod colours;
mod completion;
mod hover;
mod index;
mod labels;
mod navigator;
mod symbols;

pub use navigator::GrammarNavigator;
