//! What the recogniser and the translator share: names, the choice of an alternative, and the frame of the file.

use calc_lr_base::text::visible;
use index_vec::IndexVec;

use super::names::Names;
use super::tokens;
use crate::analysis::Augmented;
use crate::analysis::ll;
use crate::model::error::GrammarError;
use crate::model::grammar::{NontermId, Notation, ProdId, TermId};

pub(super) struct Program<'a> {
    pub(super) grammar: &'a Augmented,
    /// Each terminal's variant of `Token`.
    variants: Vec<String>,
    /// The name of each nonterminal's function.
    pub(super) functions: IndexVec<NontermId, String>,
}

fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| if line.is_empty() { line } else { format!("    {line}") })
}

pub(super) fn block(opening: String, lines: Vec<String>) -> Vec<String> {
    [opening].into_iter().chain(indented(lines)).chain(["}".into()]).collect()
}

impl<'a> Program<'a> {
    pub(super) fn new(grammar: &'a Augmented) -> Self {
        let mut names = Names::new();
        let variant = |(term, name): (TermId, &String)| {
            if term == grammar.end() { "EndOfInput".into() } else { names.variant(name) }
        };
        let variants = grammar.terminals.iter_enumerated().map(variant).collect();
        let functions =
            grammar.nonterminals.iter().map(|nonterminal| names.function(&nonterminal.plain)).collect();
        Self { grammar, variants, functions }
    }

    pub(super) fn token(&self, term: TermId) -> String {
        format!("Token::{}", self.variants[term.index()])
    }

    /// A nonterminal's function, under its productions as comments. `signature` follows `&mut self`.
    pub(super) fn function(&self, head: NontermId, signature: &str, body: Vec<String>) -> Vec<String> {
        let comments = self
            .grammar
            .productions_of(head)
            .map(|production| format!("// {}", visible(&self.grammar.show(production, None))));
        let body = [vec!["check_depth()?;".into()], body].concat();
        [String::new()]
            .into_iter()
            .chain(comments)
            .chain(block(format!("fn {}(&mut self{signature} {{", self.functions[head]), body))
            .collect()
    }

    /// Picks among productions, each with its code, by the lookahead.
    pub(super) fn predict(&self, alternatives: Vec<(ProdId, Vec<String>)>) -> Vec<String> {
        let mut arms = Vec::new();
        let mut acceptable = Vec::new();
        for (production, lines) in alternatives {
            let terms =
                self.grammar.terminals.indices().filter(|&term| ll::predicts(self.grammar, production, term));
            let patterns: Vec<String> = terms.map(|term| self.token(term)).collect();
            if patterns.is_empty() {
                continue;
            }
            let pattern = patterns.join(" | ");
            if lines.is_empty() {
                arms.push(format!("{pattern} => {{}}"));
            } else {
                arms.extend(block(format!("{pattern} => {{"), lines));
            }
            acceptable.extend(patterns);
        }
        arms.push(format!("_ => return self.fail(&[{}]),", acceptable.join(", ")));
        block("match self.next {".into(), arms)
    }

    /// The whole file. `whole_input` is the body of the function that runs the parser, and gives its errors.
    pub(super) fn file(
        &self,
        heading: &str,
        whole_input: Vec<String>,
        functions: Vec<String>,
        runtime: &str,
    ) -> Result<String, GrammarError> {
        let grammar = self.grammar;
        let methods =
            [block("fn whole_input(&mut self) -> Parsed<Vec<Stop>> {".into(), whole_input), functions]
                .concat();
        let variants = self.variants.iter().map(|variant| format!("{variant},")).chain(["NoToken,".into()]);
        let display = |(term, name): (TermId, &String)| {
            if term == grammar.end() { "the end of input".into() } else { format!("`{}`", visible(name)) }
        };
        Ok(format!(
            "{heading}
#![allow(dead_code, unreachable_code, unused_variables)]

{methods}

#[derive(Clone, Copy, PartialEq)]
{variants}

static NAMES: &[&str] = &{displays:?};

{tokens}
const KEEPS_LINE_ENDS: bool = {keeps_line_ends};

{scanner}
{runtime}",
            methods = block("impl Parser<'_> {".into(), methods).join("\n"),
            variants = block("enum Token {".into(), variants.collect()).join("\n"),
            displays = grammar.terminals.iter_enumerated().map(display).collect::<Vec<String>>(),
            tokens = tokens::table(grammar, &self.variants)?,
            keeps_line_ends = grammar.notation == Notation::Lalrpop,
            scanner = include_str!("scanner.rs.in"),
        ))
    }
}
