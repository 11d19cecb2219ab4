//! The commands that take one input: `tokens`, `trace`, `parse` and `page`.

use std::path::Path;

use serde_json::json;

use super::args::{Subject, Tokens};
use super::load::Loaded;
use crate::cli::outcome::{Failure, Outcome, Status};
use crate::cli::output::{self, DataFormat, TreeFormat};
use crate::cli::reporter::Reporter;
use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::render::{Graph, Grid, RenderError, write_json_list};
use calc_lr_base::source::Source;
use calc_lr_workbench::Method;
use calc_lr_workbench::attribute::{ActionRow, ValueRow};
use calc_lr_workbench::parse::{InputError, Parser, Run};
use calc_lr_workbench::tokens::listing::Listing;
use calc_lr_workbench::views::trace::Trace;
use calc_lr_workbench::views::{page, tree};

const MOST_TEXT_STEPS: usize = 20_000;
const MOST_JSON_STEPS: usize = 100_000;
/// Each form holds the whole sentence.
const MOST_FORM_STEPS: usize = 4_000;
const TRACE_ADVICE: &str = "the parse tree as `json` or `sexp` takes any size";

/// One input, parsed as far as it goes.
pub(in crate::cli) struct Parsing<'a> {
    pub(super) loaded: &'a Loaded,
    parser: Parser<'a>,
    pub(super) input: &'a Source,
    pub(super) run: Run,
    error: Option<Diagnostic>,
}

pub(super) fn tokens(arguments: &Tokens, reporter: Reporter) -> Outcome {
    let loaded = arguments.plain.which.load(reporter)?;
    let input = loaded.input(&arguments.input)?;
    let mut scanner = loaded.scanner(&loaded.definition.bottom_up)?;
    let listing = Listing::new(&mut scanner, &input).map_err(|limit| reporter.refuse(limit, &input))?;
    output::to_stdout(|out| match arguments.plain.format {
        DataFormat::Text => listing.grid().write_text(out),
        DataFormat::Json => write_json_list(out, json!({}), "tokens", listing.json()),
    })?;
    let status = Status::of(listing.error.is_none());
    reporter.all(listing.error.into_iter(), &input).map(|()| status)
}

/// Parses the input, shows it, and then reports its syntax error if it has one.
pub(super) fn with_input(
    subject: &Subject,
    reporter: Reporter,
    show: impl FnOnce(&Parsing) -> Result<(), Failure>,
) -> Outcome {
    with_grammar(&subject.reading.which.load(reporter)?, subject, show)
}

pub(super) fn with_grammar(
    loaded: &Loaded,
    subject: &Subject,
    show: impl FnOnce(&Parsing) -> Result<(), Failure>,
) -> Outcome {
    let input = loaded.input(&subject.input)?;
    let analysis = loaded.analysis(subject.reading.method.unwrap_or(Method::Lalr1))?;
    let parsing = Parsing::new(loaded, loaded.parser(&analysis, subject.reading.method)?, &input)?;
    let shown = show(&parsing);
    loaded.reporter.all(parsing.error.clone().into_iter(), &input)?;
    shown.map(|()| Status::of(parsing.run.error.is_none()))
}

impl<'a> Parsing<'a> {
    pub(in crate::cli) fn new(
        loaded: &'a Loaded,
        mut parser: Parser<'a>,
        input: &'a Source,
    ) -> Result<Self, Failure> {
        let mut scanner = loaded.scanner(parser.grammar())?;
        let run = (scanner.scan(input.text()))
            .and_then(|tokens| parser.parse(tokens))
            .map_err(|limit| loaded.reporter.refuse(limit, input))?;
        let error = run
            .error
            .as_ref()
            .map(|refusal| refusal.diagnostic(parser.grammar(), input, &run.tokens, &mut scanner));
        Ok(Self { loaded, parser, input, run, error })
    }

    pub(super) fn trace(&self) -> Trace<'_> {
        Trace::new(&self.parser, &self.run, self.input, &self.loaded.source)
    }

    pub(super) fn check_steps(steps: usize, format: DataFormat) -> Result<(), Failure> {
        let (most, what) = if format == DataFormat::Json {
            (MOST_JSON_STEPS, "steps in a JSON trace")
        } else {
            (MOST_TEXT_STEPS, "steps in a trace")
        };
        RenderError::check(steps, most, what).map_err(|error| output::refusal(error, TRACE_ADVICE))
    }

    /// `values` has a value stack for each step.
    pub(in crate::cli) fn write_trace(
        &self,
        format: DataFormat,
        has_lines: bool,
        values: Option<Vec<ValueRow>>,
    ) -> Result<(), Failure> {
        Self::check_steps(self.run.steps.len(), format)?;
        let (trace, values) = (self.trace(), values.unwrap_or_default());
        if format == DataFormat::Json {
            let mut steps = trace.json_steps();
            for (step, ValueRow { values, output }) in steps.iter_mut().zip(values) {
                step["values"] = values.into();
                output.into_iter().for_each(|output| step["output"] = output.into());
            }
            return output::to_stdout(|out| write_json_list(out, self.json_verdict(), "steps", steps));
        }
        let mut grid = trace.grid(has_lines);
        let header = values
            .first()
            .map(|first| ("values".to_owned(), first.output.as_ref().map(|_| "output".to_owned())));
        let cells =
            header.into_iter().chain(values.into_iter().map(|row| (row.values.join(" "), row.output)));
        for (row, (values, output)) in grid.rows.iter_mut().zip(cells) {
            row.insert(1, values);
            row.extend(output);
        }
        output::to_stdout(|out| grid.write_text(out))
    }

    pub(super) fn write_actions(&self, rows: &[ActionRow], format: DataFormat) -> Result<(), Failure> {
        output::to_stdout(|out| match format {
            DataFormat::Text => ActionRow::grid(rows).write_text(out),
            DataFormat::Json => {
                write_json_list(out, self.json_verdict(), "steps", rows.iter().map(ActionRow::json))
            }
        })
    }

    pub(super) fn write_derivation(&self, format: DataFormat) -> Result<(), Failure> {
        output::render_to_stdout(TRACE_ADVICE, |out| {
            RenderError::check(
                self.run.steps.len().max(self.run.tokens.len()),
                MOST_FORM_STEPS,
                "steps in a derivation",
            )?;
            let (forms, grammar) = (self.trace().forms(), self.parser.grammar());
            Ok(match format {
                DataFormat::Text => {
                    Grid::new(["form", "production"], forms.iter().map(|form| form.row(grammar)))
                        .write_text(out)
                }
                DataFormat::Json => {
                    let mut fields = self.json_verdict();
                    fields["steps"] = self.trace().json_steps().into();
                    write_json_list(out, fields, "forms", forms.iter().map(|form| form.json(grammar)))
                }
            }?)
        })
    }

    fn json_verdict(&self) -> serde_json::Value {
        let mut verdict =
            json!({ "method": self.parser.table.method.key(), "accepted": self.run.error.is_none() });
        if let Some(InputError::Unexpected(_, expected)) = &self.run.error {
            verdict["expected"] =
                expected.iter().map(|&term| self.parser.grammar().terminals[term].clone()).collect();
        }
        if let Some(error) = &self.error {
            verdict["error"] = error.to_json(self.input);
        }
        verdict
    }

    /// The tree. For a refused input, only JSON has anything to add to the diagnostic.
    pub(super) fn write_verdict(&self, format: TreeFormat) -> Result<(), Failure> {
        match (&self.run.error, format) {
            (None, _) => self.write_tree(format),
            (Some(_), TreeFormat::Json) => output::write_json(&self.json_verdict()),
            (Some(_), _) => Ok(()),
        }
    }

    pub(in crate::cli) fn write_tree(&self, format: TreeFormat) -> Result<(), Failure> {
        output::write_tree(
            &tree::tree(self.parser.grammar(), &self.run, self.input, |_| Vec::new()).0,
            format,
        )
    }

    pub(in crate::cli) fn write_page(&self, file: Option<&Path>) -> Result<(), Failure> {
        Graph::check_size(self.run.steps.len().max(self.run.tokens.len()), 0)
            .map_err(|error| output::refusal(error, output::PAGE_ADVICE))?;
        let (tree, data) =
            page::page(&self.trace(), &self.parser.table, self.error.as_ref().map(Diagnostic::message));
        output::write_page(&tree, data, file)
    }
}
