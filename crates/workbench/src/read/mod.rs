//! From a grammar's text to the model.

pub(crate) mod ast;
mod bnf;
pub(crate) mod bnf_lexer;
mod expand;
mod lalrpop;
pub(crate) mod lalrpop_lexer;
pub(crate) mod mistakes;
mod nesting;
mod precedence;
mod resolve;
pub(crate) mod rust_code;
mod tokens;

use lalrpop_util::lalrpop_mod;

use ast::Rule;
use expand::Repetition;
use mistakes::Mistake;
use tokens::Declared;

use super::analysis::Method;
use super::grammar::{Grammar, Notation};
use super::inline::inline;

lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    lalrpop_parser,
    "/lalrpop.rs"
);
lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    bnf_parser,
    "/bnf.rs"
);

/// What a notation's reader finds, before names are resolved.
struct Text {
    notation: Notation,
    rules: Vec<Rule>,
    tokens: Declared,
    demands_lalr: bool,
}

/// A grammar file, read.
pub(crate) struct Definition {
    /// With macros and repetitions expanded, and nothing inlined.
    pub(crate) written: Grammar,
    /// What an LR parser is built from.
    pub(crate) bottom_up: Grammar,
    /// The file is marked `#[LALR]`.
    pub(crate) demands_lalr: bool,
    /// The rules as they stand in the file, for their attribute blocks.
    pub(crate) rules: Vec<Rule>,
}

impl Definition {
    /// What an LL parser is built from. It differs only for `.ebnf`, whose repetitions are loops
    /// to their author: they recurse to the right here, and to the left for an LR parser.
    pub(crate) fn top_down(&self) -> &Grammar {
        if self.written.notation == Notation::Ebnf { &self.written } else { &self.bottom_up }
    }

    pub(crate) fn form(&self, method: Method) -> &Grammar {
        if method == Method::Ll1 { self.top_down() } else { &self.bottom_up }
    }
}

pub(crate) fn read(text: &str, notation: Notation, features: &[String]) -> Result<Definition, Vec<Mistake>> {
    let text =
        if notation == Notation::Lalrpop { lalrpop::read(text, features) } else { bnf::read(text, notation) };
    let text = text.map_err(|mistake| vec![mistake])?;
    let mistakes = resolve::check_names(&text);
    if mistakes.is_empty() { lower(text).map_err(|mistake| vec![mistake]) } else { Err(mistakes) }
}

fn lower(text: Text) -> Result<Definition, Mistake> {
    let mut written = expand::expand(&text, Repetition::LeftRecursive)?;
    let bottom_up = match inline(&written, |id| written.nonterminals[id].is_inline) {
        // Inlining only spares an `.ebnf` grammar some conflicts, so it can do without.
        Err(Mistake::TooLarge(_)) if text.notation == Notation::Ebnf => written.clone(),
        inlined => inlined?,
    };
    if text.notation == Notation::Ebnf {
        written = expand::expand(&text, Repetition::RightRecursive)?;
    }
    Ok(Definition { written, bottom_up, demands_lalr: text.demands_lalr, rules: text.rules })
}
