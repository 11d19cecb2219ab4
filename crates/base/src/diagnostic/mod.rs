//! The one type that every phase's errors become, and its three output formats.

mod code;
mod format;
mod human;
mod message;
mod window;

pub use code::Code;
pub use format::{Format, render_all};
pub use message::{Diagnostic, Severity};

use crate::source::{Source, Span};
use crate::text;

/// The line that holds `span`, quoted, as it reads with `replacement` in that place.
#[doc(hidden)]
pub fn mended(source: &Source, span: Span, replacement: &str) -> String {
    let before = source.slice(Span::new(source.line_around(span.start()).start(), span.start()));
    let after = source.slice(Span::new(span.end(), source.line_around(span.end()).end()));
    let line = format!("{}{replacement}{}", text::clip_start(before, 40), text::clip(after, 40));
    format!("`{}`", text::visible(line.replace('\t', " ").trim()))
}
