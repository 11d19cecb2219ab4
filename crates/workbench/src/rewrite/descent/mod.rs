//! Writes a recursive-descent recogniser in Rust, for an LL(1) grammar.

mod names;
mod tokens;

use index_vec::IndexVec;
use indexmap::IndexSet;

use names::Names;

use crate::analysis::ll;
use crate::analysis::sets::Rooted;
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::model::mistakes::Mistake;
use calc_lr_base::text::visible;

/// A group or a repetition is written in place, unless it is nested deeper than this.
const DEEPEST_IN_PLACE: usize = 3;

pub fn recogniser(grammar: &Rooted, file: &str) -> Result<String, Mistake> {
    let mut names = Names::new();
    let variant = |(term, name): (TermId, &String)| {
        if term == grammar.end() { "EndOfInput".into() } else { names.variant(name) }
    };
    let variants: Vec<String> = grammar.terminals.iter_enumerated().map(variant).collect();
    let functions =
        grammar.nonterminals.iter().map(|nonterminal| names.function(&nonterminal.plain)).collect();
    let mut writer = Writer { grammar, variants, functions, wanted: IndexSet::from([grammar.start]) };
    let mut rules = Vec::new();
    while let Some(&head) = writer.wanted.get_index(rules.len()) {
        rules.push((head, writer.function(head)));
    }
    rules.sort();
    let display = |(term, name): (TermId, &String)| {
        if term == grammar.end() { "the end of input".into() } else { format!("`{}`", visible(name)) }
    };
    Ok(format!(
        "//! A recursive-descent recogniser for {file}, written by `calc-lr grammar descent`.
//!
//! Compile it with `rustc`. It reads the file named as its argument, or else standard input, and
//! exits with 0 if that is a sentence of the grammar, and with 1 if not.
#![allow(dead_code)]

impl Parser<'_> {{
    fn whole_input(&mut self) -> Parsed {{
        self.descend(Self::{start})?;
        self.expect(Token::EndOfInput)
    }}
{rules}}}

#[derive(Clone, Copy, PartialEq)]
enum Token {{
{variants}    NoToken,
}}

static NAMES: &[&str] = &{displays:?};

{tokens}
{runtime}",
        file = visible(file),
        start = writer.functions[grammar.start],
        rules = rules.into_iter().map(|rule| rule.1).collect::<String>(),
        variants = writer.variants.iter().map(|variant| format!("    {variant},\n")).collect::<String>(),
        displays = grammar.terminals.iter_enumerated().map(display).collect::<Vec<String>>(),
        tokens = tokens::table(grammar, &writer.variants)?,
        runtime = include_str!("runtime.rs.in"),
    ))
}

struct Writer<'a> {
    grammar: &'a Rooted,
    variants: Vec<String>,
    functions: IndexVec<NontermId, String>,
    /// The nonterminals that are called, and so need a function.
    wanted: IndexSet<NontermId>,
}

fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("    {line}"))
}

fn block(opening: String, lines: Vec<String>) -> Vec<String> {
    [opening].into_iter().chain(indented(lines)).chain(["}".into()]).collect()
}

impl Writer<'_> {
    fn function(&mut self, head: NontermId) -> String {
        let comments = self
            .grammar
            .productions_of(head)
            .map(|production| format!("// {}", visible(&self.grammar.show(production, None))));
        let mut lines: Vec<String> = comments.collect();
        let body = [self.choice(head, 0), vec!["Ok(())".into()]].concat();
        lines.extend(block(format!("fn {}(&mut self) -> Parsed {{", self.functions[head]), body));
        ["\n".to_owned()].into_iter().chain(indented(lines).map(|line| line + "\n")).collect()
    }

    /// Picks an alternative by the lookahead. One that ends in its own head goes round a loop.
    fn choice(&mut self, head: NontermId, depth: usize) -> Vec<String> {
        let grammar = self.grammar;
        let repeats = |production: ProdId| grammar.body(production).last() == Some(&Symbol::Nonterm(head));
        let productions: Vec<ProdId> = grammar.productions_of(head).collect();
        let is_loop = productions.iter().any(|&production| repeats(production));
        if let (&[only], false) = (&productions[..], is_loop) {
            return self.sequence(grammar.body(only), depth);
        }
        let (mut arms, mut acceptable) = (Vec::new(), Vec::new());
        for &production in &productions {
            let terms = grammar.terminals.indices().filter(|&term| ll::predicts(grammar, production, term));
            let patterns: Vec<String> =
                terms.map(|term| format!("Token::{}", self.variants[term.index()])).collect();
            let body = grammar.body(production);
            let mut lines = self.sequence(&body[..body.len() - usize::from(repeats(production))], depth);
            lines.extend((is_loop && !repeats(production)).then(|| "break;".into()));
            let pattern = patterns.join(" | ");
            arms.extend(match &lines[..] {
                _ if patterns.is_empty() => Vec::new(),
                [] => vec![format!("{pattern} => {{}}")],
                [only] => vec![format!("{pattern} => {},", only.trim_end_matches(';'))],
                _ => block(format!("{pattern} => {{"), lines),
            });
            acceptable.extend(patterns);
        }
        arms.push(format!("_ => return self.fail(&[{}]),", acceptable.join(", ")));
        let choice = block("match self.next {".into(), arms);
        if is_loop { block("loop {".into(), choice) } else { choice }
    }

    fn sequence(&mut self, symbols: &[Symbol], depth: usize) -> Vec<String> {
        let step = |&symbol: &Symbol| match symbol {
            Symbol::Term(term) => vec![format!("self.expect(Token::{})?;", self.variants[term.index()])],
            Symbol::Nonterm(part)
                if self.grammar.nonterminals[part].rule.is_none() && depth < DEEPEST_IN_PLACE =>
            {
                self.choice(part, depth + 1)
            }
            Symbol::Nonterm(rule) => {
                self.wanted.insert(rule);
                vec![format!("self.descend(Self::{})?;", self.functions[rule])]
            }
        };
        symbols.iter().flat_map(step).collect()
    }
}
