//! Makes the text that LALRPOP gets: the same rules on the same lines, fed by our lexer.

use calc_lr_base::diagnostic::{Code, Diagnostic};
use calc_lr_base::source::Span;
use calc_lr_workbench::build_script::{Definition, Key};

use crate::tokens;

/// The types that LALRPOP's own lexer has. An `extern` block in the grammar overrides them.
const DEFAULT_TYPES: [(&str, &str); 2] = [("Location", "usize"), ("Error", "&'static str")];

/// `text` with its `match` block blanked out, and an `extern` block at the end.
pub fn substitute(text: &str, definition: &Definition) -> Result<String, Diagnostic> {
    let external = definition.blocks.external.as_ref();
    if let Some(block) = external.filter(|block| block.has_tokens) {
        let message = "calc cannot use an `extern` lexer: its own is built from the `match` block";
        return Err(Diagnostic::error(Code::InvalidGrammar, block.span, message));
    }
    let mut blanked = text.to_owned();
    for span in definition.blocks.matches.into_iter().chain(external.map(|block| block.span)) {
        let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
        blanked.replace_range(span.range(), &text[span.range()].bytes().map(blank).collect::<String>());
    }

    let without_brace = |span: Span| &text[span.start()..span.end() - 1];
    let mut block = external.map_or("extern {", |block| without_brace(block.span)).to_owned();
    for (name, default) in DEFAULT_TYPES {
        if external.is_none_or(|block| block.types.iter().all(|own| own != name)) {
            block += &format!("\ntype {name} = {default};");
        }
    }
    block += "\nenum crate::syntax::token::Token {\n";
    for (term, key) in tokens::terminals(&definition.bottom_up.lexicon) {
        let kind = format!("crate::syntax::token::Kind::{}", tokens::variant(term));
        block += &format!("{} => crate::syntax::token::Token {{ kind: {kind}, .. }},\n", spelling(key));
    }
    Ok(format!("{blanked}\n{block}}}\n}}\n"))
}

fn spelling(key: &Key) -> String {
    match key {
        Key::Literal(text) => format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"")),
        Key::Pattern(pattern) => {
            let hashes = "#".repeat(pattern.matches('#').count() + 1);
            format!("r{hashes}\"{pattern}\"{hashes}")
        }
        Key::Name(_) | Key::Recovery => key.name(),
    }
}
