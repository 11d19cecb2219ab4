//! What the fronts offer for programs. Text and options go in, and data comes out.
//!
//! [`check()`] reads a text. [`show()`] and [`run()`] take its result, so that a front can report the warnings
//! before a run, or show every phase of one check. Nothing here touches a file, the terminal or a thread.
//!
//! ```
//! use calc_lr::service::{self, Console, Ending, Limits, Options, Shown, View};
//! use calc_lr::Source;
//!
//! let fixed = service::fix(Source::new("sum.calc", "print(1 + 2 * 3)")?, Options::default());
//! assert_eq!(fixed.after.source().text(), "write 1 + 2 * 3");
//!
//! let Ok(Shown::Listing(postfix)) = service::show(&fixed.after, View::Postfix) else { panic!() };
//! assert_eq!(Vec::from_iter(postfix.rows.map(|row| row.to_string())), ["1 2 3 * + write"]);
//!
//! let mut output = Vec::new();
//! let console = Console { input: &mut &b""[..], output: &mut output, flush_lines: false, prompt: &mut |_| {} };
//! assert!(matches!(service::run(&fixed.after, Limits::default(), console), Ending::Finished));
//! assert_eq!(output, b"7\n");
//! # Ok::<(), calc_lr::SourceError>(())
//! ```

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
