//! What can be typed at a place in a grammar.

use calc_lr_base::navigation::{
    Colour, Completion, CompletionKind, Completions, Index, SymbolKind, word_before,
};
use calc_lr_base::source::Span;
use foldhash::HashSet;

use super::attributes::functions;
use super::index::GrammarIndex;
use super::symbols::Identity;
use crate::attribute::TOKEN_ATTRIBUTES;
use crate::model::lexicon::Key;
use crate::read::lalrpop::attribute_words;
use crate::syntax::ast::{Alternative, Rule};
use crate::syntax::blocks::lexer::KEYWORDS;
use crate::syntax::{Document, TokenKind, Writer};

pub(super) fn completions(offset: usize, writer: &dyn Writer, symbols: &GrammarIndex) -> Completions {
    let document = writer.document();
    let word = word_before(document.source.text(), offset);
    let sign_before = document.source.text()[..word.start()].chars().next_back();
    let at_word = |items| Completions { replaced: word, items };
    let is_inside =
        |span: Span, closers: &[char]| offset < span.end() || !document.text(span).ends_with(closers);
    match symbols.index.colour_before(offset) {
        Some((span, Colour::Annotation)) if is_inside(span, &[']']) => {
            let typed: Vec<&str> = document.words(Span::new(span.start(), word.start())).collect();
            let enclosing = if let ["#", "[", name, "(", ..] = typed[..] { Some(name) } else { None };
            return at_word(keywords(attribute_words(enclosing, sign_before == Some('"'))));
        }
        Some((span, Colour::Comment | Colour::Foreign | Colour::String | Colour::Pattern))
            if is_inside(span, &['}', '/', '"', '\'']) =>
        {
            return Completions::default();
        }
        _ if follows_open_code(document, offset) => return Completions::default(),
        _ => {}
    }
    match (block_at(document, offset), sign_before) {
        (Some(_), Some('.')) => at_word(attributes(symbols, word.start() - 1).unwrap_or_default()),
        (Some((rule, alternative)), _) => at_word(in_block(rule, alternative, document, &symbols.index)),
        (None, Some('%')) if !writer.directives().is_empty() => Completions {
            replaced: Span::new(word.start() - 1, offset),
            items: keywords(writer.directives()),
        },
        (None, _) => symbols_in_scope(offset, word, &symbols.index),
    }
}

/// Whether only white space parts `offset` from code that no brace ends, as in LALRPOP's `=> a + `.
fn follows_open_code(document: Document, offset: usize) -> bool {
    let Some(last) = document.tree.tokens.before(offset).last() else { return false };
    let text = document.text(last.span);
    let is_code = matches!(last.kind, TokenKind::Code(_)) || last.kind == TokenKind::Operator && text == "=>";
    is_code && !text.ends_with('}') && !document.text(Span::new(last.span.end(), offset)).contains('\n')
}

/// The alternative that has a block of attribute rules at `offset`.
fn block_at<'a>(document: Document<'a>, offset: usize) -> Option<(&'a Rule, &'a Alternative)> {
    let mut all =
        document.tree.rules().flat_map(|rule| rule.alternatives.iter().map(move |each| (rule, each)));
    all.find(|(_, alternative)| alternative.blocks.iter().any(|block| block.touches(offset)))
}

fn keywords(words: impl IntoIterator<Item = &'static str>) -> Vec<Completion> {
    words.into_iter().map(Completion::keyword).collect()
}

fn symbols_in_scope(offset: usize, word: Span, index: &Index) -> Completions {
    let typing = index.mention_at(offset).filter(|mention| mention.span.start() < offset);
    // A token needs no declaration, so the word that is being typed would otherwise offer itself.
    let unfinished =
        typing.map(|mention| mention.symbol).filter(|&id| index.mentions_of(id).nth(1).is_none());
    let offered = index.symbols.iter_enumerated().filter(|&(id, symbol)| {
        symbol.is_in_scope(offset) && symbol.kind != SymbolKind::Attribute && Some(id) != unfinished
    });
    // Inside quotes or angle brackets, the completion brings its own.
    let enclosed = typing
        .map(|mention| mention.span)
        .filter(|span| span.start() < word.start() && (offset < span.end() || word.start() < offset));
    Completions {
        replaced: enclosed.unwrap_or(word),
        items: offered.map(|(_, symbol)| symbol.into()).collect(),
    }
}

/// The attributes of the symbol before the dot.
fn attributes(GrammarIndex { index, identities }: &GrammarIndex, dot: usize) -> Option<Vec<Completion>> {
    let Identity::Symbol(owner) = &identities[index.mention_at(dot)?.symbol.index()] else { return None };
    if matches!(owner, Key::Literal(_)) {
        return Some(TOKEN_ATTRIBUTES.map(|name| of_kind(SymbolKind::Attribute, name)).into());
    }
    let own = identities.iter().zip(&index.symbols).filter(|(identity, symbol)| {
        matches!(identity, Identity::Attribute(_, key) if key == owner) && symbol.scope.is_some()
    });
    Some(own.map(|(_, symbol)| symbol.into()).collect())
}

fn of_kind(kind: SymbolKind, text: &str) -> Completion {
    Completion { kind: CompletionKind::Symbol(kind), ..Completion::keyword(text) }
}

/// The production's symbols as it writes them, and the words of attribute rules.
fn in_block(rule: &Rule, alternative: &Alternative, document: Document, index: &Index) -> Vec<Completion> {
    let (mut items, mut seen) = (Vec::new(), HashSet::default());
    for mention in index.mentions() {
        let (kind, text) = (index.symbols[mention.symbol].kind, document.text(mention.span));
        let is_own = mention.span == rule.name.span || alternative.extent.touches(mention.span.start());
        if is_own && kind != SymbolKind::Attribute && mention.name.is_some() && seen.insert(text) {
            items.push(of_kind(kind, text.trim_matches('"')));
        }
    }
    items.extend(keywords(KEYWORDS.into_iter().chain(functions())));
    items
}
