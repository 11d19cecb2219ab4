//! A copy of the project to edit and build. The tests take turns with one, so that it is compiled once.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use test_support::process::{self, Ran, finish};

pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
pub const GRAMMAR: &str = "grammar/calc.lalrpop";

/// All builds share one build folder, and so one binary.
pub fn take_turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Copy {
    pub root: PathBuf,
    _turn: MutexGuard<'static, ()>,
}

impl Copy {
    pub fn unedited() -> Self {
        let turn = take_turn();
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("copy");
        mirror(Path::new(PROJECT), &root);
        Self { root, _turn: turn }
    }

    /// Replaces the one place in `file` that reads `old`.
    pub fn edit(&self, file: &str, old: &str, new: &str) -> &Self {
        let text = fs::read_to_string(self.root.join(file)).unwrap();
        assert_eq!(text.matches(old).count(), 1, "{file}: {old}");
        fs::write(self.root.join(file), text.replace(old, new)).unwrap();
        self
    }

    pub fn shell(&self, line: &str) -> Ran {
        shell(&self.root, line)
    }
}

/// Runs a script in `folder` up to its first failure, with the unedited `calc-lr` on the path.
pub fn shell(folder: &Path, script: &str) -> Ran {
    let mut shell = process::shell(env!("CARGO_BIN_EXE_calc-lr"), &format!("set -e\n{script}"));
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("target");
    finish(shell.current_dir(folder).env("CARGO_TARGET_DIR", target).env("CARGO_TERM_COLOR", "never"), b"")
}

/// What a failed build script wrote to standard error, without the indent that Cargo adds.
pub fn build_report(built: Ran) -> String {
    let (_, report) = built.out.split_once("  --- stderr\n").unwrap_or_else(|| panic!("{}", built.out));
    assert_ne!(built.status, 0);
    let lines = report.lines().take_while(|line| line.is_empty() || line.starts_with("  "));
    lines.flat_map(|line| [line.get(2..).unwrap_or_default(), "\n"]).collect()
}

/// Makes `to` hold what `from` holds. A file that is equal is not touched, so Cargo does not rebuild it.
pub fn mirror(from: &Path, to: &Path) {
    let names = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    fs::create_dir_all(to).unwrap();
    for name in names(to).filter(|name| !from.join(name).exists()) {
        let extra = to.join(name);
        if extra.is_dir() { fs::remove_dir_all(extra) } else { fs::remove_file(extra) }.unwrap();
    }
    for name in names(from) {
        let source = from.join(&name);
        let copy = to.join(&name);
        let is_cache = source.join("CACHEDIR.TAG").exists();
        if is_cache || ["target", ".git", "node_modules"].iter().any(|skipped| name == *skipped) {
            continue;
        }
        if source.is_dir() {
            mirror(&source, &copy);
        } else if fs::read(&copy).ok() != Some(fs::read(&source).unwrap()) {
            fs::write(copy, fs::read(source).unwrap()).unwrap();
        }
    }
}
