//! Any text is a grammar in LALRPOP's or a strict notation or gets diagnostics, and an editor can ask about it.
#![no_main]

use calc_lr_workbench::fuzzing::read;
use calc_lr_workbench::service::Requested;

libfuzzer_sys::fuzz_target!(|text: &str| match text.split_at_checked(1) {
    Some(("a", rest)) => read("fuzz.ag", rest, None),
    Some(("e", rest)) => read("fuzz.ebnf", rest, Some(Requested::Strict)),
    Some((_, rest)) => read("fuzz.lalrpop", rest, None),
    None => {}
});
