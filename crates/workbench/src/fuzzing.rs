//! The workbench's entry points for `cargo fuzz`, which can reach only public items.

use calc_lr_base::navigation::{Navigator, rename};

use crate::analysis::Analysis;
use crate::attribute::{Attribution, Evaluation};
use crate::check::verdict::{Request, Verdict};
use crate::model::grammar::Notation;
use crate::model::method::Method;
use crate::navigation::GrammarNavigator;
use crate::parse::Parser;
use crate::read::{Definition, Options, ReadOutcome, Requested, health, read_file};
use crate::rewrite::transform::{Steps, transform};
use crate::tokens::scanner::Scanner;
use crate::{Format, Source};

/// Larger grammars are only read, so that the fuzzer stays quick.
const MAX_PRODUCTIONS: usize = 8;

/// Reads a text as a command does, or else as an editor does. Its length chooses.
pub fn read(name: &str, text: &str, notation: Option<Requested>) {
    let Ok(source) = Source::new(name, text) else { return };
    let options = Options { notation, ..Options::default() };
    if !text.len().is_multiple_of(3) {
        return check_fixes(&source, &options);
    }
    let offset = source.text().floor_char_boundary(text.len() * (text.len() % 7) / 6);
    let navigator = GrammarNavigator::new(source, options);
    navigator.completions(offset);
    if text.len().is_multiple_of(8) {
        navigator.hover(offset);
        _ = rename(&navigator, offset, "other");
    }
}

/// Every fix can be made, and none leaves a file unreadable that was readable.
fn check_fixes(source: &Source, options: &Options) {
    let ReadOutcome { definition, warnings } = read_file(source, options);
    let reads = definition.is_ok();
    for diagnostic in definition.err().unwrap_or_default().iter().chain(&warnings).take(2) {
        assert!(!diagnostic.render(source, Format::Short).contains('\x1b'));
        let Some(fix) = diagnostic.fix() else { continue };
        let fixed = source.patched(fix.patch()).unwrap();
        assert!(!reads || read_file(&fixed, options).definition.is_ok(), "{fix:?}");
    }
}

/// The first character chooses the notation.
pub fn analyse(text: &str) -> Option<()> {
    let (name, text) = match text.split_at_checked(1)? {
        ("l", rest) => ("fuzz.lalrpop", rest),
        ("y", rest) => ("fuzz.y", rest),
        ("e", rest) => ("fuzz.ebnf", rest),
        ("a", rest) => ("fuzz.ag", rest),
        (_, rest) => ("fuzz.bnf", rest),
    };
    let source = Source::new(name, text).ok()?;
    let definition = read_file(&source, &Options::default()).definition.ok()?;
    if definition.bottom_up.productions.len() > MAX_PRODUCTIONS {
        return None;
    }
    exercise(&definition, &source)
}

/// Stops at the first step that refuses the grammar or the input.
fn exercise(definition: &Definition, source: &Source) -> Option<()> {
    let grammar = &definition.bottom_up;
    let start = grammar.starts[0];
    health::warnings(&definition.written, &definition.written.starts);
    let method = Method::ALL[source.text().len() % Method::ALL.len()];
    let request = Request {
        method: Some(method),
        counts: true,
        resolved: true,
        fixes_expected: true,
        stops_at_first_fix: false,
    };
    for conflict in Verdict::new(definition, source, &definition.starts()[..1], request).ok()?.conflicts {
        conflict.diagnostic().render(source, Format::Human);
        if let Some(fix) = conflict.diagnostic().fix() {
            let fixed = source.patched(fix.patch()).ok()?;
            assert!(read_file(&fixed, &Options::default()).definition.is_ok(), "{fix:?}");
        }
    }
    let analysis = Analysis::new(grammar, start).ok()?;
    // The last line doubles as input, which a comment can hold.
    let input = Source::new("input", source.text().lines().last()?.trim_start_matches(['#', '/'])).ok()?;
    let run =
        Parser::new(&analysis, method).parse(Scanner::new(grammar).ok()?.scan(input.text()).ok()?).ok()?;
    if grammar.notation == Notation::Attributed
        && let Ok(attribution) = Attribution::new(definition, source, start)
    {
        attribution.summary(&analysis.grammar, source);
        if run.error.is_none() {
            Evaluation::new(&attribution, &run, &input).ok()?.complete().ok()?;
        }
    }
    let steps = Steps { remove_left_recursion: true, left_factor: true, ..Steps::default() };
    transform(grammar, start, &steps).ok()?;
    Some(())
}
