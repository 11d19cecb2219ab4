//! The symbols of a text, the places that mention them, and the colours of the rest.

use index_vec::IndexVec;

use crate::source::Span;

crate::id!(SymbolId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Rule,
    Macro,
    Token,
    Attribute,
    Parameter,
    Variable,
    Function,
}

impl SymbolKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Rule => "rule",
            Self::Macro => "macro",
            Self::Token => "token",
            Self::Attribute => "attribute",
            Self::Parameter => "parameter",
            Self::Variable => "variable",
            Self::Function => "function",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// Its type or signature.
    pub detail: Option<String>,
    /// Where it can be used. `None` if that is nowhere, as for a name that nothing defines.
    pub scope: Option<Span>,
    pub is_built_in: bool,
}

impl Symbol {
    pub fn is_in_scope(&self, offset: usize) -> bool {
        self.scope.is_some_and(|scope| scope.touches(offset))
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub symbol: SymbolId,
    pub span: Span,
    /// What a rename replaces: `E` in `E_1` or `<E>`. A token's spelling, or its alias, has no such part.
    pub name: Option<Span>,
    /// If the symbol is defined here, the whole definition.
    pub definition: Option<Span>,
}

/// What a stretch of text is, other than a mention.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Keyword,
    Type,
    Operator,
    Number,
    String,
    Pattern,
    Comment,
    /// A LALRPOP attribute, such as `#[inline]`.
    Annotation,
    /// Rust or C, which is left to the editor.
    Foreign,
}

#[derive(Debug, Default)]
pub struct Index {
    pub symbols: IndexVec<SymbolId, Symbol>,
    mentions: Vec<Mention>,
    colours: Vec<(Span, Colour)>,
}

impl Index {
    /// Of two mentions that overlap, the earlier is kept; and likewise of two colours.
    pub fn new(
        symbols: IndexVec<SymbolId, Symbol>,
        mut mentions: Vec<Mention>,
        mut colours: Vec<(Span, Colour)>,
    ) -> Self {
        put_in_order(&mut mentions, |mention| mention.span);
        put_in_order(&mut colours, |colour| colour.0);
        Self { symbols, mentions, colours }
    }

    /// In source order.
    pub fn mentions(&self) -> &[Mention] {
        &self.mentions
    }

    /// In source order.
    pub fn colours(&self) -> &[(Span, Colour)] {
        &self.colours
    }

    /// The mention that holds `offset`, or else one that ends there.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let started = self.mentions.partition_point(|mention| mention.span.start() <= offset);
        self.mentions[..started].last().filter(|mention| mention.span.touches(offset))
    }

    pub fn mentions_of(&self, symbol: SymbolId) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(move |mention| mention.symbol == symbol)
    }

    /// A token that nothing declares is defined by its first use.
    pub fn definitions_of(&self, symbol: SymbolId) -> Vec<&Mention> {
        let found: Vec<_> = self.mentions_of(symbol).filter(|mention| mention.definition.is_some()).collect();
        let Symbol { kind, is_built_in, .. } = self.symbols[symbol];
        if found.is_empty() && kind == SymbolKind::Token && !is_built_in {
            return self.mentions_of(symbol).take(1).collect();
        }
        found
    }

    /// The colour of the character before `offset`, with the whole stretch that has it.
    pub fn colour_before(&self, offset: usize) -> Option<(Span, Colour)> {
        let started = self.colours.partition_point(|colour| colour.0.start() < offset);
        self.colours[..started].last().copied().filter(|colour| offset <= colour.0.end())
    }
}

fn put_in_order<T>(items: &mut Vec<T>, span_of: impl Fn(&T) -> Span) {
    items.retain(|item| !span_of(item).range().is_empty());
    items.sort_by_key(|item| span_of(item).start());
    items.dedup_by(|later, earlier| span_of(later).start() < span_of(earlier).end());
}
