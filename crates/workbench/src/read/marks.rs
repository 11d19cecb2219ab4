//! Records where a grammar's text mentions each symbol. It is fed from tokens, so that a rule with a
//! syntax error is marked like any other.

use calc_lr_base::navigation::{Colour, Index, Mention, Symbol, SymbolId, SymbolKind};
use calc_lr_base::source::{Source, Span};
use foldhash::HashSet;
use foldhash::fast::RandomState;
use index_vec::IndexVec;
use indexmap::{IndexMap, IndexSet};

use crate::model::lexicon::Key;

/// What makes two mentions the same symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    Symbol(Key),
    /// With the macro that has it.
    Parameter(String, Span),
    /// With the symbol that has it.
    Attribute(String, Key),
}

/// How a mention is written.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    /// The whole mention, and the name in it.
    Name(Span, Span),
    /// It counts as a name if another mention of its symbol is one.
    Quoted(Span),
    Spelling(Span),
}

impl Place {
    pub(crate) fn bare(span: Span) -> Self {
        Self::Name(span, span)
    }

    /// A name between two signs, as in `"NUM"` or `<expr>`.
    pub(crate) fn enclosed(source: &Source, span: Span) -> Self {
        Self::Name(span, inside(source, span))
    }
}

fn inside(source: &Source, span: Span) -> Span {
    let mut widths = source.slice(span).chars().map(char::len_utf8);
    let (opener, closer) = (widths.next().unwrap_or(0), widths.next_back().unwrap_or(0));
    Span::new(span.start() + opener, span.end() - closer)
}

/// A block of attribute rules.
pub(crate) struct RuleBlock {
    pub(crate) span: Span,
    pub(crate) head: Span,
    pub(crate) alternative: Span,
}

pub(crate) struct Marked {
    pub(crate) index: Index,
    /// In the order of their ids.
    pub(crate) identities: IndexSet<Identity, RandomState>,
    pub(crate) rule_blocks: Vec<RuleBlock>,
    /// The mentions that a Bison action refers to by name, as in `$expr`.
    pub(crate) used_by_actions: Vec<Span>,
    /// How often such a name fits two symbols, which Bison refuses.
    pub(crate) ambiguous_references: usize,
}

pub(crate) struct Marks<'s> {
    pub(crate) source: &'s Source,
    symbols: IndexMap<Identity, Symbol, RandomState>,
    mentions: Vec<(SymbolId, Place, Option<Span>)>,
    defined: HashSet<SymbolId>,
    colours: Vec<(Span, Colour)>,
    pub(crate) rule_blocks: Vec<RuleBlock>,
    pub(crate) used_by_actions: Vec<Span>,
    pub(crate) ambiguous_references: usize,
}

impl<'s> Marks<'s> {
    pub(crate) fn new(source: &'s Source) -> Self {
        Self {
            source,
            symbols: IndexMap::default(),
            mentions: Vec::new(),
            defined: HashSet::default(),
            colours: Vec::new(),
            rule_blocks: Vec::new(),
            used_by_actions: Vec::new(),
            ambiguous_references: 0,
        }
    }

    /// `kind` holds unless something defines the symbol. Only a token needs no definition.
    pub(crate) fn refer(&mut self, identity: Identity, kind: SymbolKind, place: Place) -> &mut Symbol {
        let entry = self.symbols.entry(identity);
        self.mentions.push((SymbolId::new(entry.index()), place, None));
        entry.or_insert_with(|| Symbol {
            name: typed(self.source, place),
            kind,
            detail: None,
            scope: (kind == SymbolKind::Token).then(|| Span::new(0, self.source.text().len())),
            is_built_in: false,
        })
    }

    pub(crate) fn define(
        &mut self,
        identity: Identity,
        kind: SymbolKind,
        place: Place,
        extent: Span,
    ) -> &mut Symbol {
        let scope = match identity {
            Identity::Parameter(_, rule) => rule,
            _ => Span::new(0, self.source.text().len()),
        };
        let defined = || Symbol {
            name: typed(self.source, place),
            kind,
            detail: None,
            scope: Some(scope),
            is_built_in: false,
        };
        let entry = self.symbols.entry(identity);
        let id = SymbolId::new(entry.index());
        self.mentions.push((id, place, Some(extent)));
        if self.defined.insert(id) {
            entry.insert_entry(defined()).into_mut()
        } else {
            entry.or_insert_with(defined)
        }
    }

    pub(crate) fn colour(&mut self, span: Span, colour: Colour) {
        self.colours.extend((!span.range().is_empty()).then_some((span, colour)));
    }

    /// `gap` holds only white space and comments.
    pub(crate) fn colour_comments(&mut self, gap: Span) {
        self.colour(self.source.trimmed(gap), Colour::Comment);
    }

    pub(crate) fn finish(self) -> Marked {
        let has_name = |mention: &&(SymbolId, Place, _)| matches!(mention.1, Place::Name(..));
        let named: HashSet<SymbolId> =
            self.mentions.iter().filter(has_name).map(|mention| mention.0).collect();
        let mentions = self.mentions.into_iter().map(|(symbol, place, definition)| {
            let (span, name) = match place {
                Place::Name(span, name) => (span, Some(name)),
                Place::Quoted(span) => (span, named.contains(&symbol).then(|| inside(self.source, span))),
                Place::Spelling(span) => (span, None),
            };
            Mention { symbol, span, name, definition }
        });
        let (identities, symbols): (_, Vec<Symbol>) = self.symbols.into_iter().unzip();
        Marked {
            index: Index::new(IndexVec::from_vec(symbols), mentions.collect(), self.colours),
            identities,
            rule_blocks: self.rule_blocks,
            used_by_actions: self.used_by_actions,
            ambiguous_references: self.ambiguous_references,
        }
    }
}

/// A mention's text, without any subscript.
fn typed(source: &Source, place: Place) -> String {
    let span = match place {
        Place::Name(whole, name) if whole.start() == name.start() => name,
        Place::Name(whole, _) | Place::Quoted(whole) | Place::Spelling(whole) => whole,
    };
    source.slice(span).to_owned()
}
