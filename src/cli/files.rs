//! Reads sources from files, standard input or `-e`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::options::Input;
use super::outcome::{Failure, Status};
use super::reporter::Reporter;
use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{MAX_SOURCE_BYTES, Source, SourceError, Span};

#[derive(Clone, Copy)]
pub(super) enum LineEnds {
    Normalised,
    Verbatim,
}

impl LineEnds {
    /// The source that `input` names: standard input if it names none.
    pub(super) fn load(self, input: &Input, reporter: Reporter) -> Result<Source, Failure> {
        match (&input.text, &input.file) {
            (Some(text), _) => self.load_text(text, reporter),
            (None, file) => self.load_file(file.as_deref().unwrap_or(Path::new("-")), reporter),
        }
    }

    pub(super) fn load_text(self, text: &str, reporter: Reporter) -> Result<Source, Failure> {
        let source = match self {
            Self::Normalised => Source::new("<text>", text),
            Self::Verbatim => Source::verbatim("<text>", text),
        };
        source.map_err(|error| refuse("<text>", error, reporter))
    }

    pub(super) fn load_file(self, path: &Path, reporter: Reporter) -> Result<Source, Failure> {
        self.decode(path, load_bytes(path, reporter)?, reporter)
    }

    pub(super) fn decode(self, path: &Path, bytes: Vec<u8>, reporter: Reporter) -> Result<Source, Failure> {
        let source = match self {
            Self::Normalised => Source::decode(name_of(path), bytes),
            Self::Verbatim => Source::decode_verbatim(name_of(path), bytes),
        };
        source.map_err(|error| refuse(&name_of(path), error, reporter))
    }
}

pub(super) fn load_bytes(path: &Path, reporter: Reporter) -> Result<Vec<u8>, Failure> {
    let bytes = if is_stdin(path) { read_bounded(io::stdin().lock(), 0).map(Ok) } else { read_file(path) };
    let bytes = bytes.map_err(|error| Failure::Unreadable(name_of(path), error))?;
    bytes.map_err(|error| refuse(&name_of(path), error, reporter))
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn name_of(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { path.to_string_lossy().into() }
}

fn read_file(path: &Path) -> io::Result<Result<Vec<u8>, SourceError>> {
    let file = File::open(path)?;
    match usize::try_from(file.metadata()?.len()) {
        Ok(size) if size <= MAX_SOURCE_BYTES => read_bounded(file, size).map(Ok),
        _ => Ok(Err(SourceError::TooLarge)),
    }
}

/// Stops just past the limit, since a stream may have no end. Decoding then refuses the bytes.
fn read_bounded(stream: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected + 1);
    stream.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn refuse(name: &str, error: SourceError, reporter: Reporter) -> Failure {
    if !matches!(error, SourceError::TooLarge) {
        return Failure::Unreadable(name.to_owned(), io::Error::other(error));
    }
    let diagnostic = Diagnostic::error(Code::Limit, Span::default(), error.to_string());
    reporter.one(diagnostic, &Source::empty(name)).err().unwrap_or(Failure::Reported(Status::Refused))
}
