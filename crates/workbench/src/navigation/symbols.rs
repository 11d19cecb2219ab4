//! Collects a grammar's symbols, and the places that mention each.

use calc_lr_base::navigation::{Mention, Symbol, SymbolId, SymbolKind};
use calc_lr_base::source::{Source, Span};
use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use crate::model::lexicon::Key;

/// What makes two mentions the same symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Symbol(Key),
    /// With the extent of its macro.
    Parameter(String, Span),
    /// With the symbol that has it.
    Attribute(String, Key),
}

/// How a mention is written, and so what a rename would replace.
#[derive(Clone, Copy)]
pub(super) enum Written {
    /// The whole mention, and the name in it.
    Name(Span, Span),
    /// Its inside is a name if another mention of its symbol is one.
    Quoted(Span),
    /// A token's own text, which cannot be renamed.
    Spelling(Span),
}

impl Written {
    pub(super) fn bare(span: Span) -> Self {
        Self::Name(span, span)
    }

    /// A name between two signs, as in `"NUM"` or `<expr>`.
    pub(super) fn enclosed(source: &Source, span: Span) -> Self {
        Self::Name(span, inside(source, span))
    }

    /// The mention without any subscript.
    fn symbol_text(self, source: &Source) -> &str {
        source.slice(match self {
            Self::Name(whole, name) if whole.start() == name.start() => name,
            Self::Name(whole, _) | Self::Quoted(whole) | Self::Spelling(whole) => whole,
        })
    }
}

fn inside(source: &Source, span: Span) -> Span {
    let mut widths = source.slice(span).chars().map(char::len_utf8);
    let (opener, closer) = (widths.next().unwrap_or(0), widths.next_back().unwrap_or(0));
    Span::new(span.start() + opener, span.end() - closer)
}

pub(super) struct SymbolTable<'s> {
    source: &'s Source,
    symbols: IndexMap<Identity, Symbol, RandomState>,
    /// Each with the extent of the definition, if it is one.
    mentions: Vec<(SymbolId, Written, Option<Span>)>,
    defined: HashSet<SymbolId>,
}

impl<'s> SymbolTable<'s> {
    pub(super) fn new(source: &'s Source) -> Self {
        Self { source, symbols: IndexMap::default(), mentions: Vec::new(), defined: HashSet::default() }
    }

    /// `kind` holds unless something defines the symbol. Only a token needs no definition.
    pub(super) fn refer(&mut self, identity: Identity, kind: SymbolKind, written: Written) -> &mut Symbol {
        let source = self.source;
        let entry = self.symbols.entry(identity);
        self.mentions.push((SymbolId::new(entry.index()), written, None));
        entry.or_insert_with(|| Symbol {
            name: written.symbol_text(source).to_owned(),
            kind,
            detail: None,
            scope: (kind == SymbolKind::Token).then(|| Span::new(0, source.text().len())),
            is_built_in: false,
        })
    }

    /// The first definition of a symbol gives it its name and its kind.
    pub(super) fn define(
        &mut self,
        identity: Identity,
        kind: SymbolKind,
        written: Written,
        extent: Span,
    ) -> &mut Symbol {
        let scope = match identity {
            Identity::Parameter(_, rule) => rule,
            _ => Span::new(0, self.source.text().len()),
        };
        let name = written.symbol_text(self.source).to_owned();
        let symbol = Symbol { name, kind, detail: None, scope: Some(scope), is_built_in: false };
        let entry = self.symbols.entry(identity);
        let id = SymbolId::new(entry.index());
        self.mentions.push((id, written, Some(extent)));
        if self.defined.insert(id) { entry.insert_entry(symbol).into_mut() } else { entry.or_insert(symbol) }
    }

    /// The symbols, in the order of their ids, and their mentions.
    pub(super) fn finish(self) -> (Vec<Identity>, Vec<Symbol>, Vec<Mention>) {
        let names = self.mentions.iter().filter(|(_, written, _)| matches!(written, Written::Name(..)));
        let named: HashSet<SymbolId> = names.map(|&(symbol, ..)| symbol).collect();
        let mentions = self.mentions.iter().map(|&(symbol, written, definition)| {
            let (span, name) = match written {
                Written::Name(span, name) => (span, Some(name)),
                Written::Quoted(span) if named.contains(&symbol) => (span, Some(inside(self.source, span))),
                Written::Quoted(span) | Written::Spelling(span) => (span, None),
            };
            Mention { symbol, span, name, definition }
        });
        let (identities, symbols) = self.symbols.into_iter().unzip();
        (identities, symbols, mentions.collect())
    }
}
