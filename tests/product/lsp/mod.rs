//! `calc-lr lsp`, as an editor meets it.

mod editor;
mod grammars;
mod neovim;
mod programs;
mod protocol;
