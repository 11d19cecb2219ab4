//! From text to a tree. Parsing always gives a tree, and a list of errors.
//!
//! A sound program takes one pass: `lexer` feeds `driver`, which calls the grammar's actions in
//! `builder`. At the first mistake that pass is dropped; `repair` runs the tables alone to decide
//! how to mend each mistake, and the driver then builds the tree from the mended tokens.

mod builder;
mod driver;
mod errors;
pub(crate) mod lexer;
mod read_ahead;
mod repair;
mod slips;
pub(crate) mod tree;
mod view;

#[allow(warnings, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/calc_parser.rs"));
}

use std::cell::Cell;

use builder::Builder;
pub(crate) use builder::unescape;
use driver::{Input, Stop};
pub(crate) use errors::SyntaxError;
use lexer::{Kind, Lexer, Token};
use repair::Reach;
pub(crate) use repair::intended_keyword;
use tree::Tree;
pub use view::Node;
pub(crate) use view::Part;

use calc_lr_base::source::Span;

/// Whether text may be a lone expression, whose value is then written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Program,
    Calculator,
}

/// Parses `text[start..]`, as one more entry after those of `earlier`.
pub(crate) fn parse(text: &str, start: usize, mode: Mode, earlier: &Tree) -> (Tree, Vec<SyntaxError>) {
    let lead = if mode == Mode::Calculator { expression_lead(text, start) } else { None };
    let damage = Cell::new(None);
    let mut builder = Builder::new(text, earlier.clone(), mode, &damage);
    let lexer = Lexer::new(text, start, lead);
    let mut errors = Vec::new();
    let mut outcome = read_ahead::with_tokens(lexer.clone(), |tokens| {
        driver::run(generated::definition(&mut builder), tokens.map(Input::Token), &damage)
    })
    .unwrap_or_else(|| {
        driver::run(generated::definition(&mut builder), lexer.clone().map(Input::Token), &damage)
    });
    if outcome == Err(Stop::Mistake) {
        builder = Builder::new(text, earlier.clone(), mode, &damage);
        let mut repairs = repair::plan(&generated::definition(&mut builder), lexer.clone());
        let inputs = repair::apply(&repairs.edits, lexer);
        outcome = driver::run(generated::definition(&mut builder), inputs, &damage);
        builder.doubt(&repairs.doubts);
        errors = std::mem::take(&mut repairs.errors);
    }
    let (mut tree, slips) = builder.finish();
    tree.ends_in_expression = lead.is_some();
    errors.extend(slips);
    match outcome {
        Err(Stop::TooDeep(span)) => {
            errors.retain(|error| error.span().start() < span.start());
            errors.push(SyntaxError::TooDeep(span));
            (earlier.clone(), errors)
        }
        _ => (tree, errors),
    }
}

/// The `write` to put before text that reads better as an expression than as a program.
fn expression_lead(text: &str, start: usize) -> Option<Token> {
    let write = Token { kind: Kind::named("write")?, span: Span::empty(start) };
    let as_program = reach(text, start, None);
    let as_expression = reach(text, start, Some(write));
    let holds_statement = || Lexer::new(text, start, None).any(|token| token.kind.is_statement_word());
    (as_expression > as_program && !holds_statement()).then_some(write)
}

fn reach(text: &str, start: usize, lead: Option<Token>) -> Reach {
    let damage = Cell::new(None);
    let mut unused = Builder::new(text, Tree::default(), Mode::Program, &damage);
    repair::reach(&generated::definition(&mut unused), Lexer::new(text, start, lead))
}

/// Whether `text` is sound so far, but stops in the middle of a construct.
pub(crate) fn is_unfinished(text: &str) -> bool {
    match reach(text, 0, expression_lead(text, 0)) {
        Reach::Token(at) => text[at..].starts_with("/*"),
        Reach::EndOfText => true,
        Reach::Accepted => false,
    }
}

/// The first token at or after `offset`. Nodes do not store their operator's place; this finds it.
pub(crate) fn token_at(text: &str, offset: usize) -> Span {
    Lexer::new(text, offset, None).next().map_or(Span::empty(offset), |token| token.span)
}
