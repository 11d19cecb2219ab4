//! Runs each program and each grammar under `tests/cases` as a test of its own. `docs/testing.md` has the format.

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use calc_lr_base::diff;
use libtest_mimic::{Arguments, Failed, Trial};

use crate::files::{files_under, read};
use crate::process::Ran;

const FOLDER: &str = "tests/cases";

/// What a case asks for.
pub struct Case<'a> {
    /// The name of its file, with no folder.
    pub name: &'a str,
    /// The file up to its expectation.
    pub text: &'a str,
    /// The arguments of `calc-lr` that come before the file.
    pub arguments: Vec<&'a str>,
    /// Standard input.
    pub input: String,
}

/// The `main` of a test binary: compares what `run` gives for each case with what the case expects.
pub fn main(run: fn(&Case) -> Ran) -> ExitCode {
    let mut tests = Vec::new();
    for path in files_under(FOLDER) {
        let Some(kind) = Kind::of(&path) else { continue };
        let name = path.strip_prefix(FOLDER).unwrap().with_extension("").display().to_string();
        tests.push(Trial::test(name, move || kind.test(&path, run)));
    }
    libtest_mimic::run(&Arguments::from_args(), tests).exit_code()
}

/// A kind of file that can be a case.
struct Kind {
    comment: &'static str,
    default_arguments: &'static str,
}

impl Kind {
    fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()? {
            "calc" => Some(Self { comment: "#", default_arguments: "" }),
            "bnf" | "ebnf" | "ag" => Some(Self { comment: "#", default_arguments: "grammar check" }),
            "lalrpop" | "y" => Some(Self { comment: "//", default_arguments: "grammar check" }),
            _ => None,
        }
    }

    fn test(&self, path: &Path, run: fn(&Case) -> Ran) -> Result<(), Failed> {
        let mut file = read(path).replace("\r\n", "\n");
        if !file.ends_with('\n') {
            file.push('\n');
        }
        let divider = format!("{} ---- expected ----\n", self.comment);
        let (text, expected) = file.split_once(&divider).unwrap_or((&file, ""));
        let values =
            |key| text.lines().filter_map(move |line| line.strip_prefix(self.comment)?.strip_prefix(key));
        let actual = self.as_comments(&run(&Case {
            name: path.file_name().unwrap().to_str().unwrap(),
            text,
            arguments: values(" args:").next().unwrap_or(self.default_arguments).split_whitespace().collect(),
            input: values(" input:").flat_map(|line| [line, "\n"]).collect(),
        }));
        if actual == expected {
            return Ok(());
        }
        if env::var_os("UPDATE_EXPECT").is_some() {
            return Ok(fs::write(path, format!("{text}{divider}{actual}"))?);
        }
        let diff = diff::unified(["expected", "actual"], expected, &actual);
        Err(format!("{}\n{diff}\nIf the change is right, run again with UPDATE_EXPECT=1.", path.display())
            .into())
    }

    fn as_comments(&self, ran: &Ran) -> String {
        let mut lines = vec![format!("status: {}", ran.status)];
        for (stream, text) in [("stdout", &ran.out), ("stderr", &ran.err)] {
            if !text.is_empty() {
                lines.push(format!("{stream}:"));
                lines.extend(text.lines().map(|line| format!("  {line}")));
            }
        }
        lines.iter().map(|line| format!("{} {line}", self.comment).trim_end().to_owned() + "\n").collect()
    }
}
