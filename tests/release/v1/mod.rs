//! What the first release promised.

#[macro_use]
mod api;
mod command;
mod grammars;
mod json;
mod notation;
mod programs;
