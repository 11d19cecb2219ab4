//! Reading a whole file: its name chooses the notation, and its problems become diagnostics.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};

use super::definition::{Definition, ReadSettings, define};
use super::detect::{Detected, detect};

use super::warning::ReadWarning;
use crate::syntax::bnf::notation_directive;
use crate::syntax::{self, Dialect, Notation, SyntaxTree};
use crate::trials::diagnose;

/// A way to read a file, whatever its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Requested {
    Strict,
    Loose,
    Lalrpop,
    Yacc,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The features that `#[cfg]` sees.
    pub features: Vec<String>,
    pub notation: Option<Requested>,
}

pub struct ReadOutcome {
    /// What the file defines, or its errors in source order.
    pub definition: Result<Definition, Vec<Diagnostic>>,
    /// Warnings, and a note if the loose reading was taken unasked.
    pub warnings: Vec<Diagnostic>,
}

/// Refuses all that the file's own generator would.
pub fn read_file(source: &Source, options: &Options) -> ReadOutcome {
    read(source, options.notation, &ReadSettings { features: options.features.clone(), is_lenient: false })
}

/// Only warns of what the generator would refuse, as long as the grammar is clear.
pub(crate) fn read_leniently(source: &Source, options: &Options) -> ReadOutcome {
    read(source, options.notation, &ReadSettings { features: options.features.clone(), is_lenient: true })
}

fn read(source: &Source, requested: Option<Requested>, settings: &ReadSettings) -> ReadOutcome {
    let read_as = |source: &Source, dialect| define(syntax::parse(source, dialect), source, settings);
    let Detected { dialect, definition, warnings: of_detection } = match dialect_of(source, requested) {
        Ok(dialect) => Detected { dialect, definition: read_as(source, dialect), warnings: Vec::new() },
        Err(Undecided::Either(notation)) => detect(source, notation),
        Err(Undecided::LooseAttributes) => {
            let error = Diagnostic::error(
                Code::Notation,
                Span::default(),
                "an `.ag` file has only the strict reading",
            );
            return ReadOutcome { definition: Err(vec![error]), warnings: Vec::new() };
        }
    };
    let problems_of = |edited: &Source| match read_as(edited, dialect) {
        Ok(definition) => Some(definition.warnings),
        Err(problems) => Some(problems),
    };
    let first_warnings = strange_character(source, definition.as_ref().ok()).into_iter().chain(of_detection);
    let mut warnings: Vec<Diagnostic> = first_warnings.map(|warning| warning.diagnostic(source)).collect();
    let mut definition = match definition {
        Ok(definition) => definition,
        Err(problems) => {
            return ReadOutcome { definition: Err(diagnose(&problems, source, problems_of)), warnings };
        }
    };
    // LALRPOP's traps stay with the definition, for a check to report. The other warnings concern every command.
    let general: Vec<_> = definition.warnings.extract_if(.., |warning| !warning.is_trap()).collect();
    warnings.extend(diagnose(&general, source, problems_of));
    warnings.extend(prec_as_terminal(source, &definition).map(|warning| warning.diagnostic(source)));
    ReadOutcome { definition: Ok(definition), warnings }
}

/// The syntax tree that [`read_file`] reads.
pub(crate) fn parse_file(source: &Source, options: &Options) -> SyntaxTree {
    let dialect = match dialect_of(source, options.notation) {
        Ok(dialect) => dialect,
        Err(Undecided::Either(notation)) => detect(source, notation).dialect,
        Err(Undecided::LooseAttributes) => Dialect::Strict(Notation::Attributed),
    };
    syntax::parse(source, dialect)
}

/// An edited copy of a definition's text, if it has no error and would be read in the same way.
pub(crate) fn read_edited(definition: &Definition, edited: &Source) -> Option<Definition> {
    if !definition.is_detected {
        return definition.read_again(edited).ok();
    }
    let again = detect(edited, notation_of(edited)).definition.ok()?;
    (again.tree.dialect == definition.tree.dialect).then_some(again)
}

/// Whether `.bnf` text would be read strictly, with no warning, if nothing said so.
pub(crate) fn is_plainly_strict(text: &str) -> bool {
    Source::new("", text).is_ok_and(|source| detect(&source, Notation::Bnf).warnings.is_empty())
}

enum Undecided {
    /// The text itself must show which reading it needs.
    Either(Notation),
    LooseAttributes,
}

/// The flag comes before the file's own `%notation`, and that before its name.
fn dialect_of(source: &Source, requested: Option<Requested>) -> Result<Dialect, Undecided> {
    let named = notation_of(source);
    let requested = match named {
        Notation::Lalrpop => Some(requested.unwrap_or(Requested::Lalrpop)),
        Notation::Yacc => Some(requested.unwrap_or(Requested::Yacc)),
        _ => requested.or_else(|| requested_in(source)),
    };
    Ok(match (requested, named) {
        (Some(Requested::Lalrpop), _) => Dialect::Lalrpop,
        (Some(Requested::Yacc), _) => Dialect::Yacc,
        (Some(Requested::Loose), Notation::Attributed) => return Err(Undecided::LooseAttributes),
        (Some(Requested::Loose), _) => Dialect::Loose { is_ebnf: named == Notation::Ebnf },
        (Some(Requested::Strict), Notation::Lalrpop | Notation::Yacc) => Dialect::Strict(Notation::Bnf),
        (Some(Requested::Strict), _) | (None, Notation::Attributed) => Dialect::Strict(named),
        (None, _) => return Err(Undecided::Either(named)),
    })
}

fn requested_in(source: &Source) -> Option<Requested> {
    let reading = source.text().lines().find_map(notation_directive)?;
    Some(if reading == "loose" { Requested::Loose } else { Requested::Strict })
}

/// A file with no telling extension is read as `.bnf`.
fn notation_of(source: &Source) -> Notation {
    let extension = std::path::Path::new(source.name()).extension().unwrap_or_default();
    match extension.to_string_lossy().to_lowercase().as_str() {
        "lalrpop" => Notation::Lalrpop,
        "ebnf" => Notation::Ebnf,
        "ag" => Notation::Attributed,
        "y" | "yy" | "ypp" if source.text().contains("%%") => Notation::Yacc,
        _ => Notation::Bnf,
    }
}

/// In a grammar, mangled text silently becomes a terminal, or an error that hides its cause.
fn strange_character(source: &Source, definition: Option<&Definition>) -> Option<ReadWarning> {
    let first_in = |span: Span, is_suspect: fn(char) -> bool| {
        source.slice(span).match_indices(is_suspect).find_map(|(offset, character)| {
            let start = span.start() + offset;
            Some(ReadWarning::StrangeCharacter(
                Span::new(start, start + character.len()),
                source.explain_character(start)?,
            ))
        })
    };
    let Some(Definition { written, .. }) = definition else {
        return first_in(Span::new(0, source.text().len()), |character| character == '\x1b');
    };
    // A mid-rule action may hold any text.
    if written.notation == Notation::Yacc {
        return None;
    }
    written.alternatives.iter().find_map(|each| first_in(each.span, |character| !character.is_ascii()))
}

fn prec_as_terminal(source: &Source, definition: &Definition) -> Option<ReadWarning> {
    let rule = definition.written.lexicon.rules.iter().find(|rule| source.slice(rule.span) == "%prec")?;
    Some(ReadWarning::PrecAsTerminal(rule.span))
}
