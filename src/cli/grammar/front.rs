//! Loads the grammars and inputs that a subcommand names, and prints its answer.

use calc_lr_base::source::Source;
use calc_lr_base::text::{closest, quote};
use calc_lr_workbench::service::{self, Answer, Grammar, Options, Print, Printer, Requested};

use super::args::{Notation, Which};
use crate::cli::files::LineEnds;
use crate::cli::options::Input;
use crate::cli::outcome::{Failure, Outcome, Status};
use crate::cli::reporter::Reporter;
use crate::service::gallery::BuiltIn;

pub(super) struct Front<'w> {
    /// For files that cannot be loaded.
    pub(super) reporter: Reporter,
    pub(super) printer: Printer<'w>,
}

impl Front<'_> {
    pub(super) fn print(&mut self, answer: Answer<impl Print>) -> Outcome {
        Ok(Status::of(self.printer.print(answer)?))
    }

    /// Keeps the text in `source`, for the grammar to borrow.
    pub(super) fn load<'a>(
        &mut self,
        which: &Which,
        source: &'a mut Option<Source>,
    ) -> Result<Grammar<'a>, Failure> {
        let source = source.insert(which.source(self.reporter)?);
        Ok(self.printer.open(service::load(source, &which.options(), which.start.as_deref()))?)
    }

    pub(super) fn input(&self, input: &Input, grammar: &Grammar) -> Result<Source, Failure> {
        line_ends(grammar).load(input, self.reporter)
    }
}

pub(super) fn find_built_in(name: &str) -> Result<&'static BuiltIn, Failure> {
    if let Some(built_in) = BuiltIn::all().find(|known| known.name() == name) {
        return Ok(built_in);
    }
    let advice = match closest(name, BuiltIn::all().map(BuiltIn::name)) {
        Some(close) => format!("did you mean `@{close}`?"),
        None => "`calc-lr grammar list` names them".into(),
    };
    Err(Failure::Usage(format!("no grammar {} is built in; {advice}", quote(&format!("@{name}")))))
}

/// How the grammar's inputs are read.
pub(super) fn line_ends(grammar: &Grammar) -> LineEnds {
    if grammar.keeps_line_ends() { LineEnds::Verbatim } else { LineEnds::Normalised }
}

impl Which {
    pub(super) fn built_in_name(&self) -> Option<&str> {
        self.grammar.to_str()?.strip_prefix('@')
    }

    pub(super) fn source(&self, reporter: Reporter) -> Result<Source, Failure> {
        let Some(name) = self.built_in_name() else {
            return LineEnds::Normalised.load_file(&self.grammar, reporter);
        };
        let built_in = find_built_in(name)?;
        Source::new(built_in.path, built_in.text).map_err(|error| Failure::Usage(error.to_string()))
    }

    pub(super) fn options(&self) -> Options {
        let notation = self.notation.map(|notation| match notation {
            Notation::Strict => Requested::Strict,
            Notation::Loose => Requested::Loose,
            Notation::Lalrpop => Requested::Lalrpop,
            Notation::Yacc => Requested::Yacc,
        });
        Options { features: self.features.clone(), notation }
    }
}
