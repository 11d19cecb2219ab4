//! The strict syntax of `.bnf`, `.ebnf` and `.ag` files.

mod lexer;
mod writer;

pub(super) use lexer::{ARROWS, EMPTY_SIGNS, declares_precedence};
pub(crate) use lexer::{is_bare, notation_directive};
pub(super) use writer::BnfWriter;

use super::itemwise::ItemParser;
use super::notation::{Dialect, Notation};
use super::tree::SyntaxTree;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/bnf.rs"
);

pub(super) fn parse(text: &str, notation: Notation) -> SyntaxTree {
    let (tokens, terminals) = lexer::lex(text, notation);
    let unhelpful: &[&str] =
        if notation == Notation::Attributed { &["%left", "%prec"] } else { &["%left", "%prec", "{"] };
    let dialect = Dialect::Strict(notation);
    let parser = ItemParser {
        dialect,
        text,
        parse_item: |item| Ok(parser::ItemParser::new().parse(item)?),
        unhelpful,
    };
    let (items, problems) = parser.parse(&terminals, None);
    SyntaxTree::new(dialect, text, tokens, items, problems)
}
