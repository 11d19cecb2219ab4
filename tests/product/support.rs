//! Running the binary and the library from a test.

use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use calc_lr::{Checked, Source};
use proptest::test_runner::{Config, RngSeed};

pub const BINARY: &str = env!("CARGO_BIN_EXE_calc-lr");

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files in a folder of the project and below it, in order.
pub fn files_under(folder: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut pending = vec![project(folder)];
    while let Some(path) = pending.pop() {
        match std::fs::read_dir(&path) {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files.push(path),
        }
    }
    files.sort();
    files
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn run(arguments: &[&str]) -> Ran {
    run_with(arguments, b"")
}

pub fn run_with(arguments: &[&str], input: &[u8]) -> Ran {
    finish(Command::new(BINARY).args(arguments), input)
}

/// Runs a command line with `calc-lr` on the path, and both its streams in `out`.
pub fn run_shell(line: &str) -> Ran {
    let path =
        format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
    finish(Command::new("sh").args(["-c", &format!("exec 2>&1\n{line}")]).env("PATH", path), b"")
}

pub fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input).unwrap();
    file.rewind().unwrap();
    let output = command.current_dir(project("")).stdin(file).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    let err = text(output.stderr);
    Ran {
        status: output.status.code().unwrap_or_else(|| panic!("killed by a signal: {err}")),
        out: text(output.stdout),
        err,
    }
}

/// A file that is deleted when the value is dropped.
pub struct Scratch {
    pub path: String,
    _folder: tempfile::TempDir,
}

pub fn scratch(name: &str, contents: impl AsRef<[u8]>) -> Scratch {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    Scratch { path: path.display().to_string(), _folder: folder }
}

/// The program that `rustc` makes of one file, which must get no warning.
pub fn compile(rust: &str) -> Scratch {
    let source = scratch("program.rs", rust);
    let program = source.path.replace(".rs", "");
    let compiled = finish(Command::new("rustc").args(["-D", "warnings", &source.path, "-o", &program]), b"");
    assert_eq!(compiled.status, 0, "{}", compiled.err);
    Scratch { path: program, ..source }
}

pub fn check(text: &str) -> Checked {
    calc_lr::parse(Source::new("test.calc", text).unwrap()).check()
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// The tokens of a program whose strings hold no quotes and whose comments start with `#`.
pub fn token_spans(text: &str) -> Vec<std::ops::Range<usize>> {
    let token =
        regex::Regex::new(r##"#.*|"[^"]*"|\w+[eE][-+−]\d+|[\w.]+|:=|[<>=!]=|<>|&&|\|\||\*\*|\$\$|\S"##)
            .unwrap();
    token
        .find_iter(text)
        .filter(|found| !found.as_str().starts_with('#'))
        .map(|found| found.range())
        .collect()
}

/// `text` with one token dropped, doubled, or replaced by one of `spares`.
pub fn damage(text: &str, spares: &[&str], random: &mut fastrand::Rng) -> String {
    let span = random.choice(token_spans(text)).unwrap();
    let token = &text[span.clone()];
    let replacement = match random.u8(0..3) {
        0 => " ".to_owned(),
        1 => format!("{token} {token}"),
        _ => format!(" {} ", random.choice(spares).unwrap()),
    };
    format!("{}{replacement}{}", &text[..span.start], &text[span.end..])
}

/// The texts of the example programs.
pub fn examples() -> Vec<String> {
    files_under("examples").iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

pub fn tokens_of(programs: &[String]) -> Vec<&str> {
    programs.iter().flat_map(|text| token_spans(text).into_iter().map(|span| &text[span])).collect()
}

pub fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// A grammar that is quick to read and slow to analyse: its automaton has over `2^size` states.
pub fn exponential_grammar(size: usize) -> String {
    let others = |own: usize| {
        (0..size).filter(|&other| other != own).map(|other| format!("a{other} A{own} | ")).collect::<String>()
    };
    let starts: Vec<String> = (0..size).map(|own| format!("A{own}")).collect();
    let rules = (0..size).map(|own| format!("A{own} -> {}b{own}\n", others(own)));
    format!("S -> {}\n{}", starts.join(" | "), rules.collect::<String>())
}

/// One terminal with every awkward character.
pub const AWKWARD: &str = "S -> \"=</script>\\\"&amp;\\\\|$\\x1b\"";
pub const AWKWARD_INPUT: &str = "=</script>\"&amp;\\|$\x1b";
pub const AWKWARD_SHOWN: &str = "=</script>\"&amp;\\|$␛";
pub const AWKWARD_AS_MARKUP: &str = "=&lt;/script&gt;&quot;&amp;amp;\\|$␛";
