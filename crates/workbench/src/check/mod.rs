//! All that `grammar check` finds out about a grammar, for the command and for build scripts.

mod diagnostics;
mod fixing;

mod precedence;
mod report;
mod summary;
mod traps;
pub mod verdict;

pub use diagnostics::all_diagnostics;
pub use fixing::{Fixed, fix_all};
pub use report::Report;
pub use verdict::Request;
