//! Any bytes decode, parse and check, and every diagnostic can be shown.
#![no_main]

use calc_lr::{Format, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.calc", bytes.to_vec()) else { return };
    let checked = calc_lr::parse(source).check();
    for diagnostic in checked.diagnostics().take(8) {
        assert!(!diagnostic.render(checked.source(), Format::Human).contains('\x1b'));
    }
    let mut pending = vec![checked.root()];
    while let Some(node) = pending.pop() {
        assert!(checked.source().text().get(node.span().range()).is_some(), "{}", node.label());
        pending.extend(node.children());
    }
});
