//! Any program that checks also compiles, and runs to its end or to a run-time error.
#![no_main]

use calc_lr::{RunError, Source};
use libfuzzer_sys::Corpus;

libfuzzer_sys::fuzz_target!(|text: &str| -> Corpus {
    let Ok(source) = Source::new("fuzz.calc", text) else { return Corpus::Reject };
    let Ok(program) = calc_lr::parse(source).check().compile_with_max_steps(200) else {
        return Corpus::Reject;
    };
    let outcome = program.run(&b"3 4 2.5 true -1 x"[..], std::io::sink());
    assert!(matches!(outcome, Ok(()) | Err(RunError::Fault(_))));
    Corpus::Keep
});
