//! A typed calculator language on an LALR(1) front end.
//!
//! A program goes through four steps: [`parse`], [`Parsed::check`], [`Checked::compile`] and
//! [`Program::run`]. None touches a file or the terminal.
//!
//! The default features `cli` and `lsp` add the command and its language server. A library needs neither.
//!
//! ```
//! use calc_lr::{Code, Format, Source};
//!
//! let source = Source::new("double.calc", "read int n  write 2 * n")?;
//! let program = calc_lr::parse(source).check().compile()?;
//! let mut output = Vec::new();
//! program.run("21".as_bytes(), &mut output)?;
//! assert_eq!(output, b"42\n");
//!
//! let checked = calc_lr::parse(Source::new("wrong.calc", "write 1 + 2.0")?).check();
//! let error = checked.diagnostics().next().unwrap();
//! assert_eq!(error.code(), Code::TypeClash);
//! assert!(error.render(checked.source(), Format::Short).starts_with("wrong.calc:1:9: "));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assist;
mod check;
#[cfg(feature = "cli")]
mod cli;
#[cfg(all(fuzzing, feature = "lsp"))]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(feature = "lsp")]
#[doc(hidden)]
pub mod lsp;
mod pipeline;
#[doc(hidden)]
pub mod service;
mod syntax;
mod vm;

pub use calc_lr_base::diagnostic::{Code, Diagnostic, Fix, Format, Severity};
pub use calc_lr_base::source::{Edit, Position, Source, SourceError, Span};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as command_line;
pub use pipeline::{Checked, Parsed, Program, Refused, RunError, parse};
pub use syntax::Node;
