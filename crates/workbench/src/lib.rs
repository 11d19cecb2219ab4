#![doc = include_str!("../README.md")]
#![allow(clippy::needless_doctest_main, reason = "the example is a whole build script")]

mod api;
mod conflict;
mod fix;
mod syntax;
mod trials;

// These serve the `calc-lr` command alone.
#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod attribute;
#[doc(hidden)]
pub mod build_script;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod compare;
#[doc(hidden)]
#[cfg(fuzzing)]
pub mod fuzzing;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod navigation;
#[doc(hidden)]
pub mod parse;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod rewrite;
#[doc(hidden)]
pub mod sentences;
#[doc(hidden)]
pub mod service;
#[doc(hidden)]
pub mod tokens;
#[doc(hidden)]
pub mod views;

pub use api::{Grammar, ParseError, ParseNode, ParseTree};
pub use build_script::check_in_build_script;
pub use calc_lr_base::diagnostic::{Code, Diagnostic, Fix, Format, Severity};
pub use calc_lr_base::source::{Edit, Position, Source, SourceError, Span};
pub use check::Report;
pub use conflict::Conflict;
pub use model::method::Method;
