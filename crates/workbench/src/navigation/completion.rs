//! What can be typed at a place in a grammar.

use calc_lr_base::navigation::{Colour, Completion, CompletionKind, Completions, SymbolKind, word_before};
use calc_lr_base::source::{Source, Span};
use indexmap::IndexSet;

use crate::attribute::TOKEN_ATTRIBUTES;
use crate::model::lexicon::Key;
use crate::read::block_marks::functions;
use crate::read::marks::{Identity, Marked, RuleBlock};
use crate::read::{Draft, Syntax, lalrpop, yacc};

const BNF_DIRECTIVES: [&str; 9] =
    ["%token", "%skip", "%left", "%right", "%nonassoc", "%precedence", "%prec", "%empty", "%notation"];

pub(super) fn completions(offset: usize, source: &Source, draft: &Draft) -> Completions {
    let (marked, word) = (&draft.marked, word_before(source.text(), offset));
    let before = &source.text()[..word.start()];
    let at_word = |items| Completions { replaced: word, items };
    let block = marked.rule_blocks.iter().find(|block| block.span.touches(offset));
    match (marked.index.colour_before(offset), block) {
        (Some((span, Colour::Annotation)), _)
            if !source.slice(span).ends_with(']') || offset < span.end() =>
        {
            at_word(keywords(lalrpop::attribute_words(before)))
        }
        (Some((span, Colour::Comment | Colour::Foreign | Colour::String | Colour::Pattern)), _)
            if offset < span.end() || !source.slice(span).ends_with(['}', '/', '"']) =>
        {
            Completions::default()
        }
        (_, Some(_)) if before.ends_with('.') => {
            at_word(attributes(marked, word.start() - 1).unwrap_or_default())
        }
        (_, Some(block)) => at_word(in_block(block, source, marked)),
        _ if before.ends_with('%') && draft.syntax != Syntax::Lalrpop => {
            let items = match draft.syntax {
                Syntax::Yacc => keywords(yacc::directives()),
                _ => keywords(BNF_DIRECTIVES),
            };
            Completions { replaced: Span::new(word.start() - 1, offset), items }
        }
        _ => symbols(offset, word, marked),
    }
}

fn keywords(words: impl IntoIterator<Item = &'static str>) -> Vec<Completion> {
    words.into_iter().map(Completion::keyword).collect()
}

fn symbols(offset: usize, word: Span, Marked { index, .. }: &Marked) -> Completions {
    let typing = index.mention_at(offset).filter(|mention| mention.span.start() < offset);
    // A token needs no declaration, so the word that is being typed would otherwise offer itself.
    let unfinished =
        typing.map(|mention| mention.symbol).filter(|&id| index.mentions_of(id).nth(1).is_none());
    let offered = index.symbols.iter_enumerated().filter(|&(id, symbol)| {
        symbol.is_in_scope(offset) && symbol.kind != SymbolKind::Attribute && Some(id) != unfinished
    });
    // Inside quotes or angle brackets, the choice brings its own.
    let enclosed = typing
        .map(|mention| mention.span)
        .filter(|span| span.start() < word.start() && (offset < span.end() || word.start() < offset));
    Completions {
        replaced: enclosed.unwrap_or(word),
        items: offered.map(|(_, symbol)| symbol.into()).collect(),
    }
}

/// The attributes of the symbol before the dot.
fn attributes(marked: &Marked, dot: usize) -> Option<Vec<Completion>> {
    let Identity::Symbol(owner) = &marked.identities[marked.index.mention_at(dot)?.symbol.index()] else {
        return None;
    };
    if matches!(owner, Key::Literal(_)) {
        let attribute = |name| Completion {
            kind: CompletionKind::Symbol(SymbolKind::Attribute),
            ..Completion::keyword(name)
        };
        return Some(TOKEN_ATTRIBUTES.map(attribute).into());
    }
    let own = marked.identities.iter().zip(&marked.index.symbols).filter(|(identity, symbol)| {
        matches!(identity, Identity::Attribute(_, key) if key == owner) && symbol.scope.is_some()
    });
    Some(own.map(|(_, symbol)| symbol.into()).collect())
}

/// The production's symbols as it writes them, and the words of attribute rules.
fn in_block(block: &RuleBlock, source: &Source, Marked { index, .. }: &Marked) -> Vec<Completion> {
    let own = index
        .mentions()
        .iter()
        .filter(|mention| mention.span == block.head || block.alternative.touches(mention.span.start()));
    let mut seen = IndexSet::new();
    let occurrences = own.filter_map(|mention| {
        let (kind, text) = (index.symbols[mention.symbol].kind, source.slice(mention.span));
        let is_offered = kind != SymbolKind::Attribute && mention.name.is_some() && seen.insert(text);
        is_offered.then(|| Completion {
            kind: CompletionKind::Symbol(kind),
            ..Completion::keyword(text.trim_matches('"'))
        })
    });
    occurrences
        .chain(keywords(crate::syntax::blocks::lexer::KEYWORDS.into_iter().chain(functions())))
        .collect()
}
