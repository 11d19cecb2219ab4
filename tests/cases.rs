//! Runs each program and each grammar under `tests/cases/` as a test of its own. `docs/testing.md` has the format.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

use calc_lr_base::diff;
use libtest_mimic::{Arguments, Failed, Trial};

/// For each kind of file: how its comments start, and the arguments that it gets unless it has its own.
fn kind_of(path: &Path) -> Option<(&'static str, &'static str)> {
    match path.extension()?.to_str()? {
        "calc" => Some(("#", "")),
        "bnf" | "ebnf" | "ag" => Some(("#", "grammar check")),
        "lalrpop" | "y" => Some(("//", "grammar check")),
        _ => None,
    }
}

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let trials = cases_under(&root).into_iter().map(|path| {
        let name = path.strip_prefix(&root).unwrap().with_extension("").display().to_string();
        Trial::test(name, move || run_case(&path))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

fn cases_under(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<PathBuf> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    let expand = |path: PathBuf| if path.is_dir() { cases_under(&path) } else { vec![path] };
    entries.into_iter().flat_map(expand).filter(|path| kind_of(path).is_some()).collect()
}

fn run_case(path: &Path) -> Result<(), Failed> {
    let text = fs::read_to_string(path)?.replace("\r\n", "\n");
    let (comment, usual_arguments) = kind_of(path).unwrap();
    let divider = format!("{comment} ---- expected ----\n");
    let (program, expected) = text.split_once(&divider).unwrap_or((&text, ""));
    let program = if program.ends_with('\n') { program.to_owned() } else { format!("{program}\n") };
    let actual = observe(path, &program, comment, usual_arguments)?;
    if actual == expected {
        Ok(())
    } else if env::var_os("UPDATE_EXPECT").is_some() {
        Ok(fs::write(path, format!("{program}{divider}{actual}"))?)
    } else {
        let diff = diff::unified(["expected", "actual"], expected, &actual);
        Err(format!("{}\n{diff}\nIf the change is right, run again with UPDATE_EXPECT=1.", path.display())
            .into())
    }
}

/// Runs the program, and words what happened as the comments that end a case.
fn observe(path: &Path, program: &str, comment: &str, usual_arguments: &str) -> Result<String, Failed> {
    let directives = |key: &'static str| {
        program.lines().filter_map(move |line| line.strip_prefix(comment)?.strip_prefix(key))
    };
    let (folder, name) = (tempfile::tempdir()?, path.file_name().unwrap());
    fs::write(folder.path().join(name), program)?;
    let mut input = tempfile::tempfile()?;
    directives(" input:").try_for_each(|line| writeln!(input, "{line}"))?;
    std::io::Seek::rewind(&mut input)?;
    let output = Command::new(env!("CARGO_BIN_EXE_calc-lr"))
        .args(directives(" args:").next().unwrap_or(usual_arguments).split_whitespace())
        .arg(name)
        .current_dir(&folder)
        .stdin(Stdio::from(input))
        .output()?;
    let mut report = format!("{comment} status: {}\n", output.status.code().ok_or("killed by a signal")?);
    for (stream, bytes) in [("stdout", output.stdout), ("stderr", output.stderr)] {
        if !bytes.is_empty() {
            report += &format!("{comment} {stream}:\n");
            report.extend(
                String::from_utf8(bytes)?
                    .lines()
                    .map(|line| format!("{comment}   {line}").trim_end().to_owned() + "\n"),
            );
        }
    }
    Ok(report)
}
