//! The one type that every phase's errors become, and its three output formats.

mod code;
mod explanation;
mod fix;
mod format;
mod human;
mod message;
mod window;

pub use code::Code;
pub use explanation::{Explanation, Proposal};
pub use fix::Fix;
pub use format::{Format, render_all};
pub use message::{Diagnostic, Severity};
