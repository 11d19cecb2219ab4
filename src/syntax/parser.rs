//! Joins the lexer, the generated tables, the repair of mistakes and the actions.

use std::cell::Cell;

use calc_lr_base::source::Span;

use super::builder::{Builder, Mode};
use super::driver::{self, Input, Stop};
use super::errors::SyntaxError;
use super::lexer::{Lexer, token_at};
use super::repair::{self, Reach};
use super::token::{T, Token};
use super::tree::Tree;

#[allow(warnings, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

use generated::{COPIES, definition};

/// Parses `text[start..]`, as one more entry after those of `earlier`.
pub(crate) fn parse(text: &str, start: usize, mode: Mode, earlier: &Tree) -> (Tree, Vec<SyntaxError>) {
    let lead = if mode == Mode::Calculator { expression_lead(text, start) } else { None };
    let damage = Cell::new(None);
    let mut builder = Builder::new(text, earlier.clone(), mode, &damage);
    let lexer = Lexer::new(text, start, lead);
    let mut errors = Vec::new();
    let mut outcome = driver::run(definition(&mut builder), COPIES, lexer.clone().map(Input::Token), &damage);
    if outcome == Err(Stop::Mistake) {
        builder = Builder::new(text, earlier.clone(), mode, &damage);
        let repairs = repair::plan(&definition(&mut builder), lexer.clone());
        outcome = driver::run(definition(&mut builder), COPIES, repair::apply(repairs.edits, lexer), &damage);
        builder.mark_uncertain(repairs.uncertain, &repairs.uncertain_names);
        errors = repairs.errors;
    }
    let (mut tree, slips) = builder.finish();
    tree.ends_in_expression = lead.is_some();
    errors.extend(slips);
    match outcome {
        Ok(()) | Err(Stop::Mistake) => return (tree, errors),
        Err(Stop::TooDeep(span)) => {
            errors.retain(|error| error.span().start() < span.start());
            errors.push(SyntaxError::TooDeep(span));
        }
        // The action was given a guess, and the mistake behind that has its own error.
        Err(Stop::ActionFailed(..)) if damage.get().is_some() => {}
        Err(Stop::ActionFailed(span, message)) => {
            let first = token_at(text, span.start().max(start));
            errors.push(SyntaxError::ActionFailed(first.to(span), message.into()));
        }
    }
    (earlier.clone(), errors)
}

/// The `write` to put before text that reads better as an expression than as a program.
fn expression_lead(text: &str, start: usize) -> Option<Token> {
    let write = Token { kind: T!["write"], span: Span::empty(start) };
    let as_program = reach(text, start, None);
    let as_expression = reach(text, start, Some(write));
    let holds_statement = || Lexer::new(text, start, None).any(|token| token.kind.is_statement_word());
    (as_expression > as_program && !holds_statement()).then_some(write)
}

fn reach(text: &str, start: usize, lead: Option<Token>) -> Reach {
    let damage = Cell::new(None);
    let mut unused = Builder::new(text, Tree::default(), Mode::Program, &damage);
    repair::reach(&definition(&mut unused), Lexer::new(text, start, lead))
}

/// Whether `text` is sound so far, but stops in the middle of a construct.
pub(crate) fn is_unfinished(text: &str) -> bool {
    match reach(text, 0, expression_lead(text, 0)) {
        Reach::Token(at) => text[at..].starts_with("/*"),
        Reach::EndOfText => true,
        Reach::Accepted => false,
    }
}
