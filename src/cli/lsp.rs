//! `lsp`.

use std::io;

use clap::Args;

use super::options::Language;
use super::outcome::{Failure, Outcome, Status};
use crate::lsp::{Ending, Settings, serve};

#[derive(Args)]
pub(super) struct Lsp {
    /// The features that `#[cfg]` sees, with commas between
    #[arg(long, value_delimiter = ',')]
    features: Vec<String>,
    #[command(flatten)]
    language: Language,
    /// Changes nothing; some editors always pass it
    #[arg(long)]
    stdio: bool,
}

pub(super) fn run(lsp: Lsp) -> Outcome {
    let settings = Settings { features: lsp.features, is_untyped: lsp.language.untyped };
    let ending = serve(io::stdin(), io::stdout(), settings)
        .map_err(|error| Failure::Unreadable("the editor's messages".into(), error))?;
    Ok(Status::of(ending == Ending::AfterShutdown))
}
