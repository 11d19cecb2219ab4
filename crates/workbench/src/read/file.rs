//! Reading a whole file: its name chooses the notation, and its mistakes become diagnostics.

use std::path::Path;

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::{Source, Span};

use super::definition::{self, Definition, Syntax};
use super::detect::{Choice, choose};
use crate::model::grammar::Notation;
use crate::syntax::bnf::lexer::notation_directive;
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
    /// Those that `#[cfg]` sees.
    pub features: Vec<String>,
    pub notation: Option<Requested>,
}

pub struct Reading {
    /// What the file defines, or its mistakes in source order.
    pub definition: Result<Definition, Vec<Diagnostic>>,
    /// Warnings, and a note if the loose reading was taken unasked.
    pub warnings: Vec<Diagnostic>,
}

pub fn read_file(source: &Source, options: &Options) -> Reading {
    let read = |source: &Source, syntax| definition::read(source, syntax, &options.features);
    let Choice { syntax, definition, remarks } = match syntax_of(source, options.notation) {
        Ok(syntax) => Choice { syntax, definition: read(source, syntax), remarks: Vec::new() },
        Err(Undecided::Either(notation)) => {
            let mut choice = choose(source, notation);
            choice.definition.iter_mut().for_each(|definition| definition.is_chosen = true);
            choice
        }
        Err(Undecided::LooseAttributes) => {
            let error = Diagnostic::error(
                Code::Notation,
                Span::default(),
                "an `.ag` file has only the strict reading",
            );
            return Reading { definition: Err(vec![error]), warnings: Vec::new() };
        }
    };
    let faults_of = |edited: &Source| {
        Some(read(edited, syntax).map_or_else(|faults| faults, |definition| definition.warnings))
    };
    let mut definition = definition.map_err(|faults| diagnose(&faults, source, faults_of));
    // What a Yacc file's reader ignored, and how a subscript was read, concern every command.
    let ignored = definition
        .iter_mut()
        .filter(|_| matches!(syntax, Syntax::Yacc | Syntax::Strict(Notation::Attributed)))
        .flat_map(|read| std::mem::take(&mut read.warnings));
    let ignored = diagnose(&ignored.collect::<Vec<_>>(), source, faults_of);
    let warnings = strange_character(source, definition.as_ref().ok())
        .into_iter()
        .chain(remarks)
        .chain(ignored)
        .chain(definition.iter().filter_map(|read| lone_prec(source, read)))
        .collect();
    Reading { definition, warnings }
}

/// An edited copy of a definition's text, if it has no mistake and would be read in the same way.
pub(crate) fn read_edited(definition: &Definition, edited: &Source) -> Option<Definition> {
    if !definition.is_chosen {
        return definition.read_again(edited).ok();
    }
    let choice = choose(edited, notation_of(edited));
    choice.definition.ok().filter(|_| choice.syntax == definition.syntax)
}

/// Whether `.bnf` text would be read strictly, with no warning, if nothing said so.
pub(crate) fn is_plainly_strict(text: &str) -> bool {
    Source::new("", text).is_ok_and(|source| choose(&source, Notation::Bnf).remarks.is_empty())
}

pub(super) enum Undecided {
    /// The text itself must show which reading it needs.
    Either(Notation),
    LooseAttributes,
}

/// The flag comes before the file's own `%notation`, and that before its name.
pub(super) fn syntax_of(source: &Source, requested: Option<Requested>) -> Result<Syntax, Undecided> {
    let named = notation_of(source);
    let own = || match source
        .text()
        .lines()
        .find_map(notation_directive)
        .filter(|_| !matches!(named, Notation::Lalrpop | Notation::Yacc))?
    {
        "loose" => Some(Requested::Loose),
        _ => Some(Requested::Strict),
    };
    Ok(match (requested.or_else(own), named) {
        (Some(Requested::Lalrpop), _) | (None, Notation::Lalrpop) => Syntax::Lalrpop,
        (Some(Requested::Yacc), _) | (None, Notation::Yacc) => Syntax::Yacc,
        (Some(Requested::Loose), Notation::Attributed) => return Err(Undecided::LooseAttributes),
        (Some(Requested::Loose), _) => Syntax::Loose { is_ebnf: named == Notation::Ebnf },
        (Some(Requested::Strict), Notation::Lalrpop | Notation::Yacc) => Syntax::Strict(Notation::Bnf),
        (Some(Requested::Strict), _) | (None, Notation::Attributed) => Syntax::Strict(named),
        (None, _) => return Err(Undecided::Either(named)),
    })
}

/// A file with no telling extension is read as `.bnf`.
fn notation_of(source: &Source) -> Notation {
    match Path::new(source.name())
        .extension()
        .map(|extension| extension.to_string_lossy().to_lowercase())
        .as_deref()
    {
        Some("lalrpop") => Notation::Lalrpop,
        Some("ebnf") => Notation::Ebnf,
        Some("ag") => Notation::Attributed,
        Some("y" | "yy" | "ypp") if source.text().contains("%%") => Notation::Yacc,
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
        // A mid-rule action may hold any text.
        Some(definition) if definition.written.notation == Notation::Yacc => None,
        Some(definition) => definition
            .written
            .alternatives
            .iter()
            .find_map(|written| first_in(written.span, |character| !character.is_ascii())),
        None => first_in(Span::new(0, source.text().len()), |character| character == '\x1b'),
    }?;
    Some(Diagnostic::warning(Code::InvalidGrammar, span, why))
}

fn lone_prec(source: &Source, definition: &Definition) -> Option<Diagnostic> {
    let rule = definition.written.lexicon.rules.iter().find(|rule| source.slice(rule.span) == "%prec")?;
    let message = "`%prec` is read as a terminal, since the grammar declares no precedence";
    let help = "add a line such as `%left + -`; or, if a terminal is meant, put it in quotes";
    Some(Diagnostic::warning(Code::Notation, rule.span, message).with_help(help))
}
