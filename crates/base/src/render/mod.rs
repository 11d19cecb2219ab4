//! Plain tables, trees and graphs, and each format that they can be written in.
//!
//! Nothing here knows a language or a grammar. Every piece of text is escaped for its format.

mod dot;
mod error;
mod graph;
mod grid;
mod layout;
mod page;
mod picture;
mod svg;
mod tree;

use std::io::{self, Write};

pub use error::RenderError;
pub use graph::{Edge, Form, Graph, Shape, Style};
pub use grid::Grid;
pub use page::write_page;
pub use picture::Picture;
pub use svg::escape_markup;
pub use tree::Tree;

/// Writes `{…, "key": […]}` one element at a time, so that a long list is never held whole.
/// `fields` must not have `key` yet, since the list has to come last.
pub fn write_json_list(
    out: &mut dyn Write,
    mut fields: serde_json::Value,
    key: &str,
    elements: impl IntoIterator<Item = serde_json::Value>,
) -> io::Result<()> {
    fields[key] = serde_json::json!([]);
    out.write_all(fields.to_string().trim_end_matches("]}").as_bytes())?;
    for (index, element) in elements.into_iter().enumerate() {
        write!(out, "{}{element}", if index == 0 { "" } else { "," })?;
    }
    writeln!(out, "]}}")
}
