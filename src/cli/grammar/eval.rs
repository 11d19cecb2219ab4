//! `grammar eval`.

use std::io::{self, Write};

use serde_json::json;

use super::args::{Eval, EvalView};
use super::load::Loaded;
use super::parsing::{self, Parsing};
use crate::cli::outcome::{Failure, Outcome};
use crate::cli::output::{self, DataFormat, TreeFormat};
use crate::cli::reporter::Reporter;
use calc_lr_base::render::{Graph, Grid, RenderError, write_json_list};
use calc_lr_base::text::{join_words, quote, visible, visible_lines};
use calc_lr_workbench::Method;
use calc_lr_workbench::attribute::{Attribution, Evaluation, Schedule};

const MOST_LISTED_ATTRIBUTES: usize = 1_000_000;

const NO_VALUE_STACK: &str = "an LR parser cannot run these rules as it reduces: it can only copy what is inherited, and act at the end of a body; \
                              `--view flow` takes any rules; once each inherited one stands before its symbol, `grammar transform --markers` or `--method ll1` may help";

pub(super) fn run(arguments: &Eval, reporter: Reporter) -> Outcome {
    let loaded = arguments.subject.reading.which.load(reporter)?;
    let attribution = loaded.attribution("`eval`")?;
    if let Some(name) = &arguments.attribute {
        check_attribute(name, &attribution, &loaded)?;
    }
    let schedule = match (arguments.view, arguments.subject.reading.method) {
        (EvalView::Trace, Some(Method::Ll1)) => Some(loaded.schedule(&attribution)?),
        (EvalView::Trace, _) if !attribution.is_bottom_up() => {
            return Err(Failure::Usage(NO_VALUE_STACK.into()));
        }
        _ => None,
    };
    parsing::with_grammar(&loaded, &arguments.subject, |parsing| match parsing.run.error {
        None => evaluate(arguments, &attribution, schedule.as_ref(), parsing),
        Some(_) => Ok(()),
    })
}

fn check_attribute(name: &str, attribution: &Attribution, loaded: &Loaded) -> Result<(), Failure> {
    let known: Vec<&str> =
        attribution.attribute_names(loaded.start_in(&loaded.definition.bottom_up)).collect();
    if known.contains(&without_symbol(name)) {
        return Ok(());
    }
    let known: Vec<String> = known.into_iter().map(quote).collect();
    let known = if known.is_empty() { "none".into() } else { join_words(&known, "and") };
    Err(Failure::Usage(format!(
        "{} has no attribute {}; it has {known}",
        quote(&loaded.starts[0]),
        quote(name)
    )))
}

/// `code` for `S.code`.
fn without_symbol(attribute: &str) -> &str {
    attribute.rsplit('.').next().unwrap_or(attribute)
}

fn evaluate(
    arguments: &Eval,
    attribution: &Attribution,
    schedule: Option<&Schedule>,
    parsing: &Parsing,
) -> Result<(), Failure> {
    let (reporter, input) = (parsing.loaded.reporter, parsing.input);
    let mut evaluation =
        Evaluation::new(attribution, &parsing.run, input).map_err(|limit| reporter.refuse(limit, input))?;
    let outcome = evaluation.complete();
    // The other views help to see why it stopped.
    if outcome.is_ok() || arguments.view != EvalView::Root {
        show(arguments, &evaluation, schedule, parsing)?;
    }
    let mut errors = evaluation.violations;
    if let Err(stopped) = outcome {
        reporter.one(stopped.in_grammar, &parsing.loaded.source)?;
        errors.insert(0, stopped.in_input);
    }
    if errors.is_empty() { Ok(()) } else { Err(reporter.refuse_all(errors, input)) }
}

/// A trace is top-down if it has a `schedule`.
fn show<'a>(
    arguments: &Eval,
    evaluation: &Evaluation<'a>,
    schedule: Option<&Schedule<'a>>,
    parsing: &Parsing,
) -> Result<(), Failure> {
    match arguments.view {
        EvalView::Root => {
            let as_json = arguments.format.as_data("`--view root`")? == DataFormat::Json;
            output::to_stdout(|out| {
                write_results(evaluation, arguments.attribute.as_deref().map(without_symbol), as_json, out)
            })
        }
        EvalView::Tree => output::write_tree(&evaluation.tree(), arguments.format),
        EvalView::Flow => match arguments.format.picture() {
            Some(picture) => output::render_to_stdout("use a shorter input, or `--format text`", |out| {
                evaluation.flow()?.write(picture, out)
            }),
            None => output::write_tree(&evaluation.flow_tree(), arguments.format),
        },
        EvalView::Trace => {
            let format = arguments.format.as_data("a trace")?;
            Parsing::check_steps(
                schedule.map_or(parsing.run.steps.len(), |_| evaluation.action_count()),
                format,
            )?;
            match schedule {
                Some(schedule) => {
                    parsing.write_actions(&evaluation.action_rows(schedule, &parsing.trace()), format)
                }
                None => parsing.write_trace(format, false, Some(evaluation.value_rows(&parsing.trace()))),
            }
        }
        EvalView::Graph if arguments.format == TreeFormat::Sexp => {
            Err(Failure::Usage("a graph has no format `sexp`".into()))
        }
        EvalView::Graph => output::render_to_stdout(
            "a graph as `text` or `json` takes 1,000,000 attributes, and `--view root` any number",
            |out| {
                RenderError::check(evaluation.graph_size(), MOST_LISTED_ATTRIBUTES, "attributes in a graph")?;
                match arguments.format.picture() {
                    Some(picture) => evaluation.graph().write(picture, out),
                    None => Ok(write_order(&evaluation.graph(), arguments.format == TreeFormat::Json, out)?),
                }
            },
        ),
    }
}

/// What was printed, and then the root's attributes; or else the `only` one that is asked for.
fn write_results(
    evaluation: &Evaluation,
    only: Option<&str>,
    as_json: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut results, output) = (evaluation.results(as_json), evaluation.output().filter(|_| only.is_none()));
    results.retain(|(name, _)| only.is_none_or(|only| only == *name));
    if !as_json && only.is_some() {
        return results.iter().try_for_each(|(_, value)| out.write_all(visible_lines(value).as_bytes()));
    } else if !as_json {
        out.write_all(visible_lines(&output.unwrap_or_default()).as_bytes())?;
        return results.iter().try_for_each(|(name, value)| writeln!(out, "{name} = {}", visible(value)));
    }
    let fields: Vec<String> =
        results.iter().map(|(name, value)| format!("{}: {value}", json!(name))).collect();
    let output = output.map(|text| format!(", \"output\": {}", json!(text))).unwrap_or_default();
    writeln!(out, "{{\"attributes\": {{{}}}{output}}}", fields.join(", "))
}

/// The graph as a list in the order of evaluation, each attribute with the numbers of those it needs.
fn write_order(graph: &Graph, as_json: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut needs = vec![Vec::new(); graph.nodes.len()];
    graph.edges.iter().for_each(|edge| needs[edge.to].push(edge.from + 1));
    let entries =
        graph.nodes.iter().zip(needs).map(|(node, needs)| (&node.title, node.lines.concat(), needs));
    if as_json {
        return write_json_list(
            out,
            json!({}),
            "order",
            entries
                .map(|(title, place, needs)| json!({ "attribute": title, "place": place, "needs": needs })),
        );
    }
    let numbers = |needs: Vec<usize>| needs.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
    Grid::new(
        ["attribute", "place", "needs"],
        entries.map(|(title, place, needs)| vec![title.clone(), place, numbers(needs)]),
    )
    .write_text(out)
}
