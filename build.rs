//! Checks `grammar/calc.lalrpop`, and generates its lexer and LALR(1) tables into the build folder.

#[path = "build/extern_block.rs"]
mod extern_block;
#[path = "build/gallery.rs"]
mod gallery;
#[path = "build/lexer.rs"]
mod lexer;
#[path = "build/parser.rs"]
mod parser;
#[path = "build/tokens.rs"]
mod tokens;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::{env, fs};

use calc_lr_base::diagnostic::{Diagnostic, Format};
use calc_lr_workbench::build_script::{self, Automaton};

const CALC: &str = "grammar/calc.lalrpop";
const LANE_TABLE: &str = "LALRPOP_LANE_TABLE";

fn main() {
    if let Err(error) = generate() {
        build_script::fail(&format!("error: {error}\n"));
    }
}

fn generate() -> Result<(), Box<dyn Error>> {
    // LALRPOP honours `#[LALR]` only with this variable set, and setting one's own environment takes
    // `unsafe`. So the script runs itself again.
    if env::var(LANE_TABLE).ok().as_deref() != Some("disabled") {
        let status = Command::new(env::current_exe()?).env(LANE_TABLE, "disabled").status()?;
        process::exit(status.code().unwrap_or(1));
    }
    println!("cargo::rerun-if-changed=grammar");
    let out = PathBuf::from(env::var("OUT_DIR")?);

    let (source, definition) = build_script::checked(Path::new(CALC));
    let refuse = |error: Diagnostic| -> ! { build_script::fail(&error.render(&source, Format::Human)) };
    let grammar = &definition.bottom_up;
    let for_lalrpop =
        extern_block::substitute(source.text(), &definition).unwrap_or_else(|error| refuse(error));
    let automaton = Automaton::new(grammar).unwrap_or_else(|error| refuse(error.diagnostic(&source)));

    fs::write(out.join("tokens.rs"), tokens::generate(&grammar.lexicon))?;
    fs::write(out.join("lexer.rs"), lexer::generate(&automaton, &grammar.lexicon))?;
    fs::write(out.join("parser.rs"), parser::generate(&for_lalrpop, &out)?)?;
    fs::write(out.join("gallery.rs"), gallery::generate(CALC)?)?;
    Ok(())
}
