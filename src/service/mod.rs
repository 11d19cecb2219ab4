//! What the fronts offer for programs. Text and options go in, and data comes out.
//!
//! [`check()`] reads a text. [`show()`] and [`run()`] take its result, so that a front can report the warnings
//! before a run, or show every phase of one check. Nothing here touches a file, the terminal or a thread.

mod check;
mod explain;
pub mod gallery;
mod notes;
mod run;
mod session;
mod show;

pub use check::{Fixed, Options, check, fix, navigator};
pub use explain::{UnknownCode, explain};
pub use notes::Note;
pub use run::{Ending, run};
pub use session::Session;
pub use show::{ParseView, ShowError, Shown, View, show, syntax_tree};

pub use crate::assist::views::{Listing, Row};
pub use crate::syntax::{Mode, is_unfinished};
pub use crate::vm::{Console, Limits};
