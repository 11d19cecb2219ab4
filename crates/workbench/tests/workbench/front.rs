//! A front for tests: calls the service that the arguments of `calc-lr grammar` name, and prints to memory.

use calc_lr_workbench::service::{
    self, CheckOptions, EvalOptions, EvalView, GenerateOptions, Options, OutputFormat, ParseView, PrintError,
    Printer, Requested, Steps,
};
use calc_lr_workbench::{Format, Method, Source};
use test_support::process::Ran;

const ONLY_IN_THE_COMMAND: &str = "needs the command itself, so the test belongs in the root package";

/// What the command would print for the grammar in `source`. `arguments` start with the subcommand.
pub fn run(source: &Source, arguments: &[&str], stdin: &str) -> Ran {
    let mut flags = Flags(arguments[1..].to_vec());
    let formats = [OutputFormat::OF_TREES, OutputFormat::OF_TABLES, &[OutputFormat::Html]].concat();
    let format = flags.one_of("--format", formats.into_iter().map(|format| (format.key(), format)));
    let ran = capture(format.unwrap_or(OutputFormat::Text), |printer| {
        dispatch(arguments[0], source, &mut flags, stdin, printer)
    });
    assert!(flags.0.is_empty() || ran.status != 0, "{:?} {ONLY_IN_THE_COMMAND}", flags.0);
    ran
}

/// The status and the streams that `print` gives. It returns the verdict.
pub fn capture(format: OutputFormat, print: impl FnOnce(&mut Printer) -> Result<bool, PrintError>) -> Ran {
    let mut out = Vec::new();
    let mut err = Vec::new();
    let diagnostic_format = if format == OutputFormat::Json { Format::Json } else { Format::Human };
    let status = match print(&mut Printer { out: &mut out, err: &mut err, format, diagnostic_format }) {
        Ok(true) => 0,
        Ok(false) | Err(PrintError::Refused) => 1,
        Err(PrintError::Usage(error)) => {
            err.extend(format!("error: {error}\n").bytes());
            2
        }
        Err(error) => panic!("{error:?} {ONLY_IN_THE_COMMAND}"),
    };
    Ran { status, out: String::from_utf8(out).unwrap(), err: String::from_utf8(err).unwrap() }
}

fn dispatch(
    subcommand: &str,
    source: &Source,
    flags: &mut Flags,
    stdin: &str,
    printer: &mut Printer,
) -> Result<bool, PrintError> {
    let text = flags.value("-e");
    let start = flags.value("--start");
    let method = flags.one_of("--method", Method::ALL.iter().map(|&method| (method.key(), method)));
    let features = flags.value("--features").unwrap_or_default().split_terminator(',');
    let notations = [
        ("strict", Requested::Strict),
        ("loose", Requested::Loose),
        ("lalrpop", Requested::Lalrpop),
        ("yacc", Requested::Yacc),
    ];
    let reading = Options {
        features: features.map(String::from).collect(),
        notation: flags.one_of("--notation", notations),
    };
    if subcommand == "check" {
        let counts = printer.format == OutputFormat::Json;
        let options = CheckOptions { start, method, resolved: flags.has("--resolved"), counts };
        return printer.print(service::check(source, &reading, options));
    }

    let grammar = &printer.open(service::load(source, &reading, start))?;
    let load = if grammar.keeps_line_ends() { Source::verbatim } else { Source::new };
    let input = &match text {
        Some(text) => load("<text>", text).unwrap(),
        None => load("<stdin>", stdin).unwrap(),
    };
    let parse = |view| service::parse(grammar, input, method, view);
    match subcommand {
        "sets" => printer.print(service::sets(grammar)),
        "states" => printer.print(service::states(grammar, method, flags.number("--around"))),
        "table" => printer.print(service::table(grammar, method)),
        "diagram" => printer.print(service::diagram(grammar, &[])),
        "tokens" => printer.print(service::tokens(grammar, input)),
        "trace" if flags.has("--derivation") => printer.print(parse(ParseView::Derivation)),
        "trace" => printer.print(parse(ParseView::Trace)),
        "parse" if flags.has("--all") => {
            printer.print(service::every_tree(grammar, input, flags.number("--max-trees").unwrap_or(20)))
        }
        "parse" => printer.print(parse(ParseView::Tree)),
        "page" => printer.print(parse(ParseView::Page)),
        "generate" => printer.print(service::generate(grammar, generate_options(flags))),
        "transform" if flags.has("--markers") => printer.print(service::markers(grammar)),
        "transform" => {
            let steps = Steps {
                remove_left_recursion: flags.has("--remove-left-recursion"),
                left_factor: flags.has("--left-factor"),
                inline: &Vec::from_iter(flags.value("--inline").map(String::from)),
                remove_useless: flags.has("--remove-useless"),
            };
            printer.print(service::transform(grammar, &steps))
        }
        "descent" if flags.has("--translate") => printer.print(service::translator(grammar, source.name())),
        "descent" => printer.print(service::descent(grammar, source.name())),
        "eval" => {
            let evaluator = printer.open(service::evaluator(grammar, eval_options(flags, method)))?;
            let parse = printer.open(parse(ParseView::Tree))?;
            printer.print(evaluator.eval(&parse))
        }
        _ => panic!("`{subcommand}` {ONLY_IN_THE_COMMAND}"),
    }
}

fn generate_options(flags: &mut Flags) -> GenerateOptions {
    let count = if flags.has("--cover") { None } else { flags.number("--count").or(Some(10)) };
    GenerateOptions { count, seed: flags.number("--seed").unwrap_or(0) as u64, ..GenerateOptions::default() }
}

fn eval_options<'a>(flags: &mut Flags<'a>, method: Option<Method>) -> EvalOptions<'a> {
    use EvalView::{Flow, Graph, Root, Trace, Tree};
    let views = [("root", Root), ("tree", Tree), ("flow", Flow), ("graph", Graph), ("trace", Trace)];
    EvalOptions {
        view: flags.one_of("--view", views).unwrap_or(Root),
        attribute: flags.value("--attribute"),
        method,
    }
}

/// The arguments that have not been used yet.
struct Flags<'a>(Vec<&'a str>);

impl<'a> Flags<'a> {
    /// Removes the flag, and returns where it stood.
    fn take(&mut self, flag: &str) -> Option<usize> {
        let index = self.0.iter().position(|&argument| argument == flag)?;
        self.0.remove(index);
        Some(index)
    }

    fn has(&mut self, flag: &str) -> bool {
        self.take(flag).is_some()
    }

    fn value(&mut self, flag: &str) -> Option<&'a str> {
        let index = self.take(flag)?;
        Some(self.0.remove(index))
    }

    fn number(&mut self, flag: &str) -> Option<usize> {
        Some(self.value(flag)?.parse().unwrap())
    }

    fn one_of<T>(&mut self, flag: &str, values: impl IntoIterator<Item = (&'static str, T)>) -> Option<T> {
        let name = self.value(flag)?;
        let found = values.into_iter().find(|value| value.0 == name);
        Some(found.unwrap_or_else(|| panic!("`{flag} {name}` {ONLY_IN_THE_COMMAND}")).1)
    }
}
