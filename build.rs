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
    generate_calc(&out)
}

fn generate_calc(out: &Path) -> Fallible<()> {
    println!("cargo::rerun-if-changed={CALC}");
    let grammar = fs::read_to_string(CALC)?;
    let tokens = match_block::read(&grammar).map_err(|error| format!("{CALC}:{error}"))?;
    fs::write(out.join("tokens.rs"), lexer::generate(&tokens)?)?;
    let code = parser::generate(CALC, &tokens.with_extern_block(&grammar), out)?;
    fs::write(out.join("calc_parser.rs"), parser::expose_tables(&code)?)?;
    Ok(())
}
