//! The services for one input: `grammar tokens`, `parse`, `trace` and `page`.

use std::io::Write;

use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::render::{self, Graph, Grid, RenderError, Tree, write_json_list};
use calc_lr_base::source::Source;
use serde_json::{Value, json};

use super::answer::{Answer, Diagnostics};
use super::grammar::Grammar;
use super::print::{OutputFormat, Print, PrintError, Printer, write_tree};
use crate::attribute::ValueRow;
use crate::model::method::Method;
use crate::parse::{InputError, Parser, Run};
use crate::tokens::listing::Listing;
use crate::tokens::scanner::Scanner;
use crate::views;
use crate::views::trace::Trace;

const MAX_TEXT_STEPS: usize = 20_000;
const MAX_JSON_STEPS: usize = 100_000;
/// Lower, since each step of a derivation holds the whole sentence.
const MAX_DERIVATION_STEPS: usize = 4_000;
const TRACE_ADVICE: &str = "the parse tree as `json` or `sexp` takes any size";
const PAGE_ADVICE: &str = "use a shorter input; the parse tree as `json` or `sexp` takes any size";

/// The tokens of an input, with the losers of each tie.
pub struct Tokens<'a> {
    input: &'a Source,
    listing: Listing<'a>,
}

pub fn tokens<'a>(grammar: &'a Grammar, input: &'a Source) -> Answer<'a, Tokens<'a>> {
    Answer::of(|_| {
        let mut scanner = grammar.scanner(&grammar.definition.bottom_up)?;
        let listing = Listing::new(&mut scanner, input).map_err(|limit| Diagnostics::one(input, limit))?;
        Ok(Tokens { input, listing })
    })
}

impl Print for Tokens<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        if printer.is_json() {
            printer.write(|out| Ok(write_json_list(out, json!({}), "tokens", self.listing.json())?))?;
        } else {
            printer.write(|out| Ok(self.listing.grid().write_text(out)?))?;
        }
        printer.report(self.input, self.listing.error)
    }

    fn passes(&self) -> bool {
        self.listing.error.is_none()
    }
}

/// One input, parsed as far as it goes.
pub struct Parse<'a> {
    grammar_text: &'a Source,
    parser: Parser<'a>,
    pub(super) input: &'a Source,
    pub(crate) run: Run,
    /// The syntax error, if the input is refused.
    pub(crate) error: Option<Diagnostic>,
    view: ParseView,
}

/// What [`Print`] shows of a parse.
#[derive(Clone, Copy)]
pub enum ParseView {
    Tree,
    /// Every step.
    Trace,
    /// The sentential forms, with their handles marked.
    Derivation,
    /// An HTML page that steps through the parse.
    Page,
}

/// With no `method`, it is a Yacc file's own; or else LALR(1), unless only LR(1) has no conflict.
pub fn parse<'a>(
    grammar: &'a Grammar,
    input: &'a Source,
    method: Option<Method>,
    view: ParseView,
) -> Answer<'a, Parse<'a>> {
    Answer::of(|messages| {
        let parser = grammar.checked_parser(method, messages)?;
        Ok(Parse { view, ..Parse::new(grammar, parser, input)? })
    })
}

/// The run, and its syntax error if it has one.
pub(super) fn scan_and_parse<'a>(
    scanner: &mut Scanner,
    parser: &mut Parser,
    input: &'a Source,
) -> Result<(Run, Option<Diagnostic>), Diagnostics<'a>> {
    let too_large = |limit| Diagnostics::one(input, limit);
    let tokens = scanner.scan(input.text()).map_err(too_large)?;
    let run = parser.parse(tokens).map_err(too_large)?;
    let error =
        run.error.as_ref().map(|error| error.diagnostic(parser.grammar(), input, &run.tokens, scanner));
    Ok((run, error))
}

pub(super) fn check_trace_size(steps: usize, format: OutputFormat) -> Result<(), PrintError> {
    let checked = match format {
        OutputFormat::Json => RenderError::check(steps, MAX_JSON_STEPS, "steps in a JSON trace"),
        _ => RenderError::check(steps, MAX_TEXT_STEPS, "steps in a trace"),
    };
    checked.map_err(PrintError::with_advice(TRACE_ADVICE))
}

impl<'a> Parse<'a> {
    pub(crate) fn new(
        grammar: &Grammar<'a>,
        mut parser: Parser<'a>,
        input: &'a Source,
    ) -> Result<Self, Diagnostics<'a>> {
        let mut scanner = grammar.scanner(parser.grammar())?;
        let (run, error) = scan_and_parse(&mut scanner, &mut parser, input)?;
        Ok(Self { grammar_text: grammar.source, parser, input, run, error, view: ParseView::Tree })
    }

    /// What a refused input left on the stack hangs under an `error` root.
    pub fn tree(&self) -> Tree<'a> {
        views::tree::tree(self.parser.grammar(), &self.run, self.input, |_| Vec::new()).0
    }

    pub(super) fn trace(&self) -> Trace<'_> {
        Trace {
            grammar: self.parser.grammar(),
            run: &self.run,
            input: self.input,
            written: self.grammar_text,
            method: self.parser.table.method,
        }
    }

    /// The trace, in which each production has its place in the grammar's file.
    pub fn write_trace_with_lines(
        &self,
        format: OutputFormat,
        out: &mut dyn Write,
    ) -> Result<(), PrintError> {
        if format == OutputFormat::Json {
            return self.write_trace(Vec::new(), format, out);
        }
        check_trace_size(self.run.steps.len(), format)?;
        Ok(self.trace().grid(true).write_text(out)?)
    }

    /// `values` is empty, or has the value stack of each step.
    pub(super) fn write_trace(
        &self,
        values: Vec<ValueRow>,
        format: OutputFormat,
        out: &mut dyn Write,
    ) -> Result<(), PrintError> {
        check_trace_size(self.run.steps.len(), format)?;
        if format == OutputFormat::Json {
            let mut steps = self.trace().json_steps();
            for (step, row) in steps.iter_mut().zip(values) {
                step["values"] = row.values.into();
                if let Some(output) = row.output {
                    step["output"] = output.into();
                }
            }
            return Ok(write_json_list(out, self.json_verdict(), "steps", steps)?);
        }
        let mut grid = self.trace().grid(false);
        if let Some(first) = values.first() {
            grid.rows[0].insert(1, "values".into());
            if first.output.is_some() {
                grid.rows[0].push("output".into());
            }
        }
        for (cells, row) in grid.rows[1..].iter_mut().zip(values) {
            cells.insert(1, row.values.join(" "));
            cells.extend(row.output);
        }
        Ok(grid.write_text(out)?)
    }

    fn write_derivation(&self, format: OutputFormat, out: &mut dyn Write) -> Result<(), PrintError> {
        RenderError::check(self.size(), MAX_DERIVATION_STEPS, "steps in a derivation")
            .map_err(PrintError::with_advice(TRACE_ADVICE))?;
        let grammar = self.parser.grammar();
        let forms = self.trace().forms();
        if format == OutputFormat::Json {
            let mut fields = self.json_verdict();
            fields["steps"] = self.trace().json_steps().into();
            return Ok(write_json_list(out, fields, "forms", forms.iter().map(|form| form.json(grammar)))?);
        }
        Ok(Grid::new(["form", "production"], forms.iter().map(|form| form.row(grammar))).write_text(out)?)
    }

    /// Nothing is written if the parse is too large.
    pub fn write_page(&self, out: &mut dyn Write) -> Result<(), PrintError> {
        let with_advice = PrintError::with_advice(PAGE_ADVICE);
        Graph::check_size(self.size(), 0).map_err(&with_advice)?;
        let error = self.error.as_ref().map(Diagnostic::message);
        let (tree, data) = views::page::page(&self.trace(), &self.parser.table, error);
        render::write_page(&tree, data, out).map_err(with_advice)
    }

    /// A refused input can have more tokens than steps.
    fn size(&self) -> usize {
        self.run.steps.len().max(self.run.tokens.len())
    }

    pub(super) fn json_verdict(&self) -> Value {
        let mut verdict = json!({ "method": self.parser.table.method.key(), "accepted": self.passes() });
        if let Some(InputError::Unexpected(_, expected)) = &self.run.error {
            let terminals = &self.parser.grammar().terminals;
            verdict["expected"] = expected.iter().map(|&term| terminals[term].as_str()).collect();
        }
        if let Some(error) = &self.error {
            verdict["error"] = error.to_json(self.input);
        }
        verdict
    }

    fn write(&self, format: OutputFormat, out: &mut dyn Write) -> Result<(), PrintError> {
        match self.view {
            ParseView::Trace => self.write_trace(Vec::new(), format, out),
            ParseView::Derivation => self.write_derivation(format, out),
            ParseView::Page => self.write_page(out),
            ParseView::Tree if self.passes() => write_tree(&self.tree(), format, out),
            // Only JSON has anything to add to the diagnostic.
            ParseView::Tree if format == OutputFormat::Json => Ok(writeln!(out, "{}", self.json_verdict())?),
            ParseView::Tree => Ok(()),
        }
    }
}

impl Print for Parse<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        let format = printer.format;
        // The syntax error is reported even if the view is too large.
        let written = printer.write(|out| self.write(format, out));
        printer.report(self.input, self.error)?;
        written
    }

    fn passes(&self) -> bool {
        self.error.is_none()
    }
}
