//! `calc-lr show`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::files::LineEnds;
use super::options::{Input, Language};
use super::outcome::{Failure, Outcome};
use super::output;
use super::program;
use super::reporter::Reporter;
use crate::assist::views;
use crate::pipeline::{Checked, Parsed, Program};
use crate::service::gallery::BuiltIn;
use calc_lr_base::source::Source;
use calc_lr_workbench::Method;
use calc_lr_workbench::service::{self, Options, OutputFormat, Printer};

#[derive(Args)]
pub(super) struct Show {
    /// What to show
    view: View,
    #[command(flatten)]
    input: Input,
    /// `sexp`, `dot` and `svg` are for the trees
    #[arg(long, default_value = "text", value_parser = output::one_of(OutputFormat::OF_TREES))]
    format: OutputFormat,
    /// Where to write the page [default: standard output]
    #[arg(short, long, value_name = "OUT.html")]
    output: Option<PathBuf>,
    #[command(flatten)]
    language: Language,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum View {
    /// Each token's position, kind and text
    Tokens,
    /// Each shift and reduce, with the grammar's line
    Trace,
    /// The concrete tree
    ParseTree,
    /// The syntax tree that the actions built
    Tree,
    /// That tree with its types, symbol tables and errors
    Types,
    /// Operands before their operators
    Postfix,
    /// The compiled code beside the source
    Bytecode,
    /// An HTML page that steps through the parse
    Page,
}

pub(super) fn run(show: &Show, language: Language, reporter: Reporter) -> Outcome {
    if show.output.is_some() && show.view != View::Page {
        return Err(Failure::Usage("`-o` is for `show page`; other views go to standard output".into()));
    }
    let is_tree = matches!(show.view, View::ParseTree | View::Tree | View::Types);
    if !is_tree {
        show.format.expect_data("this view")?;
    }
    let as_json = show.format == OutputFormat::Json;
    let is_text = show.input.text.is_some();
    let checked = program::analyse(
        LineEnds::Normalised.load(&show.input, reporter)?,
        is_text,
        show.language.or(language),
    );
    let shown = match show.view {
        View::Tokens => output::to_stdout(|out| views::tokens(checked.source(), as_json, out)),
        View::Postfix => output::to_stdout(|out| views::postfix(&checked, as_json, out)),
        View::Tree => output::write_tree(&views::syntax_tree(checked.root()), show.format),
        View::Types => output::write_tree(&views::decorated_tree(&checked), show.format),
        View::Bytecode => sound_part(&checked)
            .map_or(Ok(()), |program| output::to_stdout(|out| views::bytecode(&program, as_json, out))),
        View::Trace | View::ParseTree | View::Page => through_workbench(show, &checked, reporter),
    };
    let status = program::report(&checked, reporter)?;
    shown.map(|()| status)
}

/// The program, or its statements before the first that has an error.
fn sound_part(checked: &Checked) -> Option<Program> {
    // Cutting off a function makes earlier calls of it errors, so one cut may not be enough.
    const MOST_CUTS: usize = 4;
    let cut = |checked: &Checked| {
        let error = checked.diagnosis().errors.first()?.offset;
        let statements = checked.root().children();
        let sound = statements
            .iter()
            .take_while(|statement| !statement.is_invalid() && statement.span().end() <= error);
        let text = &checked.source().text()[..sound.last().map_or(0, |last| last.span().end())];
        let reading = checked.diagnosis().as_written.reading.clone();
        Some(Parsed::new(Source::new(checked.source().name(), text).ok()?, reading).check())
    };
    std::iter::successors(Some(checked.clone()), cut)
        .take(MOST_CUTS)
        .find_map(|checked| checked.compile().ok())
}

fn through_workbench(show: &Show, checked: &Checked, reporter: Reporter) -> Result<(), Failure> {
    let is_expression = match checked.tree().new_entries() {
        [_, _, ..] => {
            return Err(Failure::Usage(
                "this view follows one parse, but each line here is parsed alone".into(),
            ));
        }
        entries => entries.iter().any(|entry| entry.is_expression),
    };
    let built_in = BuiltIn::all().find(|each| each.name() == "calc").expect("the build adds calc's grammar");
    let source =
        Source::new(built_in.path, built_in.text).map_err(|error| Failure::Usage(error.to_string()))?;
    output::to_file(show.output.as_deref(), |out| {
        let (format, diagnostic_format) = (show.format, reporter.format());
        let mut printer = Printer { out, err: &mut std::io::stderr(), format, diagnostic_format };
        let grammar =
            printer.open(service::load(&source, &Options::default(), is_expression.then_some("Expr")))?;
        let parse = printer.open(service::parse(&grammar, checked.source(), Some(Method::Lalr1)))?;
        match show.view {
            View::Trace => output::to_stdout(|out| parse.write_trace_with_lines(format, out)),
            View::Page => Ok(parse.write_page(printer.out)?),
            _ => output::write_tree(&parse.tree(), format),
        }
    })
}
