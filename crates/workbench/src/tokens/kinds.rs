//! Guesses how much each terminal would distract in an example. Only the choice of examples depends on it.

use index_vec::IndexVec;

use crate::model::grammar::{Grammar, TermId};
use crate::model::lexicon::Matcher;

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
    let by_name = |name: &String| match name.to_lowercase() {
        name if NAMES.contains(&name.as_str())
            || name.contains("identifier")
            || name.ends_with("ident") && name.len() < 8 =>
        {
            TokenKind::Name
        }
        name if CONSTANTS.contains(&name.as_str()) || name.contains("number") => TokenKind::Constant,
        name if name.contains(char::is_alphabetic) => TokenKind::Keyword,
        _ => TokenKind::Sign,
    };
    let mut oddities: IndexVec<TermId, TokenKind> = grammar.terminals.iter().map(by_name).collect();
    for rule in &grammar.lexicon.rules {
        if let (Some(term), Matcher::Pattern(pattern)) = (rule.terminal, &rule.matcher)
            && pattern.contains(['+', '*'])
        {
            let is_word = ["a-z", "\\w", "alpha"].iter().any(|class| pattern.contains(class))
                && !pattern.starts_with(['"', '\'']);
            oddities[term] = oddities[term].min(if is_word { TokenKind::Name } else { TokenKind::Constant });
        }
    }
    oddities
}
