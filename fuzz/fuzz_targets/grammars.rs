//! A small grammar goes through the whole workbench, and each of its fixes leaves a file that reads.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    calc_lr_workbench::fuzzing::analyse(text);
});
