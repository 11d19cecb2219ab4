//! `calc-lr grammar`: loads the files that a subcommand names, calls its service, and prints the answer.

mod args;
mod check;
mod front;

use std::io::{self, IsTerminal};

use calc_lr_base::render::{Grid, write_json_list};
use calc_lr_workbench::Method;
use calc_lr_workbench::service::{
    self, EvalOptions, GenerateOptions, Generated, OutputFormat, Printer, Steps, UsageError,
};
use serde_json::json;

pub(super) use args::Command;
use args::{Compare, Coverage, Descent, Eval, Generate, List, Parse, States, Trace, Transform, Which};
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
    match command {
        Command::Check(check) => check.run(front),
        Command::Sets(sets) => {
            front.with_grammar(&sets.which, |front, grammar| front.print(service::sets(grammar)))
        }
        Command::States(arguments) => states(arguments, front),
        Command::Table(table) => front.with_grammar(&table.automaton.which, |front, grammar| {
            front.print(service::table(grammar, table.automaton.method))
        }),
        Command::Tokens(tokens) => front.with_grammar(&tokens.plain.which, |front, grammar| {
            let input = line_ends(grammar).load(&tokens.input, front.reporter)?;
            front.print(service::tokens(grammar, &input))
        }),
        Command::Trace(Trace { subject, derivation, .. }) => {
            front.with_input(subject, |front, grammar, input| {
                let service = if *derivation { service::derivation } else { service::trace };
                front.print(service(grammar, input, subject.parser.method))
            })
        }
        Command::Parse(Parse { subject, all: true, max_trees, .. }) => front
            .with_input(subject, |front, grammar, input| {
                front.print(service::every_tree(grammar, input, usize::from(*max_trees)))
            }),
        Command::Parse(Parse { subject, .. }) => front.with_input(subject, |front, grammar, input| {
            front.print(service::parse(grammar, input, subject.parser.method))
        }),
        Command::Page(page) => front.with_input(&page.subject, |front, grammar, input| {
            front.print(service::page(grammar, input, page.subject.parser.method))
        }),
        Command::Diagram(diagram) => front.with_grammar(&diagram.which, |front, grammar| {
            front.print(service::diagram(grammar, &diagram.rule))
        }),
        Command::Coverage(arguments) => coverage(arguments, front),
        Command::Compare(arguments) => compare(arguments, front),
        Command::Generate(arguments) => generate(arguments, front),
        Command::Transform(arguments) => transform(arguments, front),
        Command::Descent(Descent { plain, translate }) => {
            front.with_grammar(&plain.which, |front, grammar| {
                let service = if *translate { service::translator } else { service::descent };
                front.print(service(grammar, &plain.which.grammar.to_string_lossy()))
            })
        }
        Command::Eval(arguments) => eval(arguments, front),
        Command::List(arguments) => list(arguments, front),
    }
}

fn states(States { automaton, around, .. }: &States, front: &mut Front) -> Outcome {
    // Said before the grammar is read, which may wait for standard input.
    if automaton.method == Some(Method::Ll1) {
        return Err(UsageError::NoStates.into());
    }
    front.with_grammar(&automaton.which, |front, grammar| {
        front.print(service::states(grammar, automaton.method, *around))
    })
}

fn coverage(arguments: &Coverage, front: &mut Front) -> Outcome {
    let reporter = front.reporter;
    front.with_grammar(&arguments.parser.which, |front, grammar| {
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
    })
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

fn generate(arguments: &Generate, front: &mut Front) -> Outcome {
    let options = GenerateOptions {
        count: if arguments.cover { None } else { Some(arguments.count) },
        seed: arguments.seed,
        pictures_carriage_returns: io::stdout().is_terminal(),
    };
    front.with_grammar(&arguments.plain.which, |front, grammar| {
        front.print(service::generate(grammar, options))
    })
}

fn transform(arguments: &Transform, front: &mut Front) -> Outcome {
    let Transform { remove_left_recursion, left_factor, ref inline, remove_useless, markers, .. } =
        *arguments;
    let steps = Steps { remove_left_recursion, left_factor, inline, remove_useless };
    front.with_grammar(&arguments.plain.which, |front, grammar| {
        front.print(if markers { service::markers(grammar) } else { service::transform(grammar, &steps) })
    })
}

fn eval(Eval { subject, view, attribute, .. }: &Eval, front: &mut Front) -> Outcome {
    let method = subject.parser.method;
    let options = EvalOptions { view: (*view).into(), attribute: attribute.as_deref(), method };
    front.with_grammar(&subject.parser.which, |front, grammar| {
        let evaluator = front.printer.open(service::evaluator(grammar, options))?;
        let input = line_ends(grammar).load(&subject.input, front.reporter)?;
        let parse = front.printer.open(service::parse(grammar, &input, method))?;
        front.print(evaluator.eval(&parse))
    })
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
