//! A grammar, read for an editor.

use std::cell::OnceCell;

use calc_lr_base::navigation::{Completions, Hover, Index, Navigator, SymbolId, SymbolKind};
use calc_lr_base::source::{Edit, Source};

use super::completion::completions;
use super::hover::{Sets, describe};
use super::index::GrammarIndex;
use super::labels::NamedReferences;
use crate::model::grammar::Grammar;
use crate::read::{Options, expand_what_parses, parse_file};
use crate::syntax::{self, SyntaxTree, Writer};

pub struct GrammarNavigator {
    source: Source,
    options: Options,
    tree: SyntaxTree,
    symbols: GrammarIndex,
    references: NamedReferences,
    /// The rules that parse. `None` if they pass a limit.
    grammar: Option<Grammar>,
    errors: usize,
    sets: OnceCell<Option<Sets>>,
}

impl GrammarNavigator {
    pub fn new(source: Source, options: Options) -> Self {
        let tree = parse_file(&source, &options);
        let (grammar, errors) = expand_what_parses(&tree, &source, &options.features);
        let writer = syntax::writer(&tree, &source);
        let (symbols, references) = (GrammarIndex::new(&*writer), NamedReferences::new(writer.document()));
        drop(writer);
        Self { source, options, tree, symbols, references, grammar, errors, sets: OnceCell::new() }
    }

    fn writer(&self) -> Box<dyn Writer + '_> {
        syntax::writer(&self.tree, &self.source)
    }
}

impl Navigator for GrammarNavigator {
    fn source(&self) -> &Source {
        &self.source
    }

    fn index(&self) -> &Index {
        &self.symbols.index
    }

    fn error_count(&self) -> usize {
        self.errors + self.references.ambiguous
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let mention = self.index().mention_at(offset)?;
        let sets = || self.sets.get_or_init(|| Sets::new(self.grammar.as_ref()?)).as_ref();
        let text = describe(mention.symbol, &self.source, &self.symbols, self.errors > 0, sets);
        Some(Hover { span: mention.span, text })
    }

    fn completions(&self, offset: usize) -> Completions {
        completions(offset, &*self.writer(), &self.symbols)
    }

    fn is_reserved(&self, name: &str, kind: SymbolKind) -> bool {
        kind != SymbolKind::Attribute && self.writer().is_reserved(name, kind == SymbolKind::Token)
    }

    fn read_again(&self, edited: Source) -> Box<dyn Navigator> {
        Box::new(Self::new(edited, self.options.clone()))
    }

    /// Code is left alone, so a symbol that an action calls `$old` becomes `new[old]`.
    fn rename_companions(&self, symbol: SymbolId) -> Vec<Edit> {
        let writer = self.writer();
        let spans = self.index().mentions_of(symbol).map(|mention| mention.span);
        let called = spans.filter(|span| self.references.unlabelled.contains(span));
        called.filter_map(|span| writer.keep_name_for_actions(span)).collect()
    }
}
