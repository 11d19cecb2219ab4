//! Finds and reads the grammar that a command names.

use super::args::{self, Which};
use crate::cli::files::LineEnds;
use crate::cli::options::Input;
use crate::cli::outcome::Failure;
use crate::cli::reporter::Reporter;
use crate::service::gallery::BuiltIn;
use calc_lr_base::diagnostic::Code;
use calc_lr_base::source::Source;
use calc_lr_base::text::{closest, quote};
use calc_lr_workbench::Method;
use calc_lr_workbench::analysis::{Analysis, Augmented};
use calc_lr_workbench::attribute::{Attribution, Schedule};
use calc_lr_workbench::limits::TooLarge;
use calc_lr_workbench::model::error::GrammarError;
use calc_lr_workbench::model::grammar::{Grammar, NontermId, Notation};
use calc_lr_workbench::parse::Parser;
use calc_lr_workbench::read::{Definition, Options, Reading, Requested, read_file};
use calc_lr_workbench::tokens::scanner::Scanner;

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

impl Which {
    pub(super) fn built_in_name(&self) -> Option<&str> {
        self.grammar.to_str()?.strip_prefix('@')
    }

    /// The grammar's text, and what reading it gave.
    pub(super) fn read(&self, reporter: Reporter) -> Result<(Source, Reading), Failure> {
        let source = match self.built_in_name().map(find_built_in).transpose()? {
            Some(built_in) => Source::new(built_in.path, built_in.text)
                .map_err(|error| Failure::Usage(error.to_string()))?,
            None => LineEnds::Normalised.load_file(&self.grammar, reporter)?,
        };
        let reading = read_file(&source, &self.options());
        Ok((source, reading))
    }

    pub(super) fn options(&self) -> Options {
        let notation = self.notation.map(|notation| match notation {
            args::Notation::Strict => Requested::Strict,
            args::Notation::Loose => Requested::Loose,
            args::Notation::Lalrpop => Requested::Lalrpop,
            args::Notation::Yacc => Requested::Yacc,
        });
        Options { features: self.features.clone(), notation }
    }

    pub(super) fn load(&self, reporter: Reporter) -> Result<Loaded, Failure> {
        let (source, Reading { definition, warnings }) = self.read(reporter)?;
        reporter.all(warnings.into_iter(), &source)?;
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
            None => definition.starts(),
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
        Which {
            grammar: format!("@{name}").into(),
            start: start.map(str::to_owned),
            features: Vec::new(),
            notation: None,
        }
        .load(reporter)
    }

    /// A compiled LALRPOP parser sees carriage returns, so its input keeps them.
    pub(super) fn line_ends(&self) -> LineEnds {
        if self.definition.bottom_up.notation == Notation::Lalrpop {
            LineEnds::Verbatim
        } else {
            LineEnds::Normalised
        }
    }

    pub(super) fn input(&self, input: &Input) -> Result<Source, Failure> {
        self.line_ends().load(input, self.reporter)
    }

    /// The first start symbol, in one of the definition's forms.
    pub(super) fn start_in(&self, grammar: &Grammar) -> NontermId {
        grammar.start_named(&self.starts[0])
    }

    pub(super) fn rooted(&self, grammar: &Grammar) -> Result<Augmented, Failure> {
        Augmented::new(grammar, self.start_in(grammar)).map_err(|limit| self.refuse(limit))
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
            let method = method.or(self.definition.own_method());
            let parser = Parser::new(analysis, method.map_or_else(|| Parser::default_method(analysis), Ok)?);
            Ok((parser.warning(&self.definition)?, parser))
        };
        let (warning, parser) = build().map_err(|limit| self.refuse(limit))?;
        self.reporter.all(warning.into_iter(), &self.source)?;
        Ok(parser)
    }

    /// The rules of an `.ag` file, after printing their warnings. `user` is the command or option that needs them.
    pub(super) fn attribution(&self, user: &str) -> Result<Attribution<'_>, Failure> {
        let grammar = &self.definition.bottom_up;
        if grammar.notation != Notation::Attributed {
            return Err(Failure::Usage(format!("{user} needs an attribute grammar: an `.ag` file")));
        }
        let attribution = Attribution::new(&self.definition, &self.source, self.start_in(grammar))
            .map_err(|faults| self.reporter.refuse_all(faults, &self.source))?;
        // A rule that is bound to fail says so itself, if it runs.
        let doubts: Vec<_> =
            attribution.warnings.iter().filter(|doubt| doubt.code() != Code::RuleFailed).cloned().collect();
        self.reporter.all(doubts.into_iter(), &self.source)?;
        Ok(attribution)
    }

    pub(super) fn schedule<'a>(&self, attribution: &'a Attribution) -> Result<Schedule<'a>, Failure> {
        Schedule::new(attribution).map_err(|error| self.reporter.refuse(error, &self.source))
    }

    pub(super) fn scanner<'a>(&self, grammar: &'a Grammar) -> Result<Scanner<'a>, Failure> {
        Scanner::new(grammar).map_err(|mistake| self.refuse(mistake))
    }

    pub(super) fn refuse(&self, mistake: impl Into<GrammarError>) -> Failure {
        self.reporter.refuse(mistake.into().diagnostic(&self.source), &self.source)
    }
}
