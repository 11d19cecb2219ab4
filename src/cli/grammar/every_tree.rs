//! `grammar parse --all`.

use serde_json::json;

use super::args::Parse;
use crate::cli::outcome::{Failure, Outcome, Status, to_stderr};
use crate::cli::output::{self, TreeFormat};
use crate::cli::reporter::Reporter;
use calc_lr_base::render::Tree;
use calc_lr_base::text::count;
use calc_lr_workbench::Method;
use calc_lr_workbench::parse::{InputError, every_tree};
use calc_lr_workbench::views::tree::tree;

pub(super) fn run(arguments: &Parse, reporter: Reporter) -> Outcome {
    let loaded = arguments.subject.reading.which.load(reporter)?;
    let (input, analysis) = (loaded.input(&arguments.subject.input)?, loaded.analysis(Method::Lalr1)?);
    let table = loaded.definition.general_table(&analysis).map_err(|limit| loaded.refuse(limit))?;
    let (grammar, most) = (&analysis.grammar, usize::from(arguments.max_trees));
    let mut scanner = loaded.scanner(grammar)?;
    let runs = (scanner.scan(input.text()))
        .and_then(|tokens| every_tree(&table, tokens, most + 1))
        .map_err(|limit| reporter.refuse(limit, &input))?;
    if let Some(refusal @ InputError::Unexpected(_, expected)) = &runs[0].error {
        let error = refusal.diagnostic(grammar, &input, &runs[0].tokens, &mut scanner);
        if arguments.format == TreeFormat::Json {
            let expected: Vec<&String> = expected.iter().map(|&term| &grammar.terminals[term]).collect();
            output::write_json(
                &json!({ "accepted": false, "more": false, "trees": [], "expected": expected, "error": error.to_json(&input) }),
            )?;
        }
        return Err(reporter.refuse(error, &input));
    }
    let trees = runs.iter().take(most).map(|run| tree(grammar, run, &input, |_| Vec::new()).0).collect();
    write(trees, runs.len() > most, arguments.format).map(|()| Status::Success)
}

fn write(trees: Vec<Tree>, has_more: bool, format: TreeFormat) -> Result<(), Failure> {
    let title = if has_more {
        format!("{}, and there are more", count(trees.len(), "tree"))
    } else {
        count(trees.len(), "tree")
    };
    match format {
        TreeFormat::Json => {
            return output::to_stdout(|out| {
                write!(out, "{{\"accepted\":true,\"more\":{has_more},\"trees\":[")?;
                for (index, tree) in trees.iter().enumerate() {
                    let mut line = Vec::from(if index > 0 { "," } else { "" });
                    tree.write_json(&mut line)?;
                    out.write_all(line.trim_ascii_end())?;
                }
                writeln!(out, "]}}")
            });
        }
        TreeFormat::Sexp => trees.iter().try_for_each(|tree| output::write_tree(tree, format))?,
        _ => output::write_tree(&Tree::of_numbered(title.clone(), trees), format)?,
    }
    if has_more {
        to_stderr(&format!("note: this shows {title}; `--max-trees N` sets the number\n"));
    }
    Ok(())
}
