//! Semantic tokens. They use only the protocol's own types, which every theme knows.

use calc_lr_base::navigation::{Colour, Index, Mention, SymbolKind};
use calc_lr_base::source::Span;
use gen_lsp_types::{Position, SemanticToken, SemanticTokens};

use super::snapshot::View;

pub(super) const TYPES: [&str; 14] = [
    "function",
    "macro",
    "enumMember",
    "property",
    "parameter",
    "variable",
    "keyword",
    "type",
    "operator",
    "number",
    "string",
    "regexp",
    "comment",
    "decorator",
];
pub(super) const MODIFIERS: [&str; 2] = ["declaration", "defaultLibrary"];

struct Piece {
    span: Span,
    /// One of `TYPES`.
    name: &'static str,
    /// A bit for each of `MODIFIERS`.
    modifiers: u32,
}

/// The tokens that overlap `wanted`. Each is split at line ends, since not every editor takes multiline tokens.
pub(super) fn semantic_tokens(index: &Index, view: &View, wanted: Span) -> SemanticTokens {
    let of_mention = |mention: &Mention| {
        let symbol = &index.symbols[mention.symbol];
        let modifiers = u32::from(mention.definition.is_some()) | u32::from(symbol.is_built_in) << 1;
        Piece { span: mention.span, name: type_of_symbol(symbol.kind), modifiers }
    };
    let of_colour = |&(span, colour)| Some(Piece { span, name: type_of_colour(colour)?, modifiers: 0 });
    let mut pieces: Vec<Piece> =
        index.mentions().iter().map(of_mention).chain(index.colours().iter().filter_map(of_colour)).collect();
    pieces.retain(|piece| piece.span.start() < wanted.end() && wanted.start() < piece.span.end());
    pieces.sort_by_key(|piece| piece.span.start());
    pieces.dedup_by(|later, earlier| later.span.start() < earlier.span.end());
    let mut data = Vec::new();
    let mut previous = Position::default();
    for Piece { span, name, modifiers } in pieces {
        let token_type = TYPES.iter().position(|&known| known == name).unwrap_or_default() as u32;
        for line in view.source.lines_of(span).filter(|line| !line.range().is_empty()) {
            let range = view.range(line);
            let delta_line = range.start.line - previous.line;
            data.push(SemanticToken {
                delta_line,
                delta_start: range.start.character - if delta_line == 0 { previous.character } else { 0 },
                length: range.end.character - range.start.character,
                token_type,
                token_modifiers_bitset: modifiers,
            });
            previous = range.start;
        }
    }
    SemanticTokens { result_id: None, data }
}

fn type_of_symbol(kind: SymbolKind) -> &'static str {
    match kind {
        SymbolKind::Rule | SymbolKind::Function => "function",
        SymbolKind::Macro => "macro",
        SymbolKind::Token => "enumMember",
        SymbolKind::Attribute => "property",
        SymbolKind::Parameter => "parameter",
        SymbolKind::Variable => "variable",
    }
}

fn type_of_colour(colour: Colour) -> Option<&'static str> {
    Some(match colour {
        Colour::Keyword => "keyword",
        Colour::Type => "type",
        Colour::Operator => "operator",
        Colour::Number => "number",
        Colour::String => "string",
        Colour::Pattern => "regexp",
        Colour::Comment => "comment",
        Colour::Annotation => "decorator",
        Colour::Foreign => return None,
    })
}
