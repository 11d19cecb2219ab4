//! Finds and reads the grammar that a command names.

use std::path::Path;

use super::args::Which;
use crate::cli::files;
use crate::cli::outcome::Failure;
use crate::cli::reporter::Reporter;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::text::{closest, quote};
use crate::workbench::analysis::{Analysis, Method};
use crate::workbench::gallery::BuiltIn;
use crate::workbench::grammar::{Grammar, NontermId, Notation};
use crate::workbench::limits::TooLarge;
use crate::workbench::parse::Parser;
use crate::workbench::read::mistakes::Mistake;
use crate::workbench::read::{self, Definition};
use crate::workbench::scanner::Scanner;
use crate::workbench::sets::Rooted;

pub(in crate::cli) struct Loaded {
    pub(super) source: Source,
    pub(super) definition: Definition,
    /// The one that `--start` names, or else all the grammar's own.
    pub(super) starts: Vec<String>,
    pub(super) reporter: Reporter,
}

pub(super) fn find_built_in(name: &str) -> Result<&'static BuiltIn, Failure> {
    BuiltIn::all().find(|known| known.name() == name).ok_or_else(|| {
        let advice =
            closest(name, BuiltIn::all().map(BuiltIn::name)).map(|close| format!("did you mean `@{close}`?"));
        Failure::Usage(format!(
            "no grammar {} is built in; {}",
            quote(&format!("@{name}")),
            advice.unwrap_or("`calc-lr grammar list` names them".into())
        ))
    })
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

impl Which {
    pub(super) fn built_in_name(&self) -> Option<&str> {
        self.grammar.to_str()?.strip_prefix('@')
    }

    /// The grammar's text, and what it defines unless it has mistakes.
    pub(super) fn read(
        &self,
        reporter: Reporter,
    ) -> Result<(Source, Result<Definition, Vec<Diagnostic>>), Failure> {
        let source = match self.built_in_name().map(find_built_in).transpose()? {
            Some(built_in) => Source::new(built_in.path, built_in.text)
                .map_err(|error| Failure::Usage(error.to_string()))?,
            None => files::load_file(&self.grammar, reporter)?,
        };
        let definition = read::read(source.text(), notation_of(Path::new(source.name())), &self.features)
            .map_err(|mistakes| {
                let mut diagnostics: Vec<Diagnostic> =
                    mistakes.iter().map(|mistake| mistake.diagnostic(&source)).collect();
                diagnostics.sort_by_key(Diagnostic::span);
                diagnostics
            });
        let warning = strange_character(&source, definition.as_ref().ok());
        reporter.all(warning.into_iter(), &source)?;
        Ok((source, definition))
    }

    pub(super) fn load(&self, reporter: Reporter) -> Result<Loaded, Failure> {
        let (source, definition) = self.read(reporter)?;
        let definition = definition.map_err(|mistakes| reporter.refuse_all(mistakes, &source))?;
        self.choose_starts(source, definition, reporter)
    }

    pub(super) fn choose_starts(
        &self,
        source: Source,
        definition: Definition,
        reporter: Reporter,
    ) -> Result<Loaded, Failure> {
        let grammar = &definition.bottom_up;
        let starts = match &self.start {
            None => grammar.starts.iter().map(|&start| grammar.nonterminals[start].name.clone()).collect(),
            Some(name) if grammar.find(name).is_some() => vec![name.clone()],
            Some(name) => {
                let close =
                    closest(name, grammar.nonterminals.iter().map(|nonterminal| nonterminal.name.as_str()));
                let advice =
                    close.map(|close| format!("; did you mean {}?", quote(close))).unwrap_or_default();
                return Err(Failure::Usage(format!(
                    "the grammar has no rule {} to start from{advice}",
                    quote(name)
                )));
            }
        };
        Ok(Loaded { source, definition, starts, reporter })
    }
}

impl Loaded {
    pub(in crate::cli) fn built_in(
        name: &str,
        start: Option<&str>,
        reporter: Reporter,
    ) -> Result<Self, Failure> {
        Which { grammar: format!("@{name}").into(), start: start.map(str::to_owned), features: Vec::new() }
            .load(reporter)
    }

    /// The first start symbol, in one of the definition's forms.
    pub(super) fn start_in(&self, grammar: &Grammar) -> NontermId {
        grammar.find(&self.starts[0]).unwrap_or(grammar.starts[0])
    }

    pub(super) fn rooted(&self, grammar: &Grammar) -> Result<Rooted, Failure> {
        Rooted::new(grammar, self.start_in(grammar)).map_err(|limit| self.refuse(limit))
    }

    pub(in crate::cli) fn analysis(&self, method: Method) -> Result<Analysis, Failure> {
        let grammar = self.definition.form(method);
        Analysis::new(grammar, self.start_in(grammar)).map_err(|limit| self.refuse(limit))
    }

    /// A parser by `method`, or by the default one. It warns if its table has conflicts.
    pub(super) fn parser<'a>(
        &self,
        analysis: &'a Analysis,
        method: Option<Method>,
    ) -> Result<Parser<'a>, Failure> {
        let build = || -> Result<_, TooLarge> {
            let parser = Parser::new(analysis, method.map_or_else(|| Parser::default_method(analysis), Ok)?);
            Ok((parser.warning()?, parser))
        };
        let (warning, parser) = build().map_err(|limit| self.refuse(limit))?;
        self.reporter.all(warning.into_iter(), &self.source)?;
        Ok(parser)
    }

    pub(super) fn scanner<'a>(&self, grammar: &'a Grammar) -> Result<Scanner<'a>, Failure> {
        Scanner::new(grammar).map_err(|mistake| self.refuse(mistake))
    }

    pub(super) fn refuse(&self, mistake: impl Into<Mistake>) -> Failure {
        self.reporter.refuse(mistake.into().diagnostic(&self.source), &self.source)
    }
}
