//! `grammar parse --all`.

use std::io::{self, Write};

use calc_lr_base::diagnostic::Diagnostic;
use calc_lr_base::render::Tree;
use calc_lr_base::source::Source;
use calc_lr_base::text::count;
use serde_json::json;

use super::answer::{Answer, Diagnostics};
use super::grammar::Grammar;
use super::print::{OutputFormat, Print, PrintError, Printer, write_tree};
use crate::model::method::Method;
use crate::parse::{self, InputError};
use crate::views::tree::tree;

pub enum Trees<'a> {
    Accepted { trees: Vec<Tree<'a>>, has_more: bool },
    Refused { input: &'a Source, error: Diagnostic, expected: Vec<&'a str> },
}

/// The first `max_trees` trees of an input, by a parser that takes any grammar.
pub fn every_tree<'a>(grammar: &'a Grammar, input: &'a Source, max_trees: usize) -> Answer<'a, Trees<'a>> {
    Answer::of(|_| {
        let analysis = grammar.analysis(Method::Lalr1)?;
        let table = grammar.definition.general_table(analysis).map_err(|limit| grammar.refuse(limit))?;
        let augmented = &analysis.grammar;
        let mut scanner = grammar.scanner(augmented)?;
        let too_large = |limit| Diagnostics::one(input, limit);
        let tokens = scanner.scan(input.text()).map_err(too_large)?;
        let runs = parse::every_tree(&table, tokens, max_trees.saturating_add(1)).map_err(too_large)?;
        if let Some(error @ InputError::Unexpected(_, expected)) = &runs[0].error {
            return Ok(Trees::Refused {
                input,
                error: error.diagnostic(augmented, input, &runs[0].tokens, &mut scanner),
                expected: expected.iter().map(|&term| augmented.terminals[term].as_str()).collect(),
            });
        }
        let trees = runs.iter().take(max_trees).map(|run| tree(augmented, run, input, |_| Vec::new()).0);
        Ok(Trees::Accepted { trees: trees.collect(), has_more: runs.len() > max_trees })
    })
}

impl Print for Trees<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        match self {
            Self::Accepted { trees, has_more } => print_trees(trees, has_more, printer),
            Self::Refused { input, error, expected } => {
                if printer.is_json() {
                    printer.write_json(&json!({
                        "accepted": false,
                        "more": false,
                        "trees": [],
                        "expected": expected,
                        "error": error.to_json(input),
                    }))?;
                }
                printer.report(input, [error])
            }
        }
    }

    fn passes(&self) -> bool {
        matches!(self, Self::Accepted { .. })
    }
}

fn print_trees(trees: Vec<Tree>, has_more: bool, printer: &mut Printer) -> Result<(), PrintError> {
    let title = count(trees.len(), "tree") + if has_more { ", and there are more" } else { "" };
    match printer.format {
        OutputFormat::Json => return printer.write(|out| Ok(write_json(&trees, has_more, out)?)),
        OutputFormat::Sexp => {
            printer.write(|out| Ok(trees.iter().try_for_each(|tree| tree.write_sexp(out))?))?
        }
        format => printer.write(|out| write_tree(&Tree::of_numbered(title.clone(), trees), format, out))?,
    }
    if has_more {
        printer.note(&format!("note: this shows {title}; `--max-trees N` sets the number"));
    }
    Ok(())
}

/// By hand, since a tree may be too deep for a JSON value.
fn write_json(trees: &[Tree], has_more: bool, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"accepted\":true,\"more\":{has_more},\"trees\":[")?;
    for (index, tree) in trees.iter().enumerate() {
        let mut line = Vec::from(if index > 0 { "," } else { "" });
        tree.write_json(&mut line)?;
        out.write_all(line.trim_ascii_end())?;
    }
    writeln!(out, "]}}")
}
