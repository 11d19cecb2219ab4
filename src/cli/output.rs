//! Writes results to standard output or a file, in the format asked for.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use clap::ValueEnum;
use serde_json::Value;

use super::outcome::{Failure, Outcome, Status};
use calc_lr_base::render::{self, Picture, RenderError, Tree};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum DataFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum TreeFormat {
    Text,
    Json,
    Sexp,
    Dot,
    Svg,
}

impl TreeFormat {
    pub(super) fn picture(self) -> Option<Picture> {
        match self {
            Self::Dot => Some(Picture::Dot),
            Self::Svg => Some(Picture::Svg),
            _ => None,
        }
    }

    /// For a view that is no tree.
    pub(super) fn as_data(self, view: &str) -> Result<DataFormat, Failure> {
        match self {
            Self::Text => Ok(DataFormat::Text),
            Self::Json => Ok(DataFormat::Json),
            _ => Err(Failure::Usage(format!("{view} has only the formats `text` and `json`"))),
        }
    }
}

pub(super) fn print(text: &str) -> Outcome {
    to_stdout(|out| out.write_all(text.as_bytes())).map(|()| Status::Success)
}

pub(super) fn to_stdout(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    render_to_stdout("", |out| Ok(write(out)?))
}

/// `advice` says what still works if the result is too large.
pub(super) fn render_to_stdout(
    advice: &str,
    write: impl FnOnce(&mut dyn Write) -> Result<(), RenderError>,
) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out).and_then(|()| Ok(out.flush()?)).map_err(|error| refusal(error, advice))
}

pub(super) fn refusal(error: RenderError, advice: &str) -> Failure {
    match error {
        RenderError::TooLarge(most, what) => {
            Failure::Unshown(format!("{}; {advice}", RenderError::limit_words(most, what)))
        }
        RenderError::Output(error) => Failure::Output(error),
    }
}

pub(super) fn write_json(value: &Value) -> Result<(), Failure> {
    to_stdout(|out| writeln!(out, "{value}"))
}

pub(super) fn write_tree(tree: &Tree, format: TreeFormat) -> Result<(), Failure> {
    render_to_stdout("`--format json` and `--format sexp` take any size", |out| {
        match (format, format.picture()) {
            (_, Some(picture)) => tree.to_graph()?.write(picture, out),
            (TreeFormat::Json, _) => Ok(tree.write_json(out)?),
            (TreeFormat::Sexp, _) => Ok(tree.write_sexp(out)?),
            _ => tree.write_text(out),
        }
    })
}

pub(super) const PAGE_ADVICE: &str = "use a shorter input; the parse tree as `json` or `sexp` takes any size";

/// The file is touched only once the whole page is made.
pub(super) fn write_page(tree: &Tree, data: Value, file: Option<&Path>) -> Result<(), Failure> {
    let mut page = Vec::new();
    render::write_page(tree, data, &mut page).map_err(|error| refusal(error, PAGE_ADVICE))?;
    write_file(&page, file)
}

/// With no file, or `-`, it goes to standard output.
pub(super) fn write_file(bytes: &[u8], file: Option<&Path>) -> Result<(), Failure> {
    match file.filter(|file| *file != Path::new("-")) {
        Some(file) => std::fs::write(file, bytes)
            .map_err(|error| Failure::Unwritable(file.display().to_string(), error)),
        None => to_stdout(|out| out.write_all(bytes)),
    }
}
