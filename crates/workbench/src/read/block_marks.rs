//! Marks the symbols and attributes in a block of attribute rules, whether or not it parses.

use calc_lr_base::navigation::{Colour, SymbolKind};
use calc_lr_base::source::{Source, Span};
use foldhash::HashMap;

use crate::attribute::TOKEN_ATTRIBUTES;
use crate::model::error::GrammarError;
use crate::model::lexicon::Key;
use crate::read::bnf::subscripts::split_subscript;
use crate::read::marks::{Identity, Marks, Place};
use crate::syntax::ast::Word;
use crate::syntax::blocks::ast::FUNCTIONS;
use crate::syntax::blocks::lexer::{Token, token};

/// What a block can call.
pub(crate) fn functions() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().map(|function| function.spelling()).chain(["print"])
}

/// The symbols of one production, by the names that its blocks can call them. The head is at place 0.
pub(crate) struct Occurrences<'s> {
    symbols: Vec<Key>,
    exact: HashMap<&'s str, usize>,
    by_subscript: HashMap<(&'s str, Vec<u32>), usize>,
}

impl<'s> Occurrences<'s> {
    pub(crate) fn new(source: &'s Source, symbols: Vec<(Span, Key)>) -> Self {
        let names = || {
            symbols.iter().map(|symbol| source.slice(symbol.0).trim_matches('"')).zip(0..symbols.len()).rev()
        };
        let (exact, by_subscript) =
            (names().collect(), names().map(|(name, place)| (split_subscript(name), place)).collect());
        Self { exact, by_subscript, symbols: symbols.into_iter().map(|symbol| symbol.1).collect() }
    }

    fn place_of(&self, name: &str) -> Option<usize> {
        let by_subscript: &HashMap<(&str, Vec<u32>), usize> = &self.by_subscript;
        self.exact.get(name).or_else(|| by_subscript.get(&split_subscript(name))).copied()
    }
}

pub(crate) fn mark_block(marks: &mut Marks, block: Span, occurrences: &Occurrences) {
    let tokens = lex(marks, block);
    let is_sign =
        |at: usize, sign: &str| matches!(tokens.get(at), Some(Token::Fixed(found)) if *found == sign);
    for (at, token) in tokens.iter().enumerate() {
        let Token::Name(name) = token else { continue };
        let is_occurrence = is_sign(at + 1, ".") || at > 0 && is_sign(at - 1, "at");
        let Some(place) = occurrences.place_of(&name.text).filter(|_| is_occurrence) else {
            if is_sign(at + 1, "(") && functions().any(|function| function == name.text) {
                marks.colour(name.span, Colour::Keyword);
            }
            continue;
        };
        let owner = &occurrences.symbols[place];
        let stem = if name.text.starts_with(&owner.name()) { owner.name().len() } else { name.text.len() };
        let stem = Span::new(name.span.start(), name.span.start() + stem);
        marks.refer(Identity::Symbol(owner.clone()), SymbolKind::Token, Place::Name(name.span, stem));
        if let Some(Token::Name(attribute)) = tokens.get(at + 2).filter(|_| is_sign(at + 1, ".")) {
            let direction =
                is_sign(at + 3, ":=").then_some(if place == 0 { "synthesized" } else { "inherited" });
            mark_attribute(marks, attribute, owner, direction);
        }
    }
}

/// It has a `direction` where a rule defines it.
fn mark_attribute(marks: &mut Marks, attribute: &Word, owner: &Key, direction: Option<&str>) {
    let (identity, place) =
        (Identity::Attribute(attribute.text.clone(), owner.clone()), Place::bare(attribute.span));
    match direction {
        Some(direction) => {
            marks
                .define(identity, SymbolKind::Attribute, place, attribute.span)
                .detail
                .get_or_insert(direction.to_owned());
        }
        None => {
            marks.refer(identity, SymbolKind::Attribute, place).is_built_in =
                matches!(owner, Key::Literal(_)) && TOKEN_ATTRIBUTES.contains(&attribute.text.as_str());
        }
    }
}

/// Colours the tokens and returns them. Text that is no token is skipped.
fn lex(marks: &mut Marks, block: Span) -> Vec<Token> {
    let (text, mut at, mut tokens) = (&marks.source.text()[..block.end()], block.start(), Vec::new());
    while let Some(first) = text[at..].chars().next() {
        let (start, follows_dot) = (at, matches!(tokens.last(), Some(Token::Fixed("."))));
        at += first.len_utf8();
        if first == '#' {
            at += text[at..].find('\n').unwrap_or(text.len() - at);
            marks.colour(Span::new(start, at), Colour::Comment);
            continue;
        } else if first.is_whitespace() {
            continue;
        }
        match token(text, start, first, follows_dot) {
            Ok((token, end)) => {
                let colour = match token {
                    Token::Number(_) => Some(Colour::Number),
                    Token::Text(_) => Some(Colour::String),
                    Token::Fixed(word) => word.starts_with(char::is_alphabetic).then_some(Colour::Keyword),
                    Token::Name(_) => None,
                };
                colour.into_iter().for_each(|colour| marks.colour(Span::new(start, end), colour));
                tokens.push(token);
                at = end;
            }
            Err(GrammarError::Unexpected(span, _) | GrammarError::BadEscape(span)) => at = at.max(span.end()),
            Err(_) => at = text.len(),
        }
    }
    tokens
}
