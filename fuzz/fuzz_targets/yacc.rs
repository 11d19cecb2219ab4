//! Any text is a Yacc grammar or gets diagnostics, and an editor can ask about it.
#![no_main]

use calc_lr_workbench::fuzzing::read;
use calc_lr_workbench::service::Requested;

libfuzzer_sys::fuzz_target!(|text: &str| read("fuzz.y", text, Some(Requested::Yacc)));
