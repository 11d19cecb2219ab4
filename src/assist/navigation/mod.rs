//! Answers an editor's questions about a program, which may have mistakes.

mod index;
mod navigator;
mod scopes;

pub(crate) use navigator::ProgramNavigator;
