//! Any text has a loose reading or gets diagnostics. Sometimes the choice of a reading is left open.
#![no_main]

use calc_lr_workbench::fuzzing::read;
use calc_lr_workbench::service::Requested;

libfuzzer_sys::fuzz_target!(|text: &str| read(
    "fuzz.bnf",
    text,
    (text.len() % 4 > 0).then_some(Requested::Loose)
));
