//! The entry for build scripts: the one part of this crate that touches files or the process.

use std::path::{Path, PathBuf};
use std::{env, fs, io, process};

use calc_lr_base::diagnostic::Format;
use calc_lr_base::source::Source;
use calc_lr_base::text::visible;

use crate::check::{Report, Request};
use crate::read::{Options, ReadOutcome, read_file};

// What calc's own build script makes its lexer from.
pub use crate::model::grammar::TermId;
pub use crate::model::lexicon::{Key, Lexicon};
pub use crate::read::Definition;
pub use crate::tokens::automaton::Automaton;

/// Checks a `.lalrpop` file, or every one under a folder. Call it in `build.rs`, before LALRPOP.
///
/// If a grammar has a conflict or an error, this prints what `calc-lr grammar check` would, and ends
/// the process with status 1, which fails the build. So does a path with no grammar. A grammar's
/// warnings become Cargo's, and `#[cfg]` sees the package's features.
pub fn check_in_build_script(path: impl AsRef<Path>) {
    let path = path.as_ref();
    let files = match grammars_at(path) {
        Ok(files) if files.is_empty() => fail(&unreadable(path, &"it holds no `.lalrpop` file")),
        Ok(files) => files,
        Err(error) => fail(&unreadable(path, &error)),
    };
    let reports: Vec<String> = files.iter().filter_map(|file| check(file).err()).collect();
    if !reports.is_empty() {
        fail(&reports.join("\n"));
    }
}

/// Checks one file as [`check_in_build_script`] does, and returns its text and its grammar.
pub fn checked(file: &Path) -> (Source, Definition) {
    check(file).unwrap_or_else(|report| fail(&report))
}

/// Ends the build script. Cargo shows what it wrote to standard error.
pub fn fail(report: &str) -> ! {
    eprint!("{report}");
    process::exit(1)
}

/// The grammar, or the report to fail with.
fn check(file: &Path) -> Result<(Source, Definition), String> {
    let bytes = fs::read(file).map_err(|error| unreadable(file, &error))?;
    let source = Source::decode(file.to_string_lossy(), bytes).map_err(|error| unreadable(file, &error))?;
    let ReadOutcome { definition, warnings } =
        read_file(&source, &Options { features: features(), notation: None });
    let refusal = |report: Report| {
        let warnings: String =
            warnings.iter().map(|warning| warning.render(&source, Format::Human)).collect();
        warnings + &report.render(&source, Format::Human)
    };
    let definition = definition.map_err(|errors| refusal(Report::of_errors(errors, None)))?;
    let report = Report::new(&definition, &source, &definition.starts(), Request::default());
    if !report.passes() {
        return Err(refusal(report));
    }
    for warning in warnings.iter().chain(report.diagnostics()) {
        print!("cargo::warning={}", warning.render(&source, Format::Short));
    }
    Ok((source, definition))
}

/// The package's features that are on, spelt as LALRPOP spells them.
pub fn features() -> Vec<String> {
    let names = env::vars_os()
        .filter_map(|(name, _)| Some(name.to_str()?.strip_prefix("CARGO_FEATURE_")?.to_owned()));
    names.map(|name| name.replace('_', "-").to_ascii_lowercase()).collect()
}

fn grammars_at(path: &Path) -> io::Result<Vec<PathBuf>> {
    if !fs::metadata(path)?.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    let mut visited = Vec::new();
    let mut pending = vec![path.to_owned()];
    while let Some(folder) = pending.pop() {
        // Links can lead in a circle, and Cargo marks its build folder as a cache.
        let real = folder.canonicalize()?;
        if visited.contains(&real) || folder.join("CACHEDIR.TAG").exists() {
            continue;
        }
        visited.push(real);
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() {
                pending.push(path);
            } else if path.is_file() && path.extension().is_some_and(|kind| kind == "lalrpop") {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

fn unreadable(path: &Path, why: &dyn std::fmt::Display) -> String {
    format!("error: cannot check {}: {why}\n", visible(&path.to_string_lossy()))
}
