//! Any bytes decode, parse and check, and every place in the tree is in the text.
#![no_main]

use calc_lr::{Format, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(source) = Source::decode("fuzz.calc", bytes.to_vec()) else { return };
    let (parsed, is_shown) = (calc_lr::parse(source), bytes.len() % 16 == 0);
    for diagnostic in parsed.diagnostics().take(2) {
        // Drawing a report takes longer than all the rest.
        let format = if is_shown { Format::Human } else { Format::Short };
        assert!(!diagnostic.render(parsed.source(), format).contains('\x1b'));
    }
    let mut pending = vec![parsed.root()];
    while let Some(node) = pending.pop() {
        assert!(parsed.source().text().get(node.span().range()).is_some(), "{}", node.label());
        pending.extend(node.children());
    }
    calc_lr::fuzzing::check_as_written(parsed.source());
});
