//! `grammar sets`, `states` and `table`.

use std::io::Write;

use serde_json::json;

use super::args::{self, Automaton, GraphFormat, Plain, States, TableFormat};
use crate::cli::outcome::{Failure, Outcome, Status, to_stderr};
use crate::cli::output::{self, DataFormat};
use crate::cli::reporter::Reporter;
use calc_lr_base::render::{Graph, Grid, Picture, RenderError, write_json_list};
use calc_lr_workbench::Method;
use calc_lr_workbench::analysis::Table;
use calc_lr_workbench::views::table::Layout;
use calc_lr_workbench::views::{sets, states};

const MOST_CELLS: usize = 20_000_000;

pub(super) fn sets(arguments: &Plain, reporter: Reporter) -> Outcome {
    let loaded = arguments.which.load(reporter)?;
    let grammar = loaded.rooted(loaded.definition.top_down())?;
    match arguments.format {
        DataFormat::Text => output::to_stdout(|out| sets::grid(&grammar).write_text(out)),
        DataFormat::Json => output::write_json(&sets::json(&grammar)),
    }?;
    reporter.all(sets::left_out(&grammar).into_iter(), &loaded.source).map(|()| Status::Success)
}

/// Shows a whole table, and says in the status whether it is free of conflicts.
fn with_table(
    automaton: &Automaton,
    reporter: Reporter,
    show: impl FnOnce(&Table) -> Result<(), Failure>,
) -> Outcome {
    let loaded = automaton.which.load(reporter)?;
    let method = automaton.method.or(loaded.definition.own_method()).unwrap_or(Method::Lalr1);
    let analysis = loaded.analysis(method)?;
    let table = Table::complete(&analysis, method).map_err(|limit| loaded.refuse(limit))?;
    show(&table)?;
    let is_clean =
        loaded.definition.is_content_with(&analysis, method).map_err(|limit| loaded.refuse(limit))?;
    if !is_clean && !reporter.is_json() {
        to_stderr(&format!(
            "the grammar is not {method}; `calc-lr grammar check --method {}` explains why\n",
            method.key()
        ));
    }
    Ok(Status::of(is_clean))
}

pub(super) fn states(arguments: &States, reporter: Reporter) -> Outcome {
    if arguments.automaton.method == Some(Method::Ll1) {
        return Err(Failure::Usage(
            "an LL(1) parser has no states; `grammar table --method ll1` shows its table".into(),
        ));
    }
    with_table(&arguments.automaton, reporter, |table| {
        let (around, count) = (arguments.around, table.states().len());
        if let Some(state) = around.filter(|&state| state >= count) {
            return Err(Failure::Usage(format!("there is no state {state}; the last is {}", count - 1)));
        }
        let advice = "`--around STATE` draws a part, and `--format text` and `--format json` take any size";
        output::render_to_stdout(advice, |out| write_states(table, around, arguments.format, out))
    })
}

fn write_states(
    table: &Table,
    around: Option<usize>,
    format: GraphFormat,
    out: &mut dyn Write,
) -> Result<(), RenderError> {
    let picture = match format {
        GraphFormat::Text => return Ok(states::write_text(table, &states::selection(table, around), out)?),
        GraphFormat::Json => {
            let entries =
                states::selection(table, around).into_iter().map(|state| states::json(table, state));
            return Ok(write_json_list(out, json!({ "method": table.method.key() }), "states", entries)?);
        }
        GraphFormat::Dot => Picture::Dot,
        GraphFormat::Svg => Picture::Svg,
    };
    if let Some(centre) = around {
        return states::neighbourhood(table, centre).write(picture, out);
    }
    Graph::check_size(table.states().len(), table.analysis.lr0.size)?;
    states::graph(table).write(picture, out)
}

pub(super) fn table(arguments: &args::Table, reporter: Reporter) -> Outcome {
    with_table(&arguments.automaton, reporter, |table| {
        output::render_to_stdout("`--format json` takes any size", |out| {
            write_table(table, arguments.format, out)
        })
    })
}

fn write_table(table: &Table, format: TableFormat, out: &mut dyn Write) -> Result<(), RenderError> {
    let layout = Layout::new(table);
    if format == TableFormat::Json {
        let productions: Vec<_> = layout
            .legend()
            .into_iter()
            .map(|(number, rule)| json!({ "number": number, "production": rule }))
            .collect();
        let fields = json!({ "method": table.method.key(), "productions": productions });
        return Ok(write_json_list(
            out,
            fields,
            "states",
            (0..layout.rows()).map(|row| layout.json_row(row)),
        )?);
    }
    RenderError::check(layout.cells(), MOST_CELLS, "cells in a table")?;
    let write = match format {
        TableFormat::Csv => return Ok(layout.grid().write_csv(out)?),
        TableFormat::Markdown => Grid::write_markdown,
        TableFormat::Latex => Grid::write_latex,
        _ => Grid::write_text,
    };
    write(&layout.grid(), out)?;
    writeln!(out)?;
    let legend = layout.legend().into_iter().map(|(number, rule)| vec![number.to_string(), rule]);
    Ok(write(&Grid::new(["number", "production"], legend), out)?)
}
