//! The recogniser: a function for each rule, which only says whether the input fits.

use calc_lr_base::text::visible;
use indexmap::IndexSet;

use super::program::{Program, block};
use crate::analysis::Augmented;
use crate::model::error::GrammarError;
use crate::model::grammar::{NontermId, ProdId, Symbol};

/// A group or a repetition is written in place, unless it is nested deeper than this.
const MAX_DEPTH_IN_PLACE: usize = 3;

pub fn recogniser(grammar: &Augmented, file: &str) -> Result<String, GrammarError> {
    let mut writer = Writer { program: Program::new(grammar), wanted: IndexSet::from([grammar.start]) };
    let mut functions = Vec::new();
    while let Some(&head) = writer.wanted.get_index(functions.len()) {
        let body = [writer.rule(head, 0), vec!["Ok(())".into()]].concat();
        functions.push((head, writer.program.function(head, ") -> Parsed", body)));
    }
    functions.sort();
    let heading = format!(
        "//! A recursive-descent recogniser for {}, written by `calc-lr grammar descent`.
//!
//! Compile it with `rustc`. It reads the file named as its argument, or else standard input, and
//! exits with 0 if that is a sentence of the grammar, and with 1 if not.",
        visible(file)
    );
    let start = format!("self.{}()?;", writer.program.functions[grammar.start]);
    let whole_input =
        [&start, "self.expect(Token::EndOfInput)?;", "println!(\"accepted\");", "Ok(Vec::new())"];
    let functions = functions.into_iter().flat_map(|(_, lines)| lines).collect();
    writer.program.file(&heading, whole_input.map(str::to_owned).into(), functions, "type Results = ();\n")
}

struct Writer<'a> {
    program: Program<'a>,
    /// The nonterminals that are called, and so need a function.
    wanted: IndexSet<NontermId>,
}

impl Writer<'_> {
    /// The code that parses a nonterminal. An alternative that ends in its own head goes round a loop.
    fn rule(&mut self, head: NontermId, depth: usize) -> Vec<String> {
        let grammar = self.program.grammar;
        let repeats = |production: ProdId| grammar.body(production).last() == Some(&Symbol::Nonterm(head));
        let productions: Vec<ProdId> = grammar.productions_of(head).collect();
        let is_loop = productions.iter().any(|&production| repeats(production));
        if !is_loop && let [only] = productions[..] {
            return self.sequence(grammar.body(only), depth);
        }
        let mut alternatives = Vec::new();
        for production in productions {
            let body = grammar.body(production);
            if repeats(production) {
                alternatives.push((production, self.sequence(&body[..body.len() - 1], depth)));
                continue;
            }
            let mut lines = self.sequence(body, depth);
            if is_loop {
                lines.push("break;".into());
            }
            alternatives.push((production, lines));
        }
        let lines = self.program.predict(alternatives);
        if is_loop { block("loop {".into(), lines) } else { lines }
    }

    fn sequence(&mut self, symbols: &[Symbol], depth: usize) -> Vec<String> {
        let step = |&symbol: &Symbol| match symbol {
            Symbol::Term(term) => vec![format!("self.expect({})?;", self.program.token(term))],
            Symbol::Nonterm(part)
                if self.program.grammar.nonterminals[part].rule.is_none() && depth < MAX_DEPTH_IN_PLACE =>
            {
                self.rule(part, depth + 1)
            }
            Symbol::Nonterm(rule) => {
                self.wanted.insert(rule);
                vec![format!("self.{}()?;", self.program.functions[rule])]
            }
        };
        symbols.iter().flat_map(step).collect()
    }
}
