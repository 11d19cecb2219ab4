//! `grammar compare`.

use super::args::{Compare, Which};
use super::load::Loaded;
use crate::cli::files;
use crate::cli::outcome::{Failure, Outcome, Status, to_stderr};
use crate::cli::output::{self, DataFormat};
use crate::cli::reporter::Reporter;
use calc_lr_base::text::{join_first, quote, visible};
use calc_lr_workbench::Method;
use calc_lr_workbench::compare::{Effort, compare};

/// Each start symbol needs its own automata, so only as many are compared as fit in this.
const MOST_PRODUCTIONS: usize = 100_000;

pub(super) fn run(arguments: &Compare, reporter: Reporter) -> Outcome {
    let first = &arguments.plain.which;
    if files::is_stdin(&first.grammar) && files::is_stdin(&arguments.other) {
        return Err(Failure::Usage("only one of the two grammars can be standard input".into()));
    }
    let second = Which {
        grammar: arguments.other.clone(),
        start: arguments.other_start.clone().or(first.start.clone()),
        features: first.features.clone(),
        notation: arguments.other_notation.or(first.notation),
    };
    // Both are read before either is refused, so that all mistakes show at once.
    let (one, other) = (first.load(reporter), second.load(reporter));
    let mut loaded = [one?, other?];
    let is_chosen = second.start.is_some();
    let pairs = if is_chosen { vec![first_starts(&loaded)] } else { paired_starts(&loaded) };
    let mut results = Vec::new();
    for pair in &pairs {
        loaded.iter_mut().zip(pair).for_each(|(side, start)| side.starts = vec![start.clone()]);
        results.push(compare_from_start(&loaded, Effort::THOROUGH.shared_by(pairs.len()))?);
        if !results[results.len() - 1].is_same {
            break;
        }
    }
    let differing = results.iter().position(|found| !found.is_same);
    match arguments.plain.format {
        DataFormat::Json => {
            let shown = differing.unwrap_or(0);
            let mut json = results[shown].json.take();
            json["starts"] = pairs[shown][..].into();
            output::write_json(&json)?;
        }
        DataFormat::Text => {
            let headed = |(pair, found): (&[String; 2], Found)| match pairs.len() {
                1 => found.text,
                _ => format!("from {}: {}", quote(&pair[0]), found.text),
            };
            output::print(&pairs.iter().zip(results).map(headed).collect::<String>())?;
        }
    }
    Ok(Status::of(differing.is_none()))
}

fn first_starts(loaded: &[Loaded; 2]) -> [String; 2] {
    loaded.each_ref().map(|side| side.starts[0].clone())
}

/// The start symbols that both have, or else the first of each. A note names those that are left out.
fn paired_starts(loaded: &[Loaded; 2]) -> Vec<[String; 2]> {
    let shared = loaded[0].starts.iter().filter(|start| loaded[1].starts.contains(start));
    let mut pairs: Vec<[String; 2]> = shared.map(|start| [start.clone(), start.clone()]).collect();
    let size = loaded.iter().map(|side| side.definition.bottom_up.production_count()).sum::<usize>();
    pairs.truncate(MOST_PRODUCTIONS.div_ceil(size));
    if pairs.is_empty() {
        pairs.push(first_starts(loaded));
    }
    const MOST_NAMED: usize = 5;
    for (side, own) in loaded.iter().enumerate() {
        let left = own.starts.iter().filter(|&start| pairs.iter().all(|pair| pair[side] != *start));
        let left: Vec<String> = left.map(|start| quote(start)).collect();
        if !left.is_empty() {
            let (name, left) = (visible(own.source.name()), join_first(left.into_iter(), MOST_NAMED));
            to_stderr(&format!("note: {name} is not compared from {left}; `--start` chooses one\n"));
        }
    }
    pairs
}

struct Found {
    is_same: bool,
    text: String,
    json: serde_json::Value,
}

fn compare_from_start(loaded: &[Loaded; 2], effort: Effort) -> Result<Found, Failure> {
    let analyses = [loaded[0].analysis(Method::Lalr1)?, loaded[1].analysis(Method::Lalr1)?];
    let table = |side: usize| {
        loaded[side].definition.general_table(&analyses[side]).map_err(|limit| loaded[side].refuse(limit))
    };
    let comparison = compare([&table(0)?, &table(1)?], effort);
    let grammars = analyses.each_ref().map(|analysis| &*analysis.grammar);
    let names = loaded.each_ref().map(|each| each.source.name());
    Ok(Found {
        is_same: !comparison.found_difference(),
        text: comparison.text(grammars, names),
        json: comparison.json(grammars, names),
    })
}
