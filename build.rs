//! Generates the lexer and the LALR(1) tables from `grammar/`, into the build folder.

#[path = "build/lexer.rs"]
mod lexer;
#[path = "build/match_block.rs"]
mod match_block;
#[path = "build/parser.rs"]
mod parser;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

const CALC: &str = "grammar/calc.lalrpop";
const GALLERY: &str = "grammar/textbook";

fn main() -> ExitCode {
    match generate() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            println!("cargo::error={error}");
            ExitCode::FAILURE
        }
    }
}

fn generate() -> Fallible<()> {
    if let Some(status) = parser::rerun_without_lane_table()? {
        std::process::exit(status);
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=grammar");
    list_built_in_grammars(&out)?;
    generate_calc(&out)
}

/// A file added to the gallery is built in with no Rust edited.
fn list_built_in_grammars(out: &Path) -> Fallible<()> {
    let mut paths = vec![CALC.to_owned()];
    for entry in fs::read_dir(GALLERY)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if [".bnf", ".ebnf", ".ag"].iter().any(|extension| name.ends_with(extension)) {
            paths.push(format!("{GALLERY}/{name}"));
        }
    }
    paths.sort_by_key(|path| (path.ends_with(".ag"), path.split('.').next().map(str::to_owned)));
    let entry = |path| {
        format!(
            "BuiltIn {{ path: {path:?}, text: include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?})) }},\n"
        )
    };
    let entries: String = paths.into_iter().map(entry).collect();
    Ok(fs::write(out.join("gallery.rs"), format!("static BUILT_IN: &[BuiltIn] = &[\n{entries}];\n"))?)
}

fn generate_calc(out: &Path) -> Fallible<()> {
    let grammar = fs::read_to_string(CALC)?;
    let tokens = match_block::read(&grammar).map_err(|error| format!("{CALC}:{error}"))?;
    fs::write(out.join("tokens.rs"), lexer::generate(&tokens)?)?;
    let code = parser::generate(CALC, &tokens.with_extern_block(&grammar), out)?;
    fs::write(out.join("calc_parser.rs"), parser::expose_tables(&code)?)?;
    Ok(())
}
