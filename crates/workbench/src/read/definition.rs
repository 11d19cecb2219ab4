//! The steps from text to the model: parse, resolve names, expand, inline.

use super::ast::Rule;
use super::expand::{self, Repetition};
use super::text::{Text, TokenBlocks};
use super::{bnf, lalrpop};
use crate::model::grammar::{Grammar, Notation};
use crate::model::inline::inline;
use crate::model::method::Method;
use crate::model::mistakes::Mistake;

/// A grammar file, read.
#[derive(Debug)]
pub struct Definition {
    /// With macros and repetitions expanded, and nothing inlined.
    pub(crate) written: Grammar,
    /// What an LR parser is built from.
    pub bottom_up: Grammar,
    /// The file is marked `#[LALR]`.
    pub(crate) demands_lalr: bool,
    pub blocks: TokenBlocks,
    /// The rules as they stand in the file, for their attribute blocks.
    pub(crate) rules: Vec<Rule>,
}

impl Definition {
    /// The names of the grammar's own start symbols.
    pub fn starts(&self) -> Vec<String> {
        self.bottom_up.starts.iter().map(|&start| self.bottom_up.nonterminals[start].name.clone()).collect()
    }

    /// What an LL parser is built from. It differs only for `.ebnf`, whose repetitions are loops
    /// to their author: they recurse to the right here, and to the left for an LR parser.
    pub fn top_down(&self) -> &Grammar {
        if self.written.notation == Notation::Ebnf { &self.written } else { &self.bottom_up }
    }

    pub fn form(&self, method: Method) -> &Grammar {
        if method == Method::Ll1 { self.top_down() } else { &self.bottom_up }
    }
}

pub(crate) fn read(text: &str, notation: Notation, features: &[String]) -> Result<Definition, Vec<Mistake>> {
    let text =
        if notation == Notation::Lalrpop { lalrpop::read(text, features) } else { bnf::read(text, notation) };
    let text = text.map_err(|mistake| vec![mistake])?;
    let mistakes = lalrpop::names::check_names(&text);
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
    Ok(Definition {
        written,
        bottom_up,
        demands_lalr: text.demands_lalr,
        blocks: text.blocks,
        rules: text.rules,
    })
}
