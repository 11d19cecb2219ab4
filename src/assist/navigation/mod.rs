//! Answers an editor's questions about a program, which may have errors.

mod index;
mod navigator;

pub(crate) use navigator::ProgramNavigator;
