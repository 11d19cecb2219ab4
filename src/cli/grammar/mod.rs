//! `calc-lr grammar`: loads the files that a subcommand names, calls its service, and prints the answer.

mod args;
mod check;
mod front;

use std::io::{self, IsTerminal};

use calc_lr_base::render::{Grid, write_json_list};
use calc_lr_workbench::Method;
use calc_lr_workbench::service::{
    self, EvalOptions, GenerateOptions, Generated, OutputFormat, ParseView, Printer, Steps, UsageError,
};
use serde_json::json;

pub(super) use args::Command;
use args::{Compare, Coverage, Eval, List, Parse, States, Subject, Trace, Transform, Which};
use front::{Front, find_built_in, line_ends};

use super::options::{Color, DiagnosticFormat};
use super::outcome::{Failure, Outcome, Status};
use super::reporter::Reporter;
use super::{files, output};
use crate::service::gallery::BuiltIn;

pub(super) fn run(command: &Command, color: Color) -> Outcome {
    let format = command.format();
    let diagnostics =
        if format == OutputFormat::Json { DiagnosticFormat::Json } else { DiagnosticFormat::Human };
    let reporter = Reporter::new(Some(diagnostics), color);
    output::to_file(command.output(), |out| {
        let printer = Printer { out, err: &mut io::stderr(), format, diagnostic_format: reporter.format() };
        dispatch(command, &mut Front { reporter, printer })
    })
}

fn dispatch(command: &Command, front: &mut Front) -> Outcome {
    let source = &mut None;
    match command {
        Command::Check(check) => check.run(front),
        Command::Sets(sets) => {
            let grammar = front.load(&sets.which, source)?;
            front.print(service::sets(&grammar))
        }
        Command::States(States { automaton, around, .. }) => {
            // Said before the grammar is read, which may wait for standard input.
            if automaton.method == Some(Method::Ll1) {
                return Err(UsageError::NoStates.into());
            }
            let grammar = front.load(&automaton.which, source)?;
            front.print(service::states(&grammar, automaton.method, *around))
        }
        Command::Table(table) => {
            let grammar = front.load(&table.automaton.which, source)?;
            front.print(service::table(&grammar, table.automaton.method))
        }
        Command::Tokens(tokens) => {
            let grammar = front.load(&tokens.plain.which, source)?;
            let input = front.input(&tokens.input, &grammar)?;
            front.print(service::tokens(&grammar, &input))
        }
        Command::Trace(Trace { subject, derivation: true, .. }) => {
            parse(subject, ParseView::Derivation, front)
        }
        Command::Trace(trace) => parse(&trace.subject, ParseView::Trace, front),
        Command::Parse(Parse { subject, all: true, max_trees, .. }) => {
            let grammar = front.load(&subject.parser.which, source)?;
            let input = front.input(&subject.input, &grammar)?;
            front.print(service::every_tree(&grammar, &input, usize::from(*max_trees)))
        }
        Command::Parse(Parse { subject, .. }) => parse(subject, ParseView::Tree, front),
        Command::Page(page) => parse(&page.subject, ParseView::Page, front),
        Command::Diagram(diagram) => {
            let grammar = front.load(&diagram.which, source)?;
            front.print(service::diagram(&grammar, &diagram.rule))
        }
        Command::Coverage(arguments) => coverage(arguments, front),
        Command::Compare(arguments) => compare(arguments, front),
        Command::Generate(generate) => {
            let options = GenerateOptions {
                count: if generate.cover { None } else { Some(generate.count) },
                seed: generate.seed,
                pictures_carriage_returns: io::stdout().is_terminal(),
            };
            let grammar = front.load(&generate.plain.which, source)?;
            front.print(service::generate(&grammar, options))
        }
        Command::Transform(Transform { plain, markers: true, .. }) => {
            let grammar = front.load(&plain.which, source)?;
            front.print(service::markers(&grammar))
        }
        Command::Transform(transform) => {
            let Transform { remove_left_recursion, left_factor, ref inline, remove_useless, .. } = *transform;
            let steps = Steps { remove_left_recursion, left_factor, inline, remove_useless };
            let grammar = front.load(&transform.plain.which, source)?;
            front.print(service::transform(&grammar, &steps))
        }
        Command::Descent(descent) => {
            let grammar = front.load(&descent.plain.which, source)?;
            let service = if descent.translate { service::translator } else { service::descent };
            front.print(service(&grammar, &descent.plain.which.grammar.to_string_lossy()))
        }
        Command::Eval(arguments) => eval(arguments, front),
        Command::List(arguments) => list(arguments, front),
    }
}

fn parse(subject: &Subject, view: ParseView, front: &mut Front) -> Outcome {
    let source = &mut None;
    let grammar = front.load(&subject.parser.which, source)?;
    let input = front.input(&subject.input, &grammar)?;
    front.print(service::parse(&grammar, &input, subject.parser.method, view))
}

fn coverage(arguments: &Coverage, front: &mut Front) -> Outcome {
    let reporter = front.reporter;
    let source = &mut None;
    let grammar = &front.load(&arguments.parser.which, source)?;
    let answer = service::coverage(grammar, arguments.parser.method, arguments.fail_under.unwrap_or(0.0));
    let mut coverage = front.printer.open(answer)?;
    let files = arguments.files.iter().map(|file| line_ends(grammar).load_file(file, reporter));
    let texts = arguments.text.iter().map(|text| line_ends(grammar).load_text(text, reporter));
    let mut worst = Status::Success;
    for input in files.chain(texts) {
        if let Err(failure) = input.and_then(|input| Ok(front.printer.open(coverage.add(&input))?)) {
            worst = worst.max(failure.report());
        }
    }
    Ok(worst.max(Status::of(front.printer.print_result(coverage)?)))
}

fn compare(arguments: &Compare, front: &mut Front) -> Outcome {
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
    // Both are read before either is refused, so that all errors show at once.
    let [one_source, other_source] = &mut [None, None];
    let one = front.load(first, one_source);
    let other = front.load(&second, other_source);
    front.print(service::compare([&one?, &other?]))
}

fn eval(Eval { subject, view, attribute, .. }: &Eval, front: &mut Front) -> Outcome {
    let method = subject.parser.method;
    let options = EvalOptions { view: (*view).into(), attribute: attribute.as_deref(), method };
    let source = &mut None;
    let grammar = front.load(&subject.parser.which, source)?;
    let evaluator = front.printer.open(service::evaluator(&grammar, options))?;
    let input = front.input(&subject.input, &grammar)?;
    let parse = front.printer.open(service::parse(&grammar, &input, method, ParseView::Tree))?;
    front.print(evaluator.eval(&parse))
}

fn list(arguments: &List, front: &mut Front) -> Outcome {
    if let Some(name) = &arguments.name {
        let text = find_built_in(name.trim_start_matches('@'))?.text;
        return Ok(Status::of(front.printer.print_result(Generated::Grammar(text.into()))?));
    }
    output::to_stdout(|out| {
        if arguments.format == OutputFormat::Json {
            let entries = BuiltIn::all()
                .map(|each| json!({ "name": each.name(), "file": each.path, "summary": each.summary() }));
            return write_json_list(out, json!({}), "grammars", entries);
        }
        let rows = BuiltIn::all().map(|each| vec![format!("@{}", each.name()), each.summary().into()]);
        Grid::new(["name", "what it is"], rows).write_text(out)
    })?;
    Ok(Status::Success)
}
