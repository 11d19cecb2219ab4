//! The syntax of files for POSIX Yacc, Bison, goyacc and grmtools.

mod directives;
mod lexer;
mod writer;

pub(super) use directives::directive_names;
pub(super) use writer::YaccWriter;

use super::code::{Code, Language};
use super::itemwise::ItemParser;
use super::notation::Dialect;
use super::problem::SyntaxProblem;
use super::tree::SyntaxTree;
use lexer::Lexer;

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/yacc.rs"
);

/// How an empty alternative is customarily written.
pub(super) const EMPTY: &str = "/* empty */";
pub(crate) const ERROR_TOKENS: [&str; 2] = ["error", "YYerror"];
pub(crate) const END_TOKEN: &str = "YYEOF";
pub(crate) const UNDEFINED_TOKEN: &str = "YYUNDEF";

/// What can start an item is never worth naming as expected.
const ITEM_STARTS: [&str; 5] = ["a list of symbols", "a level", "an expectation", "a flag", "%define"];

pub(super) fn parse(text: &str) -> SyntaxTree {
    let is_for_grmtools = directives::is_for_grmtools(text);
    let language = if is_for_grmtools { Language::Rust } else { Language::C };
    let lexer = Lexer::run(Code { text, language });

    let parser = ItemParser {
        dialect: Dialect::Yacc,
        text,
        parse_item: |item| Ok(parser::ItemParser::new().parse(item)?),
        unhelpful: &ITEM_STARTS,
    };
    let (items, mut problems) = parser.parse(&lexer.terminals, lexer.cut);
    if !lexer.is_in_rules && lexer.cut.is_none() {
        problems = vec![SyntaxProblem::NoRulesSection];
    }
    problems.splice(0..0, lexer.unknown_directives.into_iter().map(SyntaxProblem::IgnoredDirective));
    SyntaxTree {
        is_for_grmtools,
        is_cut_short: lexer.cut.is_some(),
        ..SyntaxTree::new(Dialect::Yacc, text, lexer.tokens, items, problems)
    }
}
