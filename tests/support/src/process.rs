//! Running programs.

use std::io::{Seek, Write};
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::files::{Scratch, scratch};

/// How a run ended, and what it printed.
#[derive(Debug, Default)]
pub struct Ran {
    /// The exit status.
    pub status: i32,
    /// Standard output.
    pub out: String,
    /// Standard error.
    pub err: String,
}

/// Runs a command to its end.
pub fn finish(command: &mut Command, input: &[u8]) -> Ran {
    // Unlike a pipe, a file cannot fill up, and nothing breaks if the command never reads it.
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).unwrap();
    file.rewind().unwrap();
    let output = command.stdin(file).output().unwrap();
    let err = String::from_utf8(output.stderr).unwrap();
    let status = output.status.code().unwrap_or_else(|| panic!("killed by a signal: {err}"));
    Ran { status, out: String::from_utf8(output.stdout).unwrap(), err }
}

/// Runs a command in a fresh folder that holds `files`.
pub fn finish_among(files: &[(&str, &[u8])], command: &mut Command, input: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    finish(command.current_dir(&folder), input.as_bytes())
}

/// A shell that has `binary` on its path. Standard error goes to standard output.
pub fn shell(binary: &str, script: &str) -> Command {
    let path = format!("{}:{}", Path::new(binary).parent().unwrap().display(), env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.args(["-c", &format!("exec 2>&1\n{script}")]).env("PATH", path);
    command
}

/// The program that `rustc` makes of one file, which must get no warning.
pub fn compile(rust: &str) -> Scratch {
    let source = scratch("program.rs", rust);
    let program = source.path.replace(".rs", "");
    let compiled = finish(Command::new("rustc").args(["-D", "warnings", &source.path, "-o", &program]), b"");
    assert_eq!(compiled.status, 0, "{}", compiled.err);
    Scratch { path: program, ..source }
}
