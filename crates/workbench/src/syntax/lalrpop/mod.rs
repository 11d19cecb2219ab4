//! The syntax of `.lalrpop` files.

mod hints;
mod lexer;
mod recovery;
mod run_on;
mod rust_types;
mod salvage;
mod writer;

use std::ops::Range;

use calc_lr_base::source::{Source, Span};

pub use hints::Hint;
pub(crate) use lexer::Terminal;
pub(crate) use run_on::{RunOn, find_run_on};
pub(super) use writer::LalrpopWriter;

use super::code::Code;
use super::item::{Item, ItemKind, Origin};
use super::notation::Dialect;
use super::problem::SyntaxProblem;
use super::token::Token;
use super::tree::SyntaxTree;
use lexer::{Lexeme, Lexer};

lalrpop_util::lalrpop_mod!(
    #[allow(warnings, clippy::all)]
    parser,
    "/lalrpop.rs"
);

/// An unclosed bracket is looked for to the end of the text, so each error can cost one reading of it.
const MAX_ERRORS: usize = 100;

/// After a syntax error it goes on at the next item.
pub(super) fn parse(source: &Source) -> SyntaxTree {
    let text = source.text();
    let mut parser = Parser {
        source,
        tokens: Vec::new(),
        lexemes: Vec::new(),
        items: Vec::new(),
        problems: Vec::new(),
        errors_left: MAX_ERRORS,
        guesses_left: MAX_ERRORS,
    };
    let mut at = 0;
    while at < text.len() {
        at = parser.parse_from(at);
    }
    let Parser { mut tokens, lexemes, mut items, problems, .. } = parser;
    for item in &mut items {
        if let ItemKind::Rule(rule) = &mut item.kind {
            rust_types::resolve_annotation(rule, &lexemes, &mut tokens);
        }
    }
    SyntaxTree::new(Dialect::Lalrpop, text, tokens, items, problems)
}

struct Parser<'a> {
    source: &'a Source,
    tokens: Vec<Token>,
    lexemes: Vec<Lexeme>,
    items: Vec<Item>,
    problems: Vec<SyntaxProblem>,
    errors_left: usize,
    /// How often the layout may still say where a broken action ends.
    guesses_left: usize,
}

impl Parser<'_> {
    /// Parses up to the end of the first broken item, and returns the offset of the next.
    fn parse_from(&mut self, at: usize) -> usize {
        let text = self.source.text();
        let known = self.lexemes.len();
        let mut lexer = Lexer::new(text, at, &mut self.tokens);
        let stream = std::iter::from_fn(|| lexer.next_lexeme().transpose());
        let recorded = stream.inspect(|lexeme| self.lexemes.extend(lexeme.as_ref().ok().cloned()));
        let Err(mut problem) = parse_items(&mut self.items, recorded) else {
            self.problems.extend(unknown_escapes(self.source, &self.lexemes[known..], 0..text.len()));
            return text.len();
        };

        let parsed_to = self.items.last().map_or(0, |item| item.span.end()).max(at);
        let start = Code::rust(text).skip_trivia(parsed_to).unwrap_or(parsed_to);
        let error_at = problem.span().start().max(start);
        self.errors_left -= 1;
        let gives_up = self.errors_left == 0
            || matches!(problem, SyntaxProblem::TooLarge(_) | SyntaxProblem::Unclosed(_, "comment"));
        let end = if gives_up { text.len() } else { recovery::next_item(self.source, start, error_at) };
        self.problems.extend(unknown_escapes(self.source, &self.lexemes[known..], 0..end.min(error_at)));

        let broken = Span::new(start, end);
        let refused = self.lexemes.split_off(self.lexemes.partition_point(|each| each.span.start() < start));
        let own = recovery::lex_broken(self.source, broken, &mut self.tokens, &mut self.guesses_left);
        let mut is_read = false;
        if let SyntaxProblem::Unexpected { span, expected, hint, is_in_rust } = &mut problem {
            let names: Vec<&str> = expected.iter().map(String::as_str).collect();
            let earlier = &refused[..refused.partition_point(|each| each.span.start() < span.start())];
            *hint = Some(Hint::new(self.source, *span, &names, earlier));
            *expected = hints::summary(&names);
            is_read = self.parse_without_rust(&own, *span);
            *is_in_rust = is_read;
        }
        if !is_read {
            self.items.push(Item { span: broken, origin: Origin::Salvaged, kind: salvage::item(&own) });
        }
        self.lexemes.extend(own);
        self.problems.push(problem);
        end
    }

    /// Parses an item again with its Rust types left out, if `error` is in one of them. Returns whether that worked.
    fn parse_without_rust(&mut self, lexemes: &[Lexeme], error: Span) -> bool {
        let Some(simplified) = rust_types::left_out(lexemes, error) else { return false };
        let mut items = Vec::new();
        if parse_items(&mut items, simplified.into_iter().map(Ok)).is_err() {
            return false;
        }
        self.items.append(&mut items);
        self.problems.extend(unknown_escapes(self.source, lexemes, error.start()..usize::MAX));
        true
    }
}

/// Adds each item to `items` as soon as it is whole.
fn parse_items(
    items: &mut Vec<Item>,
    lexemes: impl Iterator<Item = Result<Lexeme, SyntaxProblem>>,
) -> Result<(), SyntaxProblem> {
    let spanned = |Lexeme { terminal, span, .. }| (span.start(), terminal, span.end());
    Ok(parser::FileParser::new().parse(items, lexemes.map(|lexeme| lexeme.map(spanned)))?)
}

/// For the strings that start in `range`. LALRPOP takes the value of an attribute as it stands.
fn unknown_escapes(source: &Source, lexemes: &[Lexeme], range: Range<usize>) -> Vec<SyntaxProblem> {
    let is_checked = |each: &&Lexeme| {
        matches!(each.terminal, Terminal::Literal(_))
            && !each.is_in_attribute
            && range.contains(&each.span.start())
    };
    lexemes.iter().filter(is_checked).filter_map(|string| unknown_escape(source, string.span)).collect()
}

/// The first escape in `string` that LALRPOP does not know.
fn unknown_escape(source: &Source, string: Span) -> Option<SyntaxProblem> {
    let mut rest = source.slice(string);
    while let Some((_, escape)) = rest.split_once('\\') {
        let (is_known, length) = match escape.as_bytes() {
            [b'\\' | b'"' | b'n' | b'r' | b't' | b'0', ..] => (true, 1),
            [b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                (*high <= b'7', 3)
            }
            [b'u', b'{', ..] => (false, escape.find('}').map_or(1, |close| close + 1)),
            _ => (false, escape.ceil_char_boundary(1)),
        };
        if !is_known {
            let start = string.end() - escape.len() - 1;
            return Some(SyntaxProblem::LalrpopEscape {
                escape: Span::new(start, start + 1 + length),
                string,
            });
        }
        rest = &escape[length..];
    }
    None
}
