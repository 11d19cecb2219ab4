//! Seeded properties of the parser and the machine.

use calc_lr::{Code, Format, Node, RunError, Source};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::model::{evaluate, generate, print, shape};
use crate::support::check;

const MAX_STEPS: u64 = 300;

fn shape_of(node: Node) -> String {
    let children: Vec<String> = node.children().into_iter().map(shape_of).collect();
    shape::node(&node.label(), children)
}

/// The output, and the code of the error that ended the run.
fn run_machine(text: &str) -> (String, Option<Code>) {
    let checked = check(text);
    let errors: String =
        checked.diagnostics().map(|error| error.render(checked.source(), Format::Human)).collect();
    let program = checked.compile_with_max_steps(MAX_STEPS).unwrap_or_else(|_| panic!("{errors}"));
    let mut output = Vec::new();
    let code = match program.run(std::io::empty(), &mut output) {
        Ok(()) => None,
        Err(RunError::Fault(error)) => Some(error.code()),
        Err(other) => panic!("{other}"),
    };
    (String::from_utf8(output).unwrap(), code)
}

fn token_soup() -> impl Strategy<Value = String> {
    let words = "int real bool read write float trunc if then elsif else end fi while do od check for to downto break \
                 func return and or not mod true false x y f 1 2.5 9223372036854775808 2x \"s\" \"\\q\" \" “ := = ( ) [ ] , : ; $$ \
                 + - * / ^ < == && ! % /* */ # @ é IF wirte \n \n";
    vec(prop::sample::select(words.split(' ').collect::<Vec<_>>()), 0..40).prop_map(|words| words.join(" "))
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_printed_tree_parses_to_the_same_tree(choices in vec(any::<u8>(), 0..600)) {
        let program = generate::program(&choices);
        let text = print::body(&program);
        let parsed = calc_lr::parse(Source::new("random.calc", text.as_str()).unwrap());
        prop_assert_eq!(parsed.diagnostics().len(), 0, "{}", text);
        prop_assert_eq!(shape_of(parsed.root()), shape::body("program", &program), "{}", text);
    }

    #[test]
    fn the_machine_agrees_with_a_tree_walker(choices in vec(any::<u8>(), 0..1500)) {
        let program = generate::program(&choices);
        let text = print::body(&program);
        prop_assert_eq!(run_machine(&text), evaluate::run(&program, MAX_STEPS), "{}", text);
    }

    #[test]
    fn any_text_is_refused_in_order_or_runs(text in prop_oneof![token_soup(), any::<String>()]) {
        let Ok(source) = Source::new("any.calc", text) else { return Ok(()) };
        let checked = calc_lr::parse(source).check();
        let mut previous = 0;
        for error in checked.diagnostics() {
            prop_assert!(error.render(checked.source(), Format::Human).contains('│'));
            prop_assert!(error.span().start() >= previous);
            previous = error.span().start();
        }
        match checked.compile_with_max_steps(MAX_STEPS) {
            Ok(program) => prop_assert!(matches!(program.run(&b"1 2"[..], Vec::new()), Ok(()) | Err(RunError::Fault(_)))),
            Err(_) => prop_assert!(checked.diagnostics().len() > 0),
        }
    }
}
