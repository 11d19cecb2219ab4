//! The language of attribute rules, between the braces of an `.ag` file.

pub(crate) mod ast;
pub(crate) mod lexer;

use calc_lr_base::source::Span;

use super::ast::Alternative;
use super::problem::SyntaxProblem;
use super::token::Token;
use ast::Block;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/blocks.rs"
);

/// The tokens of a block, for the syntax tree.
pub(super) fn tokens(text: &str, inside: Span) -> Vec<Token> {
    lexer::lex(text, inside).tokens
}

/// The statements in the blocks of an alternative.
pub(crate) fn parse_blocks(text: &str, alternative: &Alternative) -> Result<Vec<Block>, SyntaxProblem> {
    let parse = |&inside: &Span| {
        let lexed = lexer::lex(text, inside);
        let closer = Span::new(inside.end(), inside.end() + 1);
        let statements = parser::BlockParser::new()
            .parse(lexed.with_separators()?.into_iter().map(Ok))
            .map_err(|error| SyntaxProblem::from(error).in_part(Some(closer), &["||"]))?;
        Ok(Block {
            place: alternative.place_of(inside),
            statements,
            foreign_spellings: lexed.foreign_spellings,
        })
    };
    alternative.blocks.iter().map(parse).collect()
}
