//! `grammar sets`, `states` and `table`.

use std::io::Write;

use calc_lr_base::render::{Graph, Grid, RenderError, write_json_list};
use calc_lr_base::source::Source;
use serde_json::json;

use super::answer::{Answer, Diagnostics};
use super::grammar::Grammar;
use super::print::{OutputFormat, Print, PrintError, Printer};
use super::usage::UsageError;
use crate::analysis::{Augmented, Table};
use crate::limits::TooLarge;
use crate::model::method::Method;
use crate::views::table::Layout;
use crate::views::{sets, states};

const MAX_CELLS: usize = 20_000_000;

/// Nullable, FIRST and FOLLOW.
pub struct Sets<'a> {
    source: &'a Source,
    grammar: Augmented,
}

pub fn sets<'a>(grammar: &'a Grammar) -> Answer<'a, Sets<'a>> {
    Answer::of(|_| Ok(Sets { source: grammar.source, grammar: grammar.top_down()? }))
}

impl Print for Sets<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        if printer.is_json() {
            printer.write_json(&sets::json(&self.grammar))?;
        } else {
            printer.write(|out| Ok(sets::grid(&self.grammar).write_text(out)?))?;
        }
        printer.report(self.source, sets::unreachable_note(&self.grammar))
    }
}

/// ACTION and GOTO, or the LL(1) table.
pub struct ParseTable<'a> {
    source: &'a Source,
    table: Table<'a>,
    /// Whether its only conflicts are those that the grammar expects. The table is shown even if deciding
    /// that passes a limit.
    is_as_expected: Result<bool, TooLarge>,
}

/// With no `method`, it is a Yacc file's own, or else LALR(1).
pub fn table<'a>(grammar: &'a Grammar, method: Option<Method>) -> Answer<'a, ParseTable<'a>> {
    Answer::of(|_| Ok(ParseTable::new(grammar, method)?))
}

impl<'a> ParseTable<'a> {
    fn new(grammar: &'a Grammar, method: Option<Method>) -> Result<Self, Diagnostics<'a>> {
        let method = method.or(grammar.definition.own_method()).unwrap_or(Method::Lalr1);
        let analysis = grammar.analysis(method)?;
        let is_as_expected = grammar.definition.is_content_with(analysis, method);
        let table = Table::complete(analysis, method).map_err(|limit| grammar.refuse(limit))?;
        Ok(Self { source: grammar.source, table, is_as_expected })
    }

    fn write(&self, format: OutputFormat, out: &mut dyn Write) -> Result<(), RenderError> {
        let layout = Layout::new(&self.table);
        let legend = layout.legend().into_iter();
        if format == OutputFormat::Json {
            let productions: Vec<_> = legend
                .map(|(number, production)| json!({ "number": number, "production": production }))
                .collect();
            let fields = json!({ "method": self.table.method.key(), "productions": productions });
            let rows = (0..layout.rows()).map(|row| layout.json_row(row));
            return Ok(write_json_list(out, fields, "states", rows)?);
        }
        RenderError::check(layout.cells(), MAX_CELLS, "cells in a table")?;
        let grid = layout.grid();
        let write = match format {
            OutputFormat::Csv => return Ok(grid.write_csv(out)?),
            OutputFormat::Markdown => Grid::write_markdown,
            OutputFormat::Latex => Grid::write_latex,
            _ => Grid::write_text,
        };
        write(&grid, out)?;
        writeln!(out)?;
        let legend = legend.map(|(number, production)| vec![number.to_string(), production]);
        Ok(write(&Grid::new(["number", "production"], legend), out)?)
    }

    fn print_verdict(&self, printer: &mut Printer) -> Result<(), PrintError> {
        let is_as_expected = match self.is_as_expected {
            Ok(is_as_expected) => is_as_expected,
            Err(limit) => return Err(printer.refuse(Diagnostics::one(self.source, limit))),
        };
        if !is_as_expected && !printer.is_json() {
            let method = self.table.method;
            let check = format!("calc-lr grammar check --method {}", method.key());
            printer.note(&format!("the grammar is not {method}; `{check}` explains why"));
        }
        Ok(())
    }
}

impl Print for ParseTable<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        let format = printer.format;
        let advice = "`--format json` takes any size";
        printer.write(|out| self.write(format, out).map_err(PrintError::with_advice(advice)))?;
        self.print_verdict(printer)
    }

    fn passes(&self) -> bool {
        matches!(self.is_as_expected, Ok(true))
    }
}

/// The item sets and their transitions.
pub struct States<'a> {
    table: ParseTable<'a>,
    around: Option<usize>,
}

/// With `around`, only that state and its neighbours.
pub fn states<'a>(
    grammar: &'a Grammar,
    method: Option<Method>,
    around: Option<usize>,
) -> Answer<'a, States<'a>> {
    Answer::of(|_| {
        if method == Some(Method::Ll1) {
            return Err(UsageError::NoStates.into());
        }
        let table = ParseTable::new(grammar, method)?;
        let last = table.table.states().len() - 1;
        match around {
            Some(state) if state > last => Err(UsageError::UnknownState { state, last }.into()),
            _ => Ok(States { table, around }),
        }
    })
}

impl States<'_> {
    fn write(&self, format: OutputFormat, out: &mut dyn Write) -> Result<(), RenderError> {
        let table = &self.table.table;
        if let Some(picture) = format.picture() {
            return self.graph()?.write(picture, out);
        }
        let selection = states::selection(table, self.around);
        if format == OutputFormat::Json {
            let entries = selection.into_iter().map(|state| states::json(table, state));
            return Ok(write_json_list(out, json!({ "method": table.method.key() }), "states", entries)?);
        }
        Ok(states::write_text(table, &selection, out)?)
    }

    fn graph(&self) -> Result<Graph, RenderError> {
        let table = &self.table.table;
        if let Some(centre) = self.around {
            return Ok(states::neighbourhood(table, centre));
        }
        Graph::check_size(table.states().len(), table.analysis.lr0.size)?;
        Ok(states::graph(table))
    }
}

impl Print for States<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        let format = printer.format;
        let advice = "`--around STATE` draws a part, and `--format text` and `--format json` take any size";
        printer.write(|out| self.write(format, out).map_err(PrintError::with_advice(advice)))?;
        self.table.print_verdict(printer)
    }

    fn passes(&self) -> bool {
        self.table.passes()
    }
}
