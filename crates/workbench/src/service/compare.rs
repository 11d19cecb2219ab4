//! `grammar compare`.

use calc_lr_base::text::quote;

use super::answer::{Answer, Diagnostics, Message};
use super::grammar::Grammar;
use super::print::{Print, PrintError, Printer};
use crate::compare::{self, Effort};
use crate::model::method::Method;

/// Each start symbol needs its own automata, so only as many are compared as fit in this.
const MAX_PRODUCTIONS: usize = 100_000;

/// One comparison for each pair of start symbols, up to the first that finds a difference.
pub struct Comparisons<'a> {
    starts: Vec<[&'a str; 2]>,
    results: Vec<Compared>,
}

/// Only the words are kept, since the automata of all start symbols might not fit in memory.
struct Compared {
    differs: bool,
    text: String,
    json: serde_json::Value,
}

/// Looks for a sentence that only one of the grammars accepts. If the second was loaded with a start symbol,
/// it compares from the first start of each; otherwise from each that both have.
pub fn compare<'a>(grammars: [&'a Grammar; 2]) -> Answer<'a, Comparisons<'a>> {
    Answer::of(|messages| {
        let mut starts = vec![grammars.map(Grammar::start)];
        if !grammars[1].has_chosen_start {
            let shared = shared_starts(grammars);
            if !shared.is_empty() {
                starts = shared;
            }
            messages.0.extend([0, 1].into_iter().filter_map(|side| left_out(grammars[side], &starts, side)));
        }
        let effort = Effort::THOROUGH.shared_by(starts.len());
        let mut results = Vec::new();
        for pair in &starts {
            let result = compare_once([0, 1].map(|side| grammars[side].starting_at(pair[side])), effort)?;
            if results.push_mut(result).differs {
                break;
            }
        }
        Ok(Comparisons { starts, results })
    })
}

fn shared_starts<'a>([one, other]: [&'a Grammar; 2]) -> Vec<[&'a str; 2]> {
    let size = one.definition.bottom_up.productions.len() + other.definition.bottom_up.productions.len();
    let shared = one.starts.iter().filter(|start| other.starts.contains(start));
    shared.take(MAX_PRODUCTIONS.div_ceil(size)).map(|start| [start.as_str(); 2]).collect()
}

fn left_out<'a>(grammar: &'a Grammar, compared: &[[&str; 2]], side: usize) -> Option<Message<'a>> {
    let own = grammar.starts.iter().map(String::as_str);
    let starts: Vec<&str> = own.filter(|&start| compared.iter().all(|pair| pair[side] != start)).collect();
    if starts.is_empty() { None } else { Some(Message::NotCompared { source: grammar.source, starts }) }
}

fn compare_once<'a>(grammars: [Grammar<'a>; 2], effort: Effort) -> Result<Compared, Diagnostics<'a>> {
    let analyses = [grammars[0].analysis(Method::Lalr1)?, grammars[1].analysis(Method::Lalr1)?];
    let table = |side: usize| {
        grammars[side].definition.general_table(analyses[side]).map_err(|limit| grammars[side].refuse(limit))
    };
    let comparison = compare::compare([&table(0)?, &table(1)?], effort);
    let names = grammars.each_ref().map(|grammar| grammar.source.name());
    let forms = analyses.map(|analysis| &*analysis.grammar);
    Ok(Compared {
        differs: comparison.found_difference(),
        text: comparison.text(forms, names),
        json: comparison.json(forms, names),
    })
}

impl Print for Comparisons<'_> {
    fn print(mut self, printer: &mut Printer) -> Result<(), PrintError> {
        if printer.is_json() {
            let shown = self.results.iter().position(|result| result.differs).unwrap_or(0);
            let mut json = self.results[shown].json.take();
            json["starts"] = self.starts[shown][..].into();
            return printer.write_json(&json);
        }
        let mut text = String::new();
        for ([start, _], result) in self.starts.iter().zip(&self.results) {
            if self.starts.len() > 1 {
                text += &format!("from {}: ", quote(start));
            }
            text += &result.text;
        }
        printer.write_text(&text)
    }

    fn passes(&self) -> bool {
        self.results.iter().all(|result| !result.differs)
    }
}
