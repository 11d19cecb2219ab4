//! `calc-lr show`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use calc_lr_workbench::service::{OutputFormat, Print, Printer};
use clap::{Args, ValueEnum};

use super::options::{Input, Language};
use super::outcome::{Failure, Outcome};
use super::reporter::Reporter;
use super::{output, program};
use crate::pipeline::Checked;
use crate::service::{self, ParseView};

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
    if !matches!(show.view, View::ParseTree | View::Tree | View::Types) {
        show.format.expect_data("this view")?;
    }
    let checked = program::load(&show.input, show.language.or(language), reporter)?;
    // The errors are reported even if the view cannot be shown.
    let printed = print(show, &checked, reporter);
    let status = program::report(&checked, reporter)?;
    printed.map(|()| status)
}

fn print(show: &Show, checked: &Checked, reporter: Reporter) -> Result<(), Failure> {
    let view = match show.view {
        View::Tokens => service::View::Tokens,
        View::Trace => service::View::Parse(ParseView::Trace),
        View::ParseTree => service::View::Parse(ParseView::Tree),
        View::Tree => service::View::Tree,
        View::Types => service::View::Types,
        View::Postfix => service::View::Postfix,
        View::Bytecode => service::View::Bytecode,
        View::Page => service::View::Parse(ParseView::Page),
    };
    let shown = service::show(checked, view).map_err(|error| Failure::Usage(error.to_string()))?;
    output::to_file(show.output.as_deref(), |out| {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let diagnostic_format = reporter.format();
        shown.print(&mut Printer {
            out: &mut out,
            err: &mut io::stderr(),
            format: show.format,
            diagnostic_format,
        })?;
        out.flush().map_err(Failure::Output)
    })
}
