//! A program's fix never adds an error, so the last one leaves a program that compiles.
#![no_main]

use calc_lr::Source;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(source) = Source::new("fuzz.calc", text) else { return };
    let checked = calc_lr::parse(source).check();
    let Some(first) = checked.diagnostics().next().or_else(|| checked.warnings().next()) else { return };
    let Some(fix) = first.fix() else { return };
    let mut fixed = checked.source().text().to_owned();
    for edit in fix.edits().iter().rev() {
        fixed.replace_range(edit.span().range(), edit.text());
    }
    let left = calc_lr::parse(Source::new("fuzz.calc", fixed).unwrap()).check().diagnostics().len();
    assert!(left < checked.diagnostics().len().max(1), "{fix:?}");
});
