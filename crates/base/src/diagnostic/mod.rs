//! The one type that every phase's errors become, and its three output formats.

mod advice;
mod code;
mod fix;
mod format;
mod human;
mod message;
mod window;

pub use advice::{Advice, Proposal};
pub use code::Code;
pub use fix::Fix;
pub use format::{Format, render_all};
pub use message::{Diagnostic, Severity};
