//! A parse, step by step, and its sentential forms.

use std::ops::Range;

use serde_json::{Value, json};

use crate::analysis::{Augmented, StateId};
use crate::model::grammar::{ProdId, Symbol};
use crate::model::method::Method;
use crate::parse::{Run, Step};
use crate::tokens::scanner::Token;
use calc_lr_base::render::Grid;
use calc_lr_base::source::Source;
use calc_lr_base::text::clip;

/// A longer token is cut.
const MAX_TOKEN_CHARS: usize = 40;

/// The parser just before one step.
pub struct Configuration<'a> {
    pub step: Step,
    /// The stack, bottom first. A top-down parser has `$` at the bottom.
    pub symbols: &'a [Symbol],
    /// The start state, and then one for each symbol. Empty for a top-down parser.
    pub states: &'a [StateId],
    /// The index of the next token.
    pub position: usize,
}

pub struct Trace<'a> {
    pub grammar: &'a Augmented,
    pub run: &'a Run,
    pub input: &'a Source,
    /// The grammar's text, to give each production's line.
    pub written: &'a Source,
    pub method: Method,
}

impl<'a> Trace<'a> {
    /// A row shows this many symbols at the top of the stack, and tokens of the input.
    pub const SHOWN: usize = 30;

    /// Takes the run's steps again, and collects what `view` makes of the configuration before each.
    pub fn replay<T>(&self, mut view: impl FnMut(Configuration) -> T) -> Vec<T> {
        let grammar = self.grammar;
        let mut symbols = Vec::new();
        let mut states = Vec::new();
        if self.method == Method::Ll1 {
            symbols.extend([Symbol::Term(grammar.end()), Symbol::Nonterm(grammar.start)]);
        } else {
            states.push(StateId::new(0));
        }
        let mut position = 0;
        let mut views = Vec::with_capacity(self.run.steps.len());
        for &step in &self.run.steps {
            views.push(view(Configuration { step, symbols: &symbols, states: &states, position }));
            match step {
                Step::Shift(target) => {
                    symbols.extend(self.run.tokens[position].terminal.map(Symbol::Term));
                    states.push(target);
                    position += 1;
                }
                Step::Reduce(production, target) => {
                    let kept = symbols.len() - grammar.body(production).len();
                    symbols.splice(kept.., [Symbol::Nonterm(grammar.head(production))]);
                    states.splice(kept + 1.., [target]);
                }
                Step::Predict(production) => {
                    symbols.pop();
                    symbols.extend(grammar.body(production).iter().rev());
                }
                Step::Match => {
                    symbols.pop();
                    position += 1;
                }
                Step::Accept | Step::Error => {}
            }
        }
        views
    }

    pub fn token_text(&self, token: Token) -> String {
        if token.terminal == Some(self.grammar.end()) {
            return "$".into();
        }
        clip(self.input.slice(token.span), MAX_TOKEN_CHARS).into_owned()
    }

    pub(super) fn action(&self, at: &Configuration) -> String {
        match at.step {
            Step::Shift(target) => format!("shift {}", target.index()),
            Step::Reduce(production, _) => format!("reduce {}", self.grammar.show(production, None)),
            Step::Predict(production) => format!("predict {}", self.grammar.show(production, None)),
            Step::Match => format!("match {}", self.token_text(self.run.tokens[at.position])),
            Step::Accept => "accept".into(),
            Step::Error => "error".into(),
        }
    }

    /// The line of the production that the step uses.
    fn line(&self, step: Step) -> Option<usize> {
        let (Step::Reduce(production, _) | Step::Predict(production)) = step else { return None };
        Some(self.written.position(self.grammar.productions[production].span.start()).line)
    }

    fn shown_symbols(&self, at: &Configuration) -> Vec<&'a str> {
        Self::top_of(at.symbols, |&symbol| self.grammar.name(symbol))
    }

    /// The stack as a row shows it: for an LR parser, with each symbol between two states.
    fn stack_text(&self, at: &Configuration) -> String {
        let symbols = self.shown_symbols(at);
        let Some((bottom, states)) = last(at.states, symbols.len() + 1).split_first() else {
            return symbols.join(" ");
        };
        let mut text = bottom.index().to_string();
        for (symbol, state) in symbols.iter().zip(states) {
            text += &format!(" {symbol} {}", state.index());
        }
        text
    }

    /// What a row shows of a stack: a word for each entry near the top, after `…` if there are more.
    pub fn top_of<T, Word: From<&'a str>>(stack: &[T], word: impl Fn(&T) -> Word) -> Vec<Word> {
        let ellipsis = (stack.len() > Self::SHOWN).then(|| "…".into());
        ellipsis.into_iter().chain(last(stack, Self::SHOWN).iter().map(word)).collect()
    }

    /// The first `count` tokens from `position` on, and `…` if there are more.
    pub fn remaining(&self, position: usize, count: usize) -> Vec<String> {
        let rest = &self.run.tokens[position..];
        let mut shown: Vec<String> = rest.iter().take(count).map(|&token| self.token_text(token)).collect();
        if rest.len() > count {
            shown.push("…".into());
        }
        shown
    }

    /// With `has_lines`, each production gets its place in the grammar's file.
    pub fn grid(&self, has_lines: bool) -> Grid {
        let file = self.written.name().rsplit('/').next().unwrap_or_default();
        let rows = self.replay(|at| {
            let input = self.remaining(at.position, Self::SHOWN / 2).join(" ");
            let mut row = vec![self.stack_text(&at), input, self.action(&at)];
            if has_lines {
                row.push(self.line(at.step).map(|line| format!("{file}:{line}")).unwrap_or_default());
            }
            row
        });
        let mut header = vec!["stack", "input", "action"];
        if has_lines {
            header.push("rule");
        }
        Grid::new(header, rows)
    }

    pub fn json_steps(&self) -> Vec<Value> {
        self.replay(|at| {
            let states: Vec<usize> =
                last(at.states, Self::SHOWN + 1).iter().map(|state| state.index()).collect();
            json!({
                "action": self.action(&at),
                "stack": self.shown_symbols(&at),
                "states": states,
                "input": self.remaining(at.position, Self::SHOWN),
                "line": self.line(at.step),
            })
        })
    }

    /// The sentential forms, in the order in which the parser meets them.
    pub fn forms(&self) -> Vec<Form<'a>> {
        let grammar = self.grammar;
        let terms = self.run.tokens.iter().filter_map(|token| token.terminal);
        let terminals: Vec<&str> = terms
            .filter(|&term| term != grammar.end())
            .map(|term| grammar.terminals[term].as_str())
            .collect();
        let forms = self.replay(|at| {
            let (read, unread) = terminals.split_at(at.position.min(terminals.len()));
            let handle = match at.step {
                Step::Shift(_) | Step::Match => return None,
                Step::Reduce(production, _) => {
                    let end = at.symbols.len();
                    Some(Handle { production, range: end - grammar.body(production).len()..end })
                }
                Step::Predict(production) => Some(Handle { production, range: read.len()..read.len() + 1 }),
                Step::Accept | Step::Error => None,
            };
            let stack = at.symbols.iter().map(|&symbol| grammar.name(symbol));
            let symbols = match self.method {
                Method::Ll1 => read.iter().copied().chain(stack.skip(1).rev()).collect(),
                _ => stack.chain(unread.iter().copied()).collect(),
            };
            Some(Form { symbols, handle })
        });
        forms.into_iter().flatten().collect()
    }
}

/// The last `count` elements, or all if there are fewer.
fn last<T>(stack: &[T], count: usize) -> &[T] {
    &stack[stack.len().saturating_sub(count)..]
}

pub struct Form<'a> {
    symbols: Vec<&'a str>,
    /// `None` for the last form.
    handle: Option<Handle>,
}

/// What the next step rewrites. Top-down, that is the leftmost nonterminal.
struct Handle {
    production: ProdId,
    range: Range<usize>,
}

impl Form<'_> {
    /// The form with its handle in `⟨ ⟩`, and the production.
    pub fn row(&self, grammar: &Augmented) -> Vec<String> {
        let Some(Handle { production, range }) = &self.handle else {
            return vec![self.symbols.join(" "), String::new()];
        };
        let marked = format!("⟨{}⟩", self.symbols[range.clone()].join(" "));
        let words = [&self.symbols[..range.start], &[&marked], &self.symbols[range.end..]].concat();
        vec![words.join(" "), grammar.show(*production, None)]
    }

    pub fn json(&self, grammar: &Augmented) -> Value {
        let handle = self.handle.as_ref().map(|Handle { production, range }| {
            json!({ "start": range.start, "end": range.end, "production": grammar.show(*production, None) })
        });
        json!({ "form": self.symbols.join(" "), "symbols": self.symbols, "handle": handle })
    }
}
