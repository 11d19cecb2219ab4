//! Lists the built-in grammars, so that a file added to the gallery needs no Rust edited.

use std::{fs, io};

const GALLERY: &str = "grammar/textbook";

pub fn generate(calc: &str) -> io::Result<String> {
    let mut paths = vec![calc.to_owned()];
    for entry in fs::read_dir(GALLERY)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if [".bnf", ".ebnf", ".y", ".ag"].iter().any(|extension| name.ends_with(extension)) {
            paths.push(format!("{GALLERY}/{name}"));
        }
    }
    // Attribute grammars come last, and `value` comes before `value-ll`.
    paths.sort_by_key(|path| (path.ends_with(".ag"), path.split('.').next().map(str::to_owned)));
    let entry = |path| {
        format!(
            "BuiltIn {{ path: {path:?}, text: include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?})) }},\n"
        )
    };
    let entries: String = paths.into_iter().map(entry).collect();
    Ok(format!("static BUILT_IN: &[BuiltIn] = &[\n{entries}];\n"))
}
