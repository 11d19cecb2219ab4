//! Parses the blocks of attribute rules.

use calc_lr_base::source::Span;

use super::lexer;
use super::syntax::Statement;
use crate::model::mistakes::Mistake;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/rules.rs"
);

/// The rules of each block of one alternative.
pub(crate) fn parse_blocks(text: &str, blocks: &[Span]) -> Result<Vec<Vec<Statement>>, Mistake> {
    let parse = |&block: &Span| {
        Ok(parser::BlockParser::new().parse(lexer::tokens(text, block)?.into_iter().map(Ok))?)
    };
    blocks.iter().map(parse).collect()
}
