//! Writes results to standard output or a file, in the format asked for.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use calc_lr_base::render::RenderError;
use calc_lr_workbench::service::{OutputFormat, PrintError, UsageError};
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::outcome::{Failure, Outcome, Status};

/// The parser of a `--format` that takes these.
pub(super) fn one_of(formats: &'static [OutputFormat]) -> impl TypedValueParser<Value = OutputFormat> {
    PossibleValuesParser::new(formats.iter().map(|format| format.key()))
        .try_map(|key| formats.iter().copied().find(|format| format.key() == key).ok_or("not a format"))
}

impl From<PrintError> for Failure {
    fn from(error: PrintError) -> Self {
        match error {
            PrintError::Refused => Self::Reported(Status::Refused),
            PrintError::Usage(error) => error.into(),
            PrintError::TooLarge { limit, unit, advice } => {
                Self::Unshown(format!("{}; {advice}", RenderError::limit_words(limit, unit)))
            }
            PrintError::Output(error) => Self::Output(error),
        }
    }
}

impl From<UsageError> for Failure {
    fn from(error: UsageError) -> Self {
        Self::Usage(error.to_string())
    }
}

pub(super) fn print(text: &str) -> Outcome {
    to_stdout(|out| out.write_all(text.as_bytes()))?;
    Ok(Status::Success)
}

pub(super) fn to_stdout<E: Into<PrintError>>(
    write: impl FnOnce(&mut dyn Write) -> Result<(), E>,
) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out).map_err(Into::into)?;
    out.flush().map_err(Failure::Output)
}

/// With no file, or `-`, it goes to standard output. A file is touched only once `write` has succeeded.
pub(super) fn to_file<T>(
    file: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let Some(file) = file.filter(|&file| file != Path::new("-")) else {
        let result = write(&mut io::stdout())?;
        io::stdout().flush().map_err(Failure::Output)?;
        return Ok(result);
    };
    let mut bytes = Vec::new();
    let result = write(&mut bytes)?;
    std::fs::write(file, bytes).map_err(|error| Failure::Unwritable(file.display().to_string(), error))?;
    Ok(result)
}
