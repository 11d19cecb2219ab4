//! Finding files, and making temporary ones.

use std::fs;
use std::path::{Path, PathBuf};

/// The files in a folder and below it, in order.
pub fn files_under(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_under(path));
        } else {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// The text of a file.
pub fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

/// A file in a folder of its own, which is deleted when this is dropped.
pub struct Scratch {
    /// The file's absolute path.
    pub path: String,
    pub(crate) _folder: tempfile::TempDir,
}

/// Makes a temporary file.
pub fn scratch(name: &str, contents: impl AsRef<[u8]>) -> Scratch {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, contents).unwrap();
    Scratch { path: path.display().to_string(), _folder: folder }
}
