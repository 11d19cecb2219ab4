//! `grammar eval`. It has two steps, so that the rules and options are checked before any input is read.

use std::io::{self, Write};

use calc_lr_base::render::{Graph, Grid, RenderError, write_json_list};
use calc_lr_base::text::{visible, visible_lines};
use serde_json::json;

use super::answer::{Answer, Diagnostics};
use super::grammar::Grammar;
use super::parse::{Parse, check_trace_size};
use super::print::{OutputFormat, Print, PrintError, Printer, write_tree};
use super::usage::UsageError;
use crate::attribute::{ActionRow, Attribution, Evaluation, EvaluationError, Schedule};
use crate::model::method::Method;

const MAX_LISTED_ATTRIBUTES: usize = 1_000_000;
const GRAPH_ADVICE: &str =
    "a graph as `text` or `json` takes 1,000,000 attributes, and `--view root` any number";
const FLOW_ADVICE: &str = "use a shorter input, or `--format text`";

#[derive(Clone, Copy, Default)]
pub struct EvalOptions<'a> {
    pub view: EvalView,
    /// The only attribute of the root to print, as `code` or `S.code`.
    pub attribute: Option<&'a str>,
    /// The method by which inputs will be parsed.
    pub method: Option<Method>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EvalView {
    /// The root's attributes.
    #[default]
    Root,
    /// The tree with every attribute.
    Tree,
    /// The tree with inherited attributes on the left, synthesized ones on the right, and arrows.
    Flow,
    /// The dependency graph, in the order of evaluation.
    Graph,
    /// The parse, with its value stack if it is bottom-up, or its actions if it is top-down.
    Trace,
}

impl EvalOptions<'_> {
    fn is_top_down_trace(self) -> bool {
        self.view == EvalView::Trace && self.method == Some(Method::Ll1)
    }
}

/// The rules of an attribute grammar, which suit the options.
pub struct Evaluator<'a> {
    grammar: &'a Grammar<'a>,
    attribution: Attribution<'a>,
    options: EvalOptions<'a>,
}

pub fn evaluator<'a>(grammar: &'a Grammar, options: EvalOptions<'a>) -> Answer<'a, Evaluator<'a>> {
    Answer::of(|messages| {
        let attribution = grammar.attribution("`eval`", messages)?;
        if let Some(name) = options.attribute {
            check_attribute(name, &attribution, grammar.start())?;
        }
        if options.is_top_down_trace() {
            grammar.schedule(&attribution)?;
        } else if options.view == EvalView::Trace && !attribution.is_bottom_up() {
            return Err(UsageError::NoValueStack.into());
        }
        Ok(Evaluator { grammar, attribution, options })
    })
}

fn check_attribute(name: &str, attribution: &Attribution, start: &str) -> Result<(), UsageError> {
    let known = || attribution.attribute_names(attribution.grammar.start_named(start));
    if known().any(|known| known == without_symbol(name)) {
        return Ok(());
    }
    let known = known().map(str::to_owned).collect();
    Err(UsageError::UnknownAttribute { name: name.to_owned(), start: start.to_owned(), known })
}

/// `code` for `S.code`.
fn without_symbol(attribute: &str) -> &str {
    attribute.rsplit('.').next().unwrap_or(attribute)
}

/// The attributes of one input.
pub struct Evaluated<'a> {
    evaluator: &'a Evaluator<'a>,
    parse: &'a Parse<'a>,
    evaluation: Evaluation<'a>,
    /// Only for a top-down trace.
    schedule: Option<Schedule<'a>>,
    /// Why the evaluation stopped early.
    error: Option<Box<EvaluationError>>,
}

impl Evaluator<'_> {
    /// `parse` is by the same grammar, and the method of the options.
    pub fn eval<'a>(&'a self, parse: &'a Parse) -> Answer<'a, Evaluated<'a>> {
        Answer::of(|_| {
            if let Some(error) = &parse.error {
                return Err(Diagnostics::one(parse.input, error.clone()).into());
            }
            let mut schedule = None;
            if self.options.is_top_down_trace() {
                schedule = Some(self.grammar.schedule(&self.attribution)?);
            }
            let mut evaluation = Evaluation::new(&self.attribution, &parse.run, parse.input)
                .map_err(|limit| Diagnostics::one(parse.input, limit))?;
            let error = evaluation.complete().err();
            Ok(Evaluated { evaluator: self, parse, evaluation, schedule, error })
        })
    }
}

impl Print for Evaluated<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        let format = printer.format;
        // The other views help to see why it stopped.
        if self.error.is_none() || self.evaluator.options.view != EvalView::Root {
            printer.write(|out| self.write(format, out))?;
        }
        let mut errors = self.evaluation.violations;
        if let Some(error) = self.error {
            printer.report(self.evaluator.grammar.source, [error.in_grammar()])?;
            errors.insert(0, error.in_input());
        }
        printer.report(self.parse.input, errors)
    }

    fn passes(&self) -> bool {
        self.error.is_none() && self.evaluation.violations.is_empty()
    }
}

impl Evaluated<'_> {
    fn write(&self, format: OutputFormat, out: &mut dyn Write) -> Result<(), PrintError> {
        let evaluation = &self.evaluation;
        match self.evaluator.options.view {
            EvalView::Root => {
                format.expect_data("`--view root`")?;
                Ok(self.write_root(format == OutputFormat::Json, out)?)
            }
            EvalView::Tree => write_tree(&evaluation.tree(), format, out),
            EvalView::Flow => {
                let Some(picture) = format.picture() else {
                    return write_tree(&evaluation.flow_tree(), format, out);
                };
                let written = evaluation.flow().and_then(|graph| graph.write(picture, out));
                written.map_err(PrintError::with_advice(FLOW_ADVICE))
            }
            EvalView::Graph if format == OutputFormat::Sexp => Err(UsageError::GraphAsSexp.into()),
            EvalView::Graph => self.write_graph(format, out).map_err(PrintError::with_advice(GRAPH_ADVICE)),
            EvalView::Trace => self.write_trace(format, out),
        }
    }

    /// What the rules printed, and then the root's attributes; or else the one attribute that was asked for.
    fn write_root(&self, as_json: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut results = self.evaluation.results(as_json);
        let only = self.evaluator.options.attribute.map(without_symbol);
        let mut output = None;
        match only {
            Some(only) => results.retain(|&(name, _)| name == only),
            None => output = self.evaluation.output(),
        }
        if as_json {
            let fields: Vec<_> =
                results.iter().map(|(name, value)| format!("{}: {value}", json!(name))).collect();
            let output = output.map(|text| format!(", \"output\": {}", json!(text))).unwrap_or_default();
            return writeln!(out, "{{\"attributes\": {{{}}}{output}}}", fields.join(", "));
        }
        out.write_all(visible_lines(&output.unwrap_or_default()).as_bytes())?;
        for (name, value) in &results {
            match only {
                Some(_) => out.write_all(visible_lines(value).as_bytes())?,
                None => writeln!(out, "{name} = {}", visible(value))?,
            }
        }
        Ok(())
    }

    fn write_graph(&self, format: OutputFormat, out: &mut dyn Write) -> Result<(), RenderError> {
        RenderError::check(self.evaluation.graph_size(), MAX_LISTED_ATTRIBUTES, "attributes in a graph")?;
        let graph = self.evaluation.graph();
        match format.picture() {
            Some(picture) => graph.write(picture, out),
            None => Ok(write_order(&graph, format == OutputFormat::Json, out)?),
        }
    }

    fn write_trace(&self, format: OutputFormat, out: &mut dyn Write) -> Result<(), PrintError> {
        format.expect_data("a trace")?;
        let Self { parse, evaluation, .. } = self;
        let Some(schedule) = &self.schedule else {
            check_trace_size(parse.run.steps.len(), format)?;
            return parse.write_trace(evaluation.value_rows(&parse.trace()), format, out);
        };
        check_trace_size(evaluation.action_count(), format)?;
        let rows = evaluation.action_rows(schedule, &parse.trace());
        if format == OutputFormat::Json {
            return Ok(write_json_list(
                out,
                parse.json_verdict(),
                "steps",
                rows.iter().map(ActionRow::json),
            )?);
        }
        Ok(ActionRow::grid(&rows).write_text(out)?)
    }
}

/// The graph as a list in the order of evaluation, each attribute with the numbers of those that it needs.
fn write_order(graph: &Graph, as_json: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut needs = vec![Vec::new(); graph.nodes.len()];
    for edge in &graph.edges {
        needs[edge.to].push(edge.from + 1);
    }
    let nodes = graph.nodes.iter().zip(needs);
    if as_json {
        let entries = nodes.map(
            |(node, needs)| json!({ "attribute": node.title, "place": node.lines.concat(), "needs": needs }),
        );
        return write_json_list(out, json!({}), "order", entries);
    }
    let rows = nodes.map(|(node, needs)| {
        let needs: Vec<String> = needs.iter().map(usize::to_string).collect();
        vec![node.title.clone(), node.lines.concat(), needs.join(" ")]
    });
    Grid::new(["attribute", "place", "needs"], rows).write_text(out)
}
