//! A parse, step by step, and its sentential forms.

use serde_json::{Value, json};

use crate::analysis::{Augmented, StateId};
use crate::model::grammar::{ProdId, Symbol};
use crate::model::method::Method;
use crate::parse::{Parser, Run, Step};
use crate::tokens::scanner::Token;
use calc_lr_base::render::Grid;
use calc_lr_base::source::Source;
use calc_lr_base::text::clip;

/// The parser just before one step.
pub(crate) struct Moment<'a> {
    pub(crate) step: Step,
    /// Bottom first. Top-down there are no states, and `$` is at the bottom.
    pub(crate) symbols: &'a [Symbol],
    pub(crate) states: &'a [StateId],
    pub(crate) position: usize,
}

pub struct Trace<'a> {
    pub(crate) grammar: &'a Augmented,
    pub(crate) run: &'a Run,
    pub(crate) input: &'a Source,
    /// The grammar's text, to give each production's line.
    pub(crate) written: &'a Source,
    pub(crate) method: Method,
}

impl<'a> Trace<'a> {
    /// A row shows this many symbols at the top of the stack, and tokens of the input.
    pub(crate) const SHOWN: usize = 30;

    pub fn new(parser: &Parser<'a>, run: &'a Run, input: &'a Source, written: &'a Source) -> Self {
        Self { grammar: parser.grammar(), run, input, written, method: parser.table.method }
    }

    pub(crate) fn replay<T>(&self, mut see: impl FnMut(Moment) -> T) -> Vec<T> {
        let grammar = self.grammar;
        let (mut symbols, mut states, mut position) = (Vec::new(), vec![StateId::new(0)], 0);
        if self.method == Method::Ll1 {
            (symbols, states) =
                (vec![Symbol::Term(grammar.end()), Symbol::Nonterm(grammar.start)], Vec::new());
        }
        let each = |&step: &Step| {
            let seen = see(Moment { step, symbols: &symbols, states: &states, position });
            match step {
                Step::Shift(target) => {
                    symbols.extend(self.run.tokens[position].terminal.map(Symbol::Term));
                    states.push(target);
                }
                Step::Reduce(production, target) => {
                    let kept = symbols.len() - grammar.body(production).len();
                    symbols.splice(kept.., [Symbol::Nonterm(grammar.head(production))]);
                    states.splice(kept + 1.., [target]);
                }
                Step::Predict(production) => {
                    drop(symbols.splice(symbols.len() - 1.., grammar.body(production).iter().rev().copied()))
                }
                Step::Match => drop(symbols.pop()),
                Step::Accept | Step::Error => {}
            }
            position += usize::from(matches!(step, Step::Shift(_) | Step::Match));
            seen
        };
        self.run.steps.iter().map(each).collect()
    }

    pub(crate) fn token_text(&self, token: Token) -> String {
        if token.terminal == Some(self.grammar.end()) {
            "$".into()
        } else {
            clip(self.input.slice(token.span), 40).into_owned()
        }
    }

    pub(crate) fn action(&self, moment: &Moment) -> String {
        match moment.step {
            Step::Shift(target) => format!("shift {}", target.index()),
            Step::Reduce(production, _) => format!("reduce {}", self.grammar.show(production, None)),
            Step::Predict(production) => format!("predict {}", self.grammar.show(production, None)),
            Step::Match => format!("match {}", self.token_text(self.run.tokens[moment.position])),
            Step::Accept => "accept".into(),
            Step::Error => "error".into(),
        }
    }

    fn line(&self, step: Step) -> Option<usize> {
        let (Step::Reduce(production, _) | Step::Predict(production)) = step else { return None };
        Some(self.written.position(self.grammar.productions[production].span.start()).line)
    }

    fn stack(&self, moment: &Moment) -> Vec<&'a str> {
        let top = &moment.symbols[moment.symbols.len().saturating_sub(Self::SHOWN + 1)..];
        Self::top_of(&top.iter().map(|&symbol| self.grammar.name(symbol)).collect::<Vec<_>>(), "…")
    }

    /// What a row shows of a stack, after `ellipsis` if there is more.
    pub(crate) fn top_of<T: Clone>(stack: &[T], ellipsis: T) -> Vec<T> {
        let hidden = stack.len().saturating_sub(Self::SHOWN);
        (hidden > 0).then_some(ellipsis).into_iter().chain(stack[hidden..].iter().cloned()).collect()
    }

    pub(crate) fn remaining(&self, position: usize, most: usize) -> Vec<String> {
        let rest = &self.run.tokens[position..];
        rest.iter()
            .take(most)
            .map(|&token| self.token_text(token))
            .chain((rest.len() > most).then(|| "…".into()))
            .collect()
    }

    /// With `has_lines`, each production gets its place in the grammar's file.
    pub fn grid(&self, has_lines: bool) -> Grid {
        let file = self.written.name().rsplit('/').next().unwrap_or_default();
        let rows = self.replay(|moment| {
            // The state under the oldest symbol shown, or under the `…` before it.
            let stack = self.stack(&moment);
            let states = moment.states[moment.states.len().saturating_sub(stack.len() + 1)..]
                .iter()
                .map(|state| state.index().to_string());
            let mut words: Vec<String> = states
                .zip(stack.iter().map(Some).chain([None]))
                .flat_map(|(state, symbol)| [Some(state), symbol.map(|name| name.to_string())])
                .flatten()
                .collect();
            if moment.states.is_empty() {
                words = stack.iter().map(|name| name.to_string()).collect();
            }
            let mut row = vec![
                words.join(" "),
                self.remaining(moment.position, Self::SHOWN / 2).join(" "),
                self.action(&moment),
            ];
            row.extend(
                has_lines
                    .then(|| self.line(moment.step).map(|line| format!("{file}:{line}")).unwrap_or_default()),
            );
            row
        });
        Grid::new(["stack", "input", "action", "rule"].into_iter().take(3 + usize::from(has_lines)), rows)
    }

    pub fn json_steps(&self) -> Vec<Value> {
        self.replay(|moment| {
            let states: Vec<usize> = moment.states[moment.states.len().saturating_sub(Self::SHOWN + 1)..]
                .iter()
                .map(|state| state.index())
                .collect();
            json!({
                "action": self.action(&moment),
                "stack": self.stack(&moment),
                "states": states,
                "input": self.remaining(moment.position, Self::SHOWN),
                "line": self.line(moment.step),
            })
        })
    }

    /// Each form, with what the next step rewrites: bottom-up the handle, top-down the leftmost nonterminal.
    pub fn forms(&self) -> Vec<Form<'a>> {
        let grammar = self.grammar;
        let terminals =
            self.run.tokens.iter().filter_map(|token| token.terminal).filter(|&term| term != grammar.end());
        let terminals: Vec<&str> = terminals.map(|term| grammar.terminals[term].as_str()).collect();
        let forms = self.replay(|moment| {
            let (read, unread) = terminals.split_at(moment.position.min(terminals.len()));
            let stack = moment.symbols.iter().map(|&symbol| grammar.name(symbol));
            let (production, marked) = match moment.step {
                Step::Shift(_) | Step::Match => return None,
                Step::Reduce(production, _) => (
                    Some(production),
                    moment.symbols.len() - grammar.body(production).len()..moment.symbols.len(),
                ),
                Step::Predict(production) => (Some(production), read.len()..read.len() + 1),
                Step::Accept | Step::Error => (None, 0..0),
            };
            let symbols = match self.method {
                Method::Ll1 => read.iter().copied().chain(stack.skip(1).rev()).collect(),
                _ => stack.chain(unread.iter().copied()).collect(),
            };
            Some(Form { symbols, marked, production })
        });
        forms.into_iter().flatten().collect()
    }
}

pub struct Form<'a> {
    symbols: Vec<&'a str>,
    marked: std::ops::Range<usize>,
    production: Option<ProdId>,
}

impl Form<'_> {
    /// The form with its handle in `⟨ ⟩`, and the production.
    pub fn row(&self, grammar: &Augmented) -> Vec<String> {
        let Some(production) = self.production else { return vec![self.symbols.join(" "), String::new()] };
        let handle = format!("⟨{}⟩", self.symbols[self.marked.clone()].join(" "));
        let words =
            [&self.symbols[..self.marked.start], &[&handle], &self.symbols[self.marked.end..]].concat();
        vec![words.join(" "), grammar.show(production, None)]
    }

    pub fn json(&self, grammar: &Augmented) -> Value {
        let handle = self.production.map(|production| json!({ "start": self.marked.start, "end": self.marked.end, "production": grammar.show(production, None) }));
        json!({ "form": self.symbols.join(" "), "symbols": self.symbols, "handle": handle })
    }
}
