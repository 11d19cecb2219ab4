//! `calc-lr grammar`.

mod args;
mod check;
mod compare;
mod eval;
mod every_tree;
mod load;
mod parsing;
mod sentences;
mod tables;
mod writing;

pub(super) use args::Command;
pub(super) use load::Loaded;
pub(super) use parsing::Parsing;

use super::options::{Color, DiagnosticFormat};
use super::outcome::Outcome;
use super::reporter::Reporter;

pub(super) fn run(command: &Command, color: Color) -> Outcome {
    let reporter = Reporter::new(command.is_json().then_some(DiagnosticFormat::Json), color);
    match command {
        Command::Check(check) => check::run(check, reporter),
        Command::Sets(sets) => tables::sets(sets, reporter),
        Command::States(states) => tables::states(states, reporter),
        Command::Table(table) => tables::table(table, reporter),
        Command::Tokens(tokens) => parsing::tokens(tokens, reporter),
        Command::Trace(trace) => {
            parsing::with_input(&trace.subject, reporter, |parsing| match trace.derivation {
                true => parsing.write_derivation(trace.format),
                false => parsing.write_trace(trace.format, false, None),
            })
        }
        Command::Parse(parse) if parse.all => every_tree::run(parse, reporter),
        Command::Parse(parse) => {
            parsing::with_input(&parse.subject, reporter, |parsing| parsing.write_verdict(parse.format))
        }
        Command::Page(page) => {
            parsing::with_input(&page.subject, reporter, |parsing| parsing.write_page(page.output.as_deref()))
        }
        Command::Diagram(diagram) => writing::diagram(diagram, reporter),
        Command::Coverage(coverage) => sentences::coverage(coverage, reporter),
        Command::Compare(compare) => compare::run(compare, reporter),
        Command::Generate(generate) => sentences::generate(generate, reporter),
        Command::Transform(transform) => writing::transform(transform, reporter),
        Command::Descent(descent) => writing::descent(descent, reporter),
        Command::Eval(eval) => eval::run(eval, reporter),
        Command::List(list) => writing::list(list),
    }
}
