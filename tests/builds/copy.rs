//! A copy of the project to edit and build. The tests take turns with one, so that it is compiled once.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, fs};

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

#[derive(Debug)]
pub struct Ran {
    pub succeeded: bool,
    /// Both streams.
    pub printed: String,
}

impl Ran {
    /// What a failed build script wrote to standard error, as Cargo shows it, without the indent.
    pub fn build_report(&self) -> String {
        let (_, report) =
            self.printed.split_once("  --- stderr\n").unwrap_or_else(|| panic!("{}", self.printed));
        assert!(!self.succeeded);
        let lines = report.lines().take_while(|line| line.is_empty() || line.starts_with("  "));
        lines.flat_map(|line| [line.get(2..).unwrap_or_default(), "\n"]).collect()
    }
}

/// Runs a command line in `folder`, with the unedited `calc-lr` on the path.
pub fn shell(folder: &Path, line: &str) -> Ran {
    let binaries = Path::new(env!("CARGO_BIN_EXE_calc-lr")).parent().unwrap();
    let output = Command::new("sh")
        .args(["-ec", &format!("exec 2>&1 </dev/null\n{line}")])
        .current_dir(folder)
        .env("PATH", format!("{}:{}", binaries.display(), env::var("PATH").unwrap()))
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("target"))
        .env("CARGO_TERM_COLOR", "never")
        .output()
        .unwrap();
    Ran { succeeded: output.status.success(), printed: String::from_utf8(output.stdout).unwrap() }
}

/// Makes `to` hold what `from` holds. A file that is equal is not touched, so Cargo does not rebuild it.
pub fn mirror(from: &Path, to: &Path) {
    let names = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name());
    fs::create_dir_all(to).unwrap();
    for extra in names(to).filter(|name| !from.join(name).exists()).map(|name| to.join(name)) {
        fs::remove_file(&extra).or_else(|_| fs::remove_dir_all(&extra)).unwrap();
    }
    for name in names(from).filter(|name| name != "target" && name != ".git" && name != "node_modules") {
        let (source, copy) = (from.join(&name), to.join(&name));
        if source.join("CACHEDIR.TAG").exists() {
            continue;
        } else if source.is_dir() {
            mirror(&source, &copy);
        } else if fs::read(&copy).ok() != Some(fs::read(&source).unwrap()) {
            fs::write(copy, fs::read(source).unwrap()).unwrap();
        }
    }
}
