//! Guesses each terminal's kind from its name or pattern. Only the choice of examples depends on it.

use index_vec::IndexVec;

use crate::model::grammar::{Grammar, TermId};
use crate::model::lexicon::Matcher;

/// An earlier kind distracts less in an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TokenKind {
    Name,
    Constant,
    Sign,
    Keyword,
}

const NAMES: [&str; 4] = ["id", "name", "word", "variable"];
const CONSTANTS: [&str; 8] = ["num", "int", "integer", "const", "var", "string", "digit", "literal"];

pub(crate) fn token_kinds(grammar: &Grammar) -> IndexVec<TermId, TokenKind> {
    let mut kinds: IndexVec<TermId, TokenKind> =
        grammar.terminals.iter().map(|name| by_name(&name.to_lowercase())).collect();
    for rule in &grammar.lexicon.rules {
        if let (Some(term), Matcher::Pattern(pattern)) = (rule.terminal, &rule.matcher)
            && pattern.contains(['+', '*'])
        {
            let is_word = ["a-z", "\\w", "alpha"].iter().any(|class| pattern.contains(class))
                && !pattern.starts_with(['"', '\'']);
            kinds[term] = kinds[term].min(if is_word { TokenKind::Name } else { TokenKind::Constant });
        }
    }
    kinds
}

fn by_name(name: &str) -> TokenKind {
    if NAMES.contains(&name) || name.contains("identifier") || (name.ends_with("ident") && name.len() < 8) {
        TokenKind::Name
    } else if CONSTANTS.contains(&name) || name.contains("number") {
        TokenKind::Constant
    } else if name.contains(char::is_alphabetic) {
        TokenKind::Keyword
    } else {
        TokenKind::Sign
    }
}
