//! The colours of a grammar's text, where it mentions no symbol.

use calc_lr_base::navigation::{Colour, Mention};
use calc_lr_base::source::Span;
use foldhash::HashSet;

use super::attributes::functions;
use crate::syntax::{Document, Token, TokenKind};

/// In source order. The tokens of one piece of code, or of one attribute, share a span.
pub(super) fn colours(document: Document, mentions: &[Mention]) -> Vec<(Span, Colour)> {
    let mentioned: HashSet<usize> = mentions.iter().map(|mention| mention.span.start()).collect();
    let mut colours = Vec::new();
    for run in document.tree.tokens.chunk_by(|&earlier, &later| are_one_piece(document, earlier, later)) {
        let span = run[0].span.to(run[run.len() - 1].span);
        if let Some(colour) = colour_of(run[0].kind)
            && !mentioned.contains(&span.start())
        {
            colours.push((span, colour));
        }
    }
    let blocks = document.tree.rules().flat_map(|rule| &rule.alternatives).flat_map(|each| &each.blocks);
    for pair in blocks.flat_map(|&block| document.tokens(block).windows(2)) {
        if document.text(pair[1].span) == "(" && functions().any(|name| name == document.text(pair[0].span)) {
            colours.push((pair[0].span, Colour::Keyword));
        }
    }
    colours
}

fn are_one_piece(document: Document, earlier: Token, later: Token) -> bool {
    match (earlier.kind, later.kind) {
        (TokenKind::Code(_), TokenKind::Code(_)) => true,
        (TokenKind::Annotation, TokenKind::Annotation) => !document.text(earlier.span).ends_with(']'),
        _ => false,
    }
}

fn colour_of(kind: TokenKind) -> Option<Colour> {
    Some(match kind {
        TokenKind::Comment => Colour::Comment,
        TokenKind::Keyword => Colour::Keyword,
        TokenKind::Operator => Colour::Operator,
        TokenKind::Number => Colour::Number,
        TokenKind::String => Colour::String,
        TokenKind::Pattern => Colour::Pattern,
        TokenKind::Annotation => Colour::Annotation,
        TokenKind::Code(_) => Colour::Foreign,
        TokenKind::Punctuation | TokenKind::Name | TokenKind::Tag | TokenKind::Unknown => return None,
    })
}
