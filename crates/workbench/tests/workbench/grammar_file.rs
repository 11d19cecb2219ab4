//! A grammar to ask questions of. A `line` is a subcommand of `calc-lr grammar` with its flags.

use std::path::{Path, PathBuf};

use calc_lr_workbench::Source;
use calc_lr_workbench::service::{self, CheckOptions, Options, OutputFormat};
use serde_json::Value;
use test_support::files::{files_under, read};
use test_support::json::strings;
use test_support::process::Ran;

use crate::front::{self, capture};

pub struct GrammarFile(pub Source);

/// `text` as a file with this extension.
pub fn file(extension: &str, text: impl Into<String>) -> GrammarFile {
    GrammarFile(Source::new(format!("g.{extension}"), text).unwrap())
}

pub fn open(path: impl AsRef<Path>) -> GrammarFile {
    GrammarFile(Source::new(path.as_ref().file_name().unwrap().to_str().unwrap(), read(&path)).unwrap())
}

/// The files of the command's built-in grammars, `calc.lalrpop` among them.
pub fn gallery_paths() -> Vec<PathBuf> {
    files_under("../../grammar")
}

/// The grammar that the command knows as `@name`.
pub fn gallery(name: &str) -> GrammarFile {
    open(gallery_paths().into_iter().find(|path| path.file_stem().unwrap() == name).expect(name))
}

fn parse_json(ran: Ran) -> Value {
    serde_json::from_str(&ran.out).unwrap_or_else(|error| panic!("{error}: {ran:?}"))
}

impl GrammarFile {
    pub fn run(&self, line: &str) -> Ran {
        front::run(&self.0, &Vec::from_iter(line.split_whitespace()), "")
    }

    pub fn run_on(&self, line: &str, input: &str) -> Ran {
        front::run(&self.0, &Vec::from_iter(line.split_whitespace().chain(["-e", input])), "")
    }

    pub fn json(&self, line: &str) -> Value {
        parse_json(self.run(&format!("{line} --format json")))
    }

    pub fn json_on(&self, line: &str, input: &str) -> Value {
        parse_json(self.run_on(&format!("{line} --format json"), input))
    }

    pub fn accepts(&self, input: &str) -> bool {
        self.run_on("parse", input).status == 0
    }

    pub fn generate(&self, flags: &str) -> Vec<String> {
        strings(&self.json(&format!("generate {flags}"))["sentences"]).into_iter().map(String::from).collect()
    }

    /// The grammar with its fixes made, if it has any.
    pub fn fixed(&self) -> Option<Self> {
        Some(Self(service::fix(&self.0, &Options::default(), CheckOptions::default())?.source))
    }

    /// Fails unless every input is accepted, and `percent` of the alternatives are used.
    pub fn coverage(&self, inputs: &[String], percent: f64, format: OutputFormat) -> Ran {
        capture(format, |printer| {
            let grammar = printer.open(service::load(&self.0, &Options::default(), None))?;
            let load = if grammar.keeps_line_ends() { Source::verbatim } else { Source::new };
            let mut coverage = printer.open(service::coverage(&grammar, None, percent))?;
            for input in inputs {
                printer.open(coverage.add(&load("<text>", input.as_str()).unwrap()))?;
            }
            printer.print_result(coverage)
        })
    }

    pub fn compare(&self, other: &Self, format: OutputFormat) -> Ran {
        capture(format, |printer| {
            let first = printer.open(service::load(&self.0, &Options::default(), None))?;
            let second = printer.open(service::load(&other.0, &Options::default(), None))?;
            printer.print(service::compare([&first, &second]))
        })
    }

    pub fn comparison(&self, other: &Self) -> Value {
        parse_json(self.compare(other, OutputFormat::Json))
    }
}
