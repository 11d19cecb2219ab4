//! Any text, in any notation, is a grammar or gets diagnostics.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(source) = calc_lr::Source::new("fuzz", text) {
        calc_lr_workbench::fuzzing::grammar(&source);
    }
});
