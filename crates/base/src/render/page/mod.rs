//! One self-contained HTML page that steps through a parse.

use std::io::Write;

use serde_json::Value;

use super::{Picture, RenderError, Tree};
use crate::text::{is_hidden, picture};

/// `page.js` says what `data` holds.
pub fn write_page(tree: &Tree, mut data: Value, out: &mut dyn Write) -> Result<(), RenderError> {
    let mut drawing = Vec::new();
    tree.to_graph()?.write(Picture::Svg, &mut drawing)?;
    show_controls(&mut data);
    // With no `<` in it, no text can end the script element early.
    let data = data.to_string().replace('<', "\\u003c");
    // Filled in one pass, so that nothing put in can be taken for a placeholder.
    for (index, piece) in include_str!("page.html").split('¤').enumerate() {
        out.write_all(match piece {
            _ if index % 2 == 0 => piece.as_bytes(),
            "style" => include_bytes!("page.css"),
            "script" => include_bytes!("page.js"),
            "tree" => &drawing,
            _ => data.as_bytes(),
        })?;
    }
    Ok(())
}

fn show_controls(data: &mut Value) {
    match data {
        Value::String(text) if text.contains(is_hidden) => *text = text.chars().map(picture).collect(),
        Value::Array(elements) => elements.iter_mut().for_each(show_controls),
        Value::Object(fields) => fields.values_mut().for_each(show_controls),
        _ => {}
    }
}
