//! Writes edits back to a user's file. It keeps its form, its owner and its links, and survives a failure.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::files::{self, LineEnds};
use super::outcome::{Failure, to_stderr};
use super::output::print;
use super::reporter::Reporter;
use calc_lr_base::diff;
use calc_lr_base::source::{Patch, Source, patched_bytes};
use calc_lr_base::text::{picture, visible};

/// A file, with the bytes that it had when it was read.
pub(super) struct Rewritable<'a> {
    path: &'a Path,
    bytes: Vec<u8>,
}

impl<'a> Rewritable<'a> {
    pub(super) fn open(path: &'a Path, reporter: Reporter) -> Result<(Self, Source), Failure> {
        if files::is_stdin(path) || fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir()) {
            return Err(Failure::Usage("`--fix` rewrites files, and cannot take a stream".into()));
        }
        let bytes = files::load_bytes(path, reporter)?;
        let source = LineEnds::Normalised.decode(path, bytes.clone(), reporter)?;
        Ok((Self { path, bytes }, source))
    }

    /// Makes the edits to `source`, which was read from the file, and shows the diff.
    pub(super) fn rewrite(&self, source: &Source, patch: &Patch, reporter: Reporter) -> Result<(), Failure> {
        patched_bytes(&self.bytes, patch)
            .map_err(io::Error::other)
            .and_then(|bytes| self.replace(&bytes))
            .map_err(|error| Failure::Unwritable(source.name().to_owned(), error))?;
        let diff = diff(source, patch);
        if reporter.is_json() {
            to_stderr(&diff);
            return Ok(());
        }
        match print(&diff) {
            // The other files are still to be fixed, whether or not anyone reads the diffs.
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            outcome => outcome.map(drop),
        }
    }

    fn replace(&self, bytes: &[u8]) -> io::Result<()> {
        let path = fs::canonicalize(self.path)?;
        let mut file = OpenOptions::new().write(true).open(&path)?;
        let metadata = file.metadata()?;
        if metadata.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        if fs::read(&path)? != self.bytes {
            return Err(io::Error::other("it changed while it was being checked"));
        }
        let beside = path.parent().and_then(|folder| NamedTempFile::with_prefix_in(".calc-lr-", folder).ok());
        if let Some(mut new) = beside.filter(|new| can_stand_for(new.as_file(), &metadata)) {
            new.as_file().set_permissions(metadata.permissions())?;
            fill(new.as_file_mut(), bytes)?;
            drop(file);
            return new.persist(&path).map(drop).map_err(|failure| failure.error);
        }
        // A new file would part from the other links or lose its owner, so write in place, with a copy at hand.
        let mut copy = NamedTempFile::with_prefix("calc-lr-")?;
        fill(copy.as_file_mut(), &self.bytes)?;
        let Err(error) = fill(&mut file, bytes) else { return Ok(()) };
        if fill(&mut file, &self.bytes).is_ok() {
            return Err(error);
        }
        let (_, kept) = copy.keep().map_err(|failure| failure.error)?;
        Err(io::Error::other(format!("{}; what it held is in {}", error.kind(), kept.display())))
    }
}

/// Gives a new file the owner of the old one. False if it cannot, or if the old one has other names.
#[cfg(unix)]
fn can_stand_for(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(new, Some(old.uid()), Some(old.gid())).is_ok()
}

/// Links and access lists cannot be seen from here, so the file is always written in place.
#[cfg(not(unix))]
fn can_stand_for(_: &File, _: &Metadata) -> bool {
    false
}

/// The length is set last, so that old bytes can always be written back over the space that they had.
fn fill(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

fn diff(source: &Source, patch: &Patch) -> String {
    let name = visible(source.name());
    let text = diff::unified([&name, &name], source.text(), &patch.apply(source.text()));
    text.chars()
        .map(|character| if matches!(character, '\n' | '\t') { character } else { picture(character) })
        .collect()
}
