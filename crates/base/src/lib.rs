//! What `calc-lr` and `calc-lr-workbench` share: sources, diagnostics, and plain shapes to print.
//!
//! This crate serves those two alone. Take its types from them: what they re-export and document
//! is stable, and the rest may change in any release.

#[doc(hidden)]
pub mod deep;
pub mod diagnostic;
#[doc(hidden)]
pub mod diff;
mod id;
#[doc(hidden)]
pub mod navigation;
#[doc(hidden)]
pub mod render;
pub mod source;
#[doc(hidden)]
pub mod text;
#[doc(hidden)]
pub mod trial;
