//! One phase of a program, as a tree or a list.

use std::fmt;

use calc_lr_base::render::Tree;
use calc_lr_base::source::Source;
use calc_lr_workbench::Method;
use calc_lr_workbench::service::{self as workbench, OutputFormat, Print, PrintError, Printer};

use super::gallery::BuiltIn;
use crate::assist::diagnosis::Diagnosis;
use crate::assist::views::{self, Listing};
use crate::check::Analysis;
use crate::pipeline::{Checked, Parsed};
use crate::syntax::Node;

/// Cutting off a function makes the earlier calls of it errors, so one cut may not be enough.
const MAX_CUTS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Tokens,
    Parse(ParseView),
    Tree,
    Types,
    Postfix,
    Bytecode,
}

/// The parser's own steps and its concrete tree, which the workbench finds from `calc.lalrpop`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseView {
    Trace,
    Tree,
    Page,
}

pub enum Shown<'a> {
    Tree(Tree<'a>),
    Listing(Listing<'a>),
    /// The text is parsed from `start`, or as a program, when this is printed.
    Parse {
        view: ParseView,
        text: &'a Source,
        start: Option<&'static str>,
    },
    /// No part of the program is free of errors, so there is no bytecode.
    Nothing,
}

#[derive(Debug)]
pub enum ShowError {
    /// The text is one entry a line, so it has no single parse.
    SeveralParses,
}

impl fmt::Display for ShowError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SeveralParses => {
                write!(out, "this view follows one parse, but each line here is parsed alone")
            }
        }
    }
}

/// A program with errors is shown as far as it can be.
pub fn show(checked: &Checked, view: View) -> Result<Shown<'_>, ShowError> {
    Ok(match view {
        View::Tokens => Shown::Listing(views::tokens(checked.source())),
        View::Parse(view) => {
            let start = match checked.tree().new_entries() {
                [_, _, ..] => return Err(ShowError::SeveralParses),
                [only] if only.is_expression => Some("Expr"),
                _ => None,
            };
            Shown::Parse { view, text: checked.source(), start }
        }
        View::Tree => Shown::Tree(views::syntax_tree(checked.root())),
        View::Types => Shown::Tree(views::decorated_tree(checked.diagnosis())),
        View::Postfix => Shown::Listing(views::postfix(checked.root())),
        View::Bytecode => bytecode(checked).map_or(Shown::Nothing, Shown::Listing),
    })
}

impl Print for Shown<'_> {
    fn print(self, printer: &mut Printer) -> Result<(), PrintError> {
        let format = printer.format;
        match self {
            Self::Tree(tree) => workbench::write_tree(&tree, format, printer.out),
            Self::Listing(listing) if format == OutputFormat::Json => Ok(listing.write_json(printer.out)?),
            Self::Listing(listing) => Ok(listing.write_text(printer.out)?),
            Self::Parse { view, text, start } => {
                let source = BuiltIn::calc().source();
                let grammar =
                    printer.open(workbench::load(&source, &workbench::Options::default(), start))?;
                let parse = printer.open(workbench::parse(
                    &grammar,
                    text,
                    Some(Method::Lalr1),
                    workbench::ParseView::Tree,
                ))?;
                match view {
                    ParseView::Trace => parse.write_trace_with_lines(format, printer.out),
                    ParseView::Tree => workbench::write_tree(&parse.tree(), format, printer.out),
                    ParseView::Page => parse.write_page(printer.out),
                }
            }
            Self::Nothing => Ok(()),
        }
    }
}

/// The syntax tree of a text that has not been checked.
pub fn syntax_tree(parsed: &Parsed) -> Tree<'_> {
    views::syntax_tree(parsed.root())
}

/// The code of the program, or of its statements before the first that has an error.
fn bytecode<'a>(checked: &Checked) -> Option<Listing<'a>> {
    let mut checked = checked.clone();
    for _ in 0..MAX_CUTS {
        if checked.is_valid() {
            break;
        }
        checked = cut_before_first_error(checked.diagnosis())?;
    }
    let code = checked.compile().ok()?.code;
    Some(views::bytecode(checked.into_diagnosis(), code))
}

fn cut_before_first_error(diagnosis: &Diagnosis) -> Option<Checked> {
    let Analysis { source, tree, options, .. } = &diagnosis.as_written;
    let error = diagnosis.errors.first()?.offset;
    let is_before = |statement: &Node| !statement.is_invalid() && statement.span().end() <= error;
    let last = Node::root(source, tree).children().into_iter().take_while(is_before).last();
    let text = &source.text()[..last.map_or(0, |last| last.span().end())];
    Some(Parsed::new(Source::new(source.name(), text).ok()?, options.clone()).check())
}
