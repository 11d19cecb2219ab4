//! Which library reads a document, and the two things that it is asked for.

use calc_lr_base::diagnostic::{Code, Diagnostic, Format};
use calc_lr_base::navigation::Navigator;
use calc_lr_base::source::{Source, Span};
use calc_lr_base::text::{count, quote};
use calc_lr_workbench::service::{GrammarNavigator, Options, all_diagnostics};
use gen_lsp_types::Uri;
use percent_encoding::percent_decode_str;

use super::settings::Settings;
use crate::service::{self, Mode};

const MAX_DIAGNOSTICS: usize = 10_000;
const EXTENSIONS: [&str; 8] = ["calc", "lalrpop", "y", "yy", "ypp", "bnf", "ebnf", "ag"];

/// A program or a grammar is given with its file name, whose extension says how to read it.
#[derive(Clone)]
pub(super) enum Language {
    Program(String),
    Grammar(String),
    /// Holds the editor's language id.
    Unknown(String),
}

impl Language {
    /// The extension decides, as it does for the commands. If it is unknown, the editor's language id does.
    pub(super) fn of(uri: &Uri, language_id: &str) -> Self {
        let path = uri.0.split(['?', '#']).next().unwrap_or_default();
        let name = percent_decode_str(path.rsplit(['/', ':']).next().unwrap_or_default()).decode_utf8_lossy();
        let known = |word: &str| EXTENSIONS.into_iter().find(|known| known.eq_ignore_ascii_case(word));
        let by_id = || match language_id {
            "yacc" | "bison" => Some("y"),
            other => known(other),
        };
        let (extension, name) = match name.rsplit_once('.').and_then(|(_, extension)| known(extension)) {
            Some(extension) => (extension, name.into_owned()),
            None if let Some(extension) = by_id() => (extension, format!("{name}.{extension}")),
            None => return Self::Unknown(language_id.to_owned()),
        };
        if extension == "calc" { Self::Program(name) } else { Self::Grammar(name) }
    }

    pub(super) fn file_name(&self) -> &str {
        match self {
            Self::Program(name) | Self::Grammar(name) => name,
            Self::Unknown(_) => "",
        }
    }

    /// What `check` or `grammar check` reports.
    pub(super) fn diagnostics(&self, source: &Source, settings: &Settings) -> Vec<Diagnostic> {
        match self {
            Self::Program(_) => {
                within_limit(service::check(source.clone(), program_options(settings)).reports(Format::Json))
            }
            Self::Grammar(_) => within_limit(all_diagnostics(source, &options(settings)).into_iter()),
            Self::Unknown(id) => {
                let message = format!(
                    "this is not checked, since neither its name nor its language, {}, is known",
                    quote(id)
                );
                let help = "the languages are calc, lalrpop, yacc, bnf, ebnf and ag";
                vec![Diagnostic::note(Code::Notation, Span::default(), message).with_help(help)]
            }
        }
    }

    pub(super) fn navigator(&self, source: Source, settings: &Settings) -> Option<Box<dyn Navigator>> {
        match self {
            Self::Program(_) => Some(service::navigator(source, program_options(settings))),
            Self::Grammar(_) => Some(Box::new(GrammarNavigator::new(source, options(settings)))),
            Self::Unknown(_) => None,
        }
    }
}

fn program_options(settings: &Settings) -> service::Options {
    service::Options { mode: Mode::File, is_untyped: settings.is_untyped }
}

fn options(settings: &Settings) -> Options {
    Options { features: settings.features.clone(), notation: None }
}

fn within_limit(mut all: impl ExactSizeIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let mut shown: Vec<Diagnostic> = all.by_ref().take(MAX_DIAGNOSTICS).collect();
    let rest = count(all.len(), "more diagnostic");
    if let Some(next) = all.next() {
        let message = format!("{rest} from here on; `--format short` lists them all");
        shown.push(Diagnostic::note(Code::Limit, next.span(), message));
    }
    shown
}
