//! The workbench's entry point for `cargo fuzz`, which can reach only public items.

use crate::analysis::classes::Analysis;
use crate::attribute::{Attribution, Evaluation};
use crate::check::health;
use crate::check::verdict::{Request, Verdict};
use crate::model::grammar::Notation;
use crate::model::method::Method;
use crate::parse::Parser;
use crate::read::{self, Syntax};
use crate::rewrite::transform::{Steps, transform};
use crate::tokens::scanner::Scanner;
use crate::{Format, Source};

/// Longer texts are only read, so that the fuzzer stays quick.
const MOST_ANALYSED_BYTES: usize = 200;

/// Reads `source` in every notation, and puts a small grammar through the rest of the workbench.
pub fn grammar(source: &Source) {
    let strict = [Notation::Bnf, Notation::Ebnf, Notation::Attributed].map(Syntax::Strict);
    let loose = [false, true].map(|is_ebnf| Syntax::Loose { is_ebnf });
    for syntax in [Syntax::Lalrpop, Syntax::Yacc].into_iter().chain(strict).chain(loose) {
        match read::read(source, syntax, &[]) {
            Err(mistakes) => {
                mistakes.iter().for_each(|mistake| drop(mistake.diagnostic.render(source, Format::Human)))
            }
            Ok(definition)
                if source.text().len() <= MOST_ANALYSED_BYTES
                    && definition.bottom_up.productions.len() <= 12 =>
            {
                drop(exercise(&definition, source))
            }
            Ok(_) => {}
        }
    }
}

fn exercise(definition: &read::Definition, source: &Source) -> Option<String> {
    let grammar = &definition.bottom_up;
    let start = grammar.starts[0];
    health::warnings(&definition.written, &definition.written.starts);
    let method = Method::ALL[source.text().len() % Method::ALL.len()];
    for conflict in Verdict::new(
        definition,
        source,
        &[grammar.nonterminals[start].name.clone()],
        Request { method: Some(method), counts: true, resolved: true, fixes_expected: true },
    )
    .ok()?
    .conflicts
    {
        conflict.diagnostic().render(source, Format::Human);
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
        if run.refusal.is_none() {
            Evaluation::new(&attribution, &run, &input).ok()?.complete().ok()?;
        }
    }
    let text = transform(
        grammar,
        start,
        &Steps { remove_left_recursion: true, left_factor: true, ..Steps::default() },
    )
    .ok()?;
    Some(text)
}
