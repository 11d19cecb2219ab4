//! Reading a whole file: its name chooses the notation, and its mistakes become diagnostics.

use std::path::Path;

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};

use super::definition::{self, Definition};
use crate::model::grammar::Notation;
use crate::trials::tried;

pub struct Reading {
    /// What the file defines, or its mistakes in source order.
    pub definition: Result<Definition, Vec<Diagnostic>>,
    pub warnings: Vec<Diagnostic>,
}

/// `features` are those that `#[cfg]` sees.
pub fn read_file(source: &Source, features: &[String]) -> Reading {
    let notation = notation_of(Path::new(source.name()));
    let read = |source: &Source| definition::read(source, notation, features);
    let faults_of =
        |edited: &Source| read(edited).map_or_else(|faults| faults, |definition| definition.doubts);
    let definition = read(source).map_err(|faults| tried(faults, source, faults_of));
    let warnings = strange_character(source, definition.as_ref().ok()).into_iter().collect();
    Reading { definition, warnings }
}

/// A file with no telling extension is read as `.bnf`.
fn notation_of(path: &Path) -> Notation {
    match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        Some("lalrpop") => Notation::Lalrpop,
        Some("ebnf") => Notation::Ebnf,
        Some("ag") => Notation::Attributed,
        _ => Notation::Bnf,
    }
}

/// In a grammar, mangled text silently becomes a terminal, or a mistake that hides its cause.
fn strange_character(source: &Source, definition: Option<&Definition>) -> Option<Diagnostic> {
    let first_in = |span: Span, is_suspect: fn(char) -> bool| {
        let mut suspects = source
            .slice(span)
            .match_indices(is_suspect)
            .map(|(at, text)| Span::new(span.start() + at, span.start() + at + text.len()));
        suspects.find_map(|suspect| Some((suspect, source.explain_character(suspect.start())?)))
    };
    let (span, why) = match definition {
        Some(definition) => definition
            .written
            .alternatives
            .iter()
            .find_map(|written| first_in(written.span, |character| !character.is_ascii())),
        None => first_in(Span::new(0, source.text().len()), |character| character == '\x1b'),
    }?;
    Some(Diagnostic::warning(Code::InvalidGrammar, span, why))
}
