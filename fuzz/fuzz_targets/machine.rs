//! The bytes choose a well-typed program. The machine prints what the tests' tree walker does, and fails alike.
#![no_main]

#[allow(dead_code)]
#[path = "../../tests/product/model/mod.rs"]
mod model;

use calc_lr::{RunError, Source};

const MAX_STEPS: u64 = 30;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let program = model::generate::program(choices);
    let text = model::print::body(&program);
    let checked = calc_lr::parse(Source::new("fuzz.calc", text.as_str()).unwrap()).check();
    let mut output = Vec::new();
    let code =
        match checked.compile_with_max_steps(MAX_STEPS).expect(&text).run(std::io::empty(), &mut output) {
            Ok(()) => None,
            Err(RunError::Fault(error)) => Some(error.code()),
            Err(other) => panic!("{other}"),
        };
    assert_eq!(
        (String::from_utf8(output).unwrap(), code),
        model::evaluate::run(&program, MAX_STEPS),
        "{text}"
    );
});
