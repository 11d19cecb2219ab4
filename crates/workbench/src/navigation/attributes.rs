//! Finds the symbols and attributes in a block of attribute rules, from its tokens, whether or not it parses.

use calc_lr_base::navigation::SymbolKind;
use calc_lr_base::source::Span;
use foldhash::HashMap;

use super::symbols::{Identity, SymbolTable, Written};
use crate::attribute::TOKEN_ATTRIBUTES;
use crate::model::lexicon::Key;
use crate::read::bnf::subscripts::split_subscript;
use crate::syntax::blocks::ast::FUNCTIONS;
use crate::syntax::{Document, Token, TokenKind};

/// What a block can call.
pub(super) fn functions() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().map(|function| function.spelling()).chain(["print"])
}

/// The symbols of one production, by the names that its blocks can call them. The head is at place 0.
pub(super) struct Occurrences<'a> {
    symbols: &'a [(Span, Key)],
    exact: HashMap<&'a str, usize>,
    by_subscript: HashMap<(&'a str, Vec<u32>), usize>,
}

impl<'a> Occurrences<'a> {
    pub(super) fn new(document: Document<'a>, symbols: &'a [(Span, Key)]) -> Self {
        let mut occurrences = Self { symbols, exact: HashMap::default(), by_subscript: HashMap::default() };
        for (place, &(span, _)) in symbols.iter().enumerate() {
            let name = document.text(span).trim_matches('"');
            occurrences.exact.entry(name).or_insert(place);
            occurrences.by_subscript.entry(split_subscript(name)).or_insert(place);
        }
        occurrences
    }

    fn place_of(&self, name: &'a str) -> Option<usize> {
        self.exact.get(name).or_else(|| self.by_subscript.get(&split_subscript(name))).copied()
    }
}

pub(super) fn index_block<'a>(
    table: &mut SymbolTable,
    document: Document<'a>,
    block: Span,
    occurrences: &Occurrences<'a>,
) {
    let tokens: Vec<&Token> = document.tokens(block).iter().filter(|token| !token.is_comment()).collect();
    let text_at = |at: usize| tokens.get(at).map_or("", |token| document.text(token.span));
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::Name) {
        let has_attribute = text_at(at + 1) == ".";
        let is_occurrence = has_attribute || at > 0 && text_at(at - 1) == "at";
        let (true, Some(place)) = (is_occurrence, occurrences.place_of(text_at(at))) else { continue };
        let (_, owner) = &occurrences.symbols[place];
        let subscript = text_at(at).strip_prefix(&owner.name()).unwrap_or_default();
        let stem = Span::new(token.span.start(), token.span.end() - subscript.len());
        table.refer(Identity::Symbol(owner.clone()), SymbolKind::Token, Written::Name(token.span, stem));

        let Some(&&Token { kind: TokenKind::Name, span }) = tokens.get(at + 2) else { continue };
        if !has_attribute {
            continue;
        }
        let name = document.text(span);
        let identity = Identity::Attribute(name.to_owned(), owner.clone());
        if text_at(at + 3) == ":=" {
            let direction = if place == 0 { "synthesized" } else { "inherited" };
            table
                .define(identity, SymbolKind::Attribute, Written::bare(span), span)
                .detail
                .get_or_insert(direction.to_owned());
        } else {
            table.refer(identity, SymbolKind::Attribute, Written::bare(span)).is_built_in =
                matches!(owner, Key::Literal(_)) && TOKEN_ATTRIBUTES.contains(&name);
        }
    }
}
