//! The options that several commands share. Their doc comments are the help text.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::service::{self, Mode};

#[derive(Args)]
pub(super) struct Input {
    /// The file to read; `-` is standard input
    pub(super) file: Option<PathBuf>,
    /// Take this text in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "file")]
    pub(super) text: Option<String>,
}

impl Input {
    pub(super) fn is_absent(&self) -> bool {
        self.file.is_none() && self.text.is_none()
    }
}

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    pub(super) input: Input,
    /// How to print diagnostics [default: human]
    #[arg(long)]
    pub(super) format: Option<DiagnosticFormat>,
    /// Stop after N loop iterations and calls
    #[arg(long, value_name = "N")]
    pub(super) max_steps: Option<u64>,
    #[command(flatten)]
    pub(super) language: Language,
}

#[derive(Args, Clone, Copy)]
pub(super) struct Language {
    /// Let names go undeclared, and let `=` assign and compare
    #[arg(long)]
    pub(super) untyped: bool,
}

impl Language {
    pub(super) fn for_file(self) -> service::Options {
        service::Options { mode: Mode::File, is_untyped: self.untyped }
    }

    /// For the text after `-e`, which may be a lone expression.
    pub(super) fn for_text(self) -> service::Options {
        service::Options { mode: Mode::Text, is_untyped: self.untyped }
    }

    /// Options may also stand before the subcommand.
    pub(super) fn or(self, earlier: Language) -> Language {
        Language { untyped: self.untyped || earlier.untyped }
    }
}

impl Run {
    /// Options may also stand before the word `run`.
    pub(super) fn or(self, earlier: Run) -> Run {
        Run {
            input: self.input,
            format: self.format.or(earlier.format),
            max_steps: self.max_steps.or(earlier.max_steps),
            language: self.language.or(earlier.language),
        }
    }
}

#[derive(Args)]
pub(super) struct Check {
    /// The files to check; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "text")]
    pub(super) files: Vec<PathBuf>,
    /// Take this text in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "files")]
    pub(super) text: Option<String>,
    /// How to print diagnostics; `json` goes to standard output [default: human]
    #[arg(long)]
    pub(super) format: Option<DiagnosticFormat>,
    /// Apply the fixes to the files, and show the diff
    #[arg(long, conflicts_with = "text")]
    pub(super) fix: bool,
    #[command(flatten)]
    pub(super) language: Language,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum DiagnosticFormat {
    Human,
    Short,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Color {
    Auto,
    Always,
    Never,
}
