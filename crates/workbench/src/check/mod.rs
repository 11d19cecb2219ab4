//! All that `grammar check` finds out about a grammar, for the command and for build scripts.

mod faults;
mod fixing;

mod precedence;
mod report;
mod summary;
mod traps;
pub mod verdict;

pub use faults::all_faults;
pub use fixing::{Mended, mend_all};
pub use report::Report;
pub use verdict::Request;
