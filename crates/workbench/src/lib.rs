#![doc = include_str!("../README.md")]
#![allow(clippy::needless_doctest_main, reason = "the example is a whole build script")]
#![allow(missing_docs, reason = "most public items are reached only through the hidden modules")]

mod analysis;
#[warn(missing_docs)]
mod api;
mod attribute;
mod check;
mod compare;
#[warn(missing_docs)]
mod conflict;
mod fix;
mod limits;
mod model;
mod navigation;
mod parse;
mod read;
mod rewrite;
mod sentences;
mod syntax;
mod tokens;
mod trials;
mod views;

// These serve `calc-lr` alone: its fronts, its build script and its fuzz targets.
#[doc(hidden)]
pub mod build_script;
#[doc(hidden)]
#[cfg(fuzzing)]
pub mod fuzzing;
#[doc(hidden)]
pub mod service;

pub use api::{Grammar, ParseError, ParseNode, ParseTree};
pub use build_script::check_in_build_script;
pub use calc_lr_base::diagnostic::{Code, Diagnostic, Fix, Format, Severity};
pub use calc_lr_base::source::{Edit, Position, Source, SourceError, Span};
pub use check::Report;
pub use conflict::Conflict;
pub use model::method::Method;
