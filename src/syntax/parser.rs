//! Joins the lexer, the generated tables, the repair of errors and the actions.

use std::cell::Cell;

use calc_lr_base::source::Span;

use super::builder::Builder;
use super::damage::Damage;
use super::driver::{self, Input, Stop};
use super::errors::SyntaxError;
use super::lexer::{Lexer, token_at};
use super::repair::{self, Reach};
use super::shortcuts::Shortcuts;
use super::token::{T, Token};
use super::tree::Tree;

#[allow(warnings, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/parser.rs"));
}

use generated::{COPIES, definition};

/// What one entry is taken to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Program,
    /// A program, except that a lone call has its result written.
    Statements,
    /// What follows a `write` that is not in the text.
    Expression,
}

fn tokens(text: &str, start: usize, form: Form) -> Lexer<'_> {
    let lexer = Lexer::new(text, start);
    match form {
        Form::Expression => lexer.led_by(Token { kind: T!["write"], span: Span::empty(start) }),
        Form::Program | Form::Statements => lexer,
    }
}

/// Parses `text[start..]` into `tree`, as one more entry.
pub(super) fn parse(
    text: &str,
    start: usize,
    form: Form,
    is_untyped: bool,
    tree: &mut Tree,
) -> Vec<SyntaxError> {
    let damage = Cell::new(None);
    let mark = tree.mark();
    let lexer = tokens(text, start, form);
    let mut builder = Builder::new(text, std::mem::take(tree), is_untyped, &damage);
    let mut errors = Vec::new();
    let mut outcome = drive(&mut builder, lexer.clone().map(Input::Token), text.len() - start, &damage);
    if outcome == Err(Stop::SyntaxError) {
        builder = Builder::new(text, builder.finish().0.cut_at(mark), is_untyped, &damage);
        let repairs = repair::plan(&definition(&mut builder), lexer.clone());
        outcome = drive(&mut builder, repair::apply(repairs.edits, lexer), text.len() - start, &damage);
        builder.mark_uncertain(repairs.uncertain, &repairs.uncertain_names);
        errors = repairs.errors;
    }
    let (built, common_errors) = builder.finish();
    *tree = if outcome.is_ok() { built } else { built.cut_at(mark) };
    errors.extend(common_errors);
    match outcome {
        Ok(()) if form != Form::Program => tree.echo_last_entry(form == Form::Expression),
        Ok(()) | Err(Stop::SyntaxError) => {}
        Err(Stop::TooDeep(span)) => {
            errors.retain(|error| error.span().start() < span.start());
            errors.push(SyntaxError::TooDeep(span));
        }
        // The action was given a guess, and the error that led to it has been reported.
        Err(Stop::ActionFailed(..)) if damage.get().is_some() => {}
        Err(Stop::ActionFailed(span, message)) => {
            let first = token_at(text, span.start().max(start));
            errors.push(SyntaxError::ActionFailed(first.to(span), message.into()));
        }
    }
    errors
}

fn drive(
    builder: &mut Builder,
    inputs: impl Iterator<Item = Input>,
    text_bytes: usize,
    damage: &Cell<Option<Damage>>,
) -> Result<(), Stop> {
    let definition = definition(builder);
    let shortcuts = Shortcuts::new(&definition, COPIES, text_bytes);
    driver::run(definition, shortcuts, inputs, damage)
}

/// How far `text[start..]` parses.
pub(super) fn reach(text: &str, start: usize, form: Form) -> Reach {
    let damage = Cell::new(None);
    let mut unused = Builder::new(text, Tree::default(), false, &damage);
    repair::reach(&definition(&mut unused), tokens(text, start, form))
}

/// Whether the grammar takes all of `text`, if need be through error productions.
pub(crate) fn is_program(text: &str) -> bool {
    reach(text, 0, Form::Program) == Reach::Accepted
}

/// Whether all of `text` is one or more expressions, as after `write`.
pub(crate) fn is_expression(text: &str) -> bool {
    reach(text, 0, Form::Expression) == Reach::Accepted
        && Lexer::new(text, 0).all(|token| !token.kind.is_statement_word())
}
