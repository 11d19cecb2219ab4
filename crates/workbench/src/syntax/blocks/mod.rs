//! Parses the blocks of attribute rules.

use calc_lr_base::source::Span;

pub(crate) mod ast;
pub(crate) mod lexer;

use crate::model::error::GrammarError;
use crate::syntax::ast::Alternative;
use ast::Block;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/blocks.rs"
);

pub(crate) fn parse_blocks(text: &str, alternative: &Alternative) -> Result<Vec<Block>, GrammarError> {
    let parse = |&block: &Span| {
        let place = alternative.place_of(block);
        let mut slips = Vec::new();
        let tokens = lexer::tokens(text, block, &mut slips)?;
        let statements = parser::BlockParser::new().parse(tokens.into_iter().map(Ok)).map_err(|error| {
            match error.into() {
                GrammarError::Unexpected(span, mut expected) => {
                    expected.retain(|terminal| terminal != "\"||\"");
                    let closer = Span::new(block.end(), block.end() + 1);
                    GrammarError::Unexpected(if span.range().is_empty() { closer } else { span }, expected)
                }
                other => other,
            }
        })?;
        Ok(Block { place, statements, slips })
    };
    alternative.blocks.iter().map(parse).collect()
}
