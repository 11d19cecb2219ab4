//! Writes `Kind`, with a variant for each terminal, and the macro `T!` that names them.

use calc_lr_workbench::build_script::{Key, Lexicon, TermId};

/// The kind of a character that starts no token. It exists whether or not the grammar declares it.
const STRAY: &str = "Stray";

/// Every terminal that input can hold.
pub fn terminals(lexicon: &Lexicon) -> impl Iterator<Item = (TermId, &Key)> {
    lexicon
        .keys
        .iter_enumerated()
        .filter(|&(term, _)| lexicon.rules.iter().any(|rule| rule.terminal == Some(term)))
}

pub fn variant(term: TermId) -> String {
    format!("T{}", term.index())
}

pub fn generate(lexicon: &Lexicon) -> String {
    let stray = Key::Name(STRAY.into());
    let mut kinds: Vec<(TermId, &Key)> = terminals(lexicon).collect();
    if kinds.iter().all(|&(_, key)| *key != stray) {
        kinds.push((lexicon.keys.next_idx(), &stray));
    }
    // The search for a repair tries kinds in this order, which edits to the rules should not change.
    kinds.sort_by_key(|&(term, _)| {
        lexicon.rules.iter().filter(|rule| rule.terminal == Some(term)).map(|rule| rule.span).min()
    });

    let mut variants = String::new();
    let mut rows = String::new();
    let mut arms = String::new();
    for (term, key) in kinds {
        let variant = variant(term);
        let category = match key {
            Key::Literal(text) if text.starts_with(char::is_alphabetic) => "Keyword",
            Key::Literal(_) => "Sign",
            _ => "Class",
        };
        variants += &format!("{variant}, ");
        rows += &format!("(Kind::{variant}, {:?}, Category::{category}),\n", key.name());
        let spelling = match key {
            Key::Literal(text) => format!("{text:?}"),
            Key::Name(name) => name.clone(),
            _ => continue,
        };
        arms += &format!("[{spelling}] => {{ $crate::syntax::token::Kind::{variant} }};\n");
    }
    format!(
        r#"#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {{ {variants} }}

static KINDS: &[(Kind, &str, Category)] = &[
{rows}];

#[allow(unused_macro_rules)]
macro_rules! T {{
{arms}[$other:tt] => {{ compile_error!(concat!("grammar/calc.lalrpop has no token ", stringify!($other))) }};
}}
pub(crate) use T;
"#
    )
}
