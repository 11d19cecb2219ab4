//! Walks the syntax tree of a grammar in any notation, and finds where each symbol is defined and used.

use calc_lr_base::navigation::{Index, SymbolKind};
use calc_lr_base::source::Span;
use foldhash::HashSet;

use super::symbols::{Identity, SymbolTable, Written};
use super::{attributes, colours};
use crate::model::lexicon::Key;
use crate::read::Names;
use crate::syntax::ast::{Rule, Term, TermKind};
use crate::syntax::item::{Entry, Item, ItemKind, ListKind, MatchEntry, Origin};
use crate::syntax::quoting::is_word_character;
use crate::syntax::{Dialect, Document, Writer};

pub(super) struct GrammarIndex {
    pub(super) index: Index,
    /// For each symbol of the index.
    pub(super) identities: Vec<Identity>,
}

impl GrammarIndex {
    pub(super) fn new(writer: &dyn Writer) -> Self {
        let document = writer.document();
        let mut indexer = Indexer {
            document,
            writer,
            names: Names::new(document.tree, document.source),
            table: SymbolTable::new(document.source),
            rules: HashSet::default(),
            implied: HashSet::default(),
            declared: HashSet::default(),
        };
        let mut items: Vec<&Item> = document.tree.items.iter().collect();
        items.sort_by_key(|item| item.span.start());
        // A symbol may be used above its definition.
        items.iter().for_each(|item| indexer.learn(item));
        items.iter().filter(|item| item.origin != Origin::Implied).for_each(|item| indexer.item(item));

        let (identities, symbols, mentions) = indexer.table.finish();
        let colours = colours::colours(document, &mentions);
        Self { index: Index::new(symbols.into(), mentions, colours), identities }
    }
}

struct Indexer<'a> {
    document: Document<'a>,
    writer: &'a dyn Writer,
    names: Names,
    table: SymbolTable<'a>,
    rules: HashSet<Key>,
    /// The rules that nobody wrote.
    implied: HashSet<Key>,
    /// The tokens that Yacc's `%token` declares, and those that a level has declared so far.
    declared: HashSet<Key>,
}

impl Indexer<'_> {
    fn learn(&mut self, item: &Item) {
        match &item.kind {
            ItemKind::Rule(rule) if item.origin == Origin::Implied => {
                self.implied.extend(self.names.key(&rule.head()))
            }
            ItemKind::Rule(rule) => self.rules.extend(self.names.key(&rule.head())),
            ItemKind::List(ListKind::Tokens, entries) => {
                self.declared.extend(entries.iter().filter_map(|entry| self.names.key(&entry.symbol)));
            }
            _ => {}
        }
    }

    fn item(&mut self, item: &Item) {
        match &item.kind {
            ItemKind::Rule(rule) => self.rule(rule, item.span),
            ItemKind::Token(term, _) => {
                let name = term.text().unwrap_or_default();
                self.name_token(Key::Literal(name.to_owned()), term, item.span);
            }
            ItemKind::List(ListKind::Tokens, entries) => self.token_list(entries),
            ItemKind::List(_, entries) => entries.iter().for_each(|entry| _ = self.refer(&entry.symbol)),
            ItemKind::Level(level) => level.tokens.iter().for_each(|entry| self.ranked_token(&entry.symbol)),
            ItemKind::Match(blocks) => {
                blocks.iter().flat_map(|block| &block.entries).for_each(|entry| self.match_entry(entry))
            }
            ItemKind::Extern(block) => {
                for terminal in block.conversions.iter().flatten().map(|conversion| &conversion.terminal) {
                    let Some(key) = self.names.key(terminal) else { continue };
                    self.name_token(key, terminal, terminal.span);
                }
            }
            _ => {}
        }
    }

    fn rule(&mut self, rule: &Rule, whole: Span) {
        let head = rule.head();
        let Some(key) = self.names.key(&head) else { return };
        let kind = if rule.parameters.is_empty() { SymbolKind::Rule } else { SymbolKind::Macro };
        self.table.define(Identity::Symbol(key.clone()), kind, self.written(&head, &key), whole);
        for parameter in &rule.parameters {
            let identity = Identity::Parameter(parameter.text.clone(), rule.extent);
            self.table.define(identity, SymbolKind::Parameter, Written::bare(parameter.span), parameter.span);
        }
        for term in &rule.terms_in_annotation {
            self.refer_in(rule, term);
        }
        for alternative in &rule.alternatives {
            let mut occurrences = vec![(head.span, key.clone())];
            for term in alternative.all_terms().chain(&alternative.precs) {
                occurrences.extend(self.refer_in(rule, term).map(|key| (term.span, key)));
            }
            if let Some(condition) = &alternative.condition {
                self.refer_in(rule, &Term::word(TermKind::Name, condition.parameter.clone()));
            }
            if alternative.blocks.is_empty() {
                continue;
            }
            let occurrences = attributes::Occurrences::new(self.document, &occurrences);
            for &block in &alternative.blocks {
                attributes::index_block(&mut self.table, self.document, block, &occurrences);
            }
        }
    }

    /// Returns the symbol that the term names, unless that is a parameter.
    fn refer_in(&mut self, rule: &Rule, term: &Term) -> Option<Key> {
        match term.name() {
            Some(name) if rule.has_parameter(name) => {
                let written = self.written(term, &Key::Name(name.to_owned()));
                self.table.refer(
                    Identity::Parameter(name.to_owned(), rule.extent),
                    SymbolKind::Parameter,
                    written,
                );
                None
            }
            _ => self.refer(term),
        }
    }

    fn refer(&mut self, term: &Term) -> Option<Key> {
        let key = self.names.key(term)?;
        if self.implied.contains(&key) || !self.is_spelt_out(term, &key) {
            return None;
        }
        let is_built_in = term.name().is_some_and(|name| self.writer.is_built_in(name));
        let may_be_rule = term.name().is_some() && matches!(key, Key::Name(_)) && !is_built_in;
        let kind = if may_be_rule { SymbolKind::Rule } else { SymbolKind::Token };
        self.table.refer(Identity::Symbol(key.clone()), kind, self.written(term, &key)).is_built_in =
            is_built_in;
        Some(key)
    }

    /// The loose reading makes terminals that the text does not show, as the `b` of `a | ... | c`.
    fn is_spelt_out(&self, term: &Term, key: &Key) -> bool {
        let (Dialect::Loose { .. }, Key::Literal(spelling)) = (self.document.tree.dialect, key) else {
            return true;
        };
        let text = self.document.text(term.span);
        text.contains(spelling) || text.starts_with('⟨')
    }

    /// A string that follows its token is an alias, and defines nothing.
    fn token_list(&mut self, entries: &[Entry]) {
        let mut previous = None;
        for Entry { symbol, .. } in entries {
            let key = self.names.key(symbol);
            match &key {
                Some(own) if key != previous && !self.rules.contains(own) => {
                    self.declare_token(own.clone(), symbol)
                }
                _ => _ = self.refer(symbol),
            }
            previous = key;
        }
    }

    /// In Yacc, a level also declares its tokens.
    fn ranked_token(&mut self, term: &Term) {
        let Some(key) = self.names.key(term) else { return };
        if self.document.tree.dialect == Dialect::Yacc
            && !self.rules.contains(&key)
            && self.declared.insert(key.clone())
        {
            self.declare_token(key, term);
        } else {
            self.refer(term);
        }
    }

    fn match_entry(&mut self, entry: &MatchEntry) {
        let MatchEntry::Token { term, name: Some(name), span } = entry else { return };
        let Some(key) = self.names.key(name) else { return };
        if name.span == term.span { self.declare_token(key, term) } else { self.name_token(key, name, *span) }
    }

    fn declare_token(&mut self, key: Key, term: &Term) {
        let written = self.written(term, &key);
        self.table.define(Identity::Symbol(key), SymbolKind::Token, written, term.span);
    }

    /// Declares a token whose text is given elsewhere, so that what stands in its quotes is only a name.
    fn name_token(&mut self, key: Key, term: &Term, extent: Span) {
        let written = match self.written(term, &key) {
            Written::Quoted(span) => Written::enclosed(self.document.source, span),
            other => other,
        };
        self.table.define(Identity::Symbol(key), SymbolKind::Token, written, extent);
    }

    fn written(&self, term: &Term, key: &Key) -> Written {
        let (Document { tree, source }, span) = (self.document, term.span);
        let text = source.slice(span);
        let is_enclosed = text.starts_with(['<', '⟨', '`'])
            && text.ends_with(['>', '⟩', '`'])
            && text.contains(is_word_character);
        match &term.kind {
            TermKind::Macro(name, _) => Written::bare(Span::new(span.start(), span.start() + name.len())),
            TermKind::Name(_) if is_enclosed => Written::enclosed(source, span),
            TermKind::Name(_) if matches!(key, Key::Literal(_)) && !text.starts_with(is_word_character) => {
                Written::Spelling(span)
            }
            TermKind::Name(_) => {
                let subscript = text.strip_prefix(&key.name()).unwrap_or_default();
                Written::Name(span, Span::new(span.start(), span.end() - subscript.len()))
            }
            _ if tree.is_for_grmtools => Written::enclosed(source, span),
            TermKind::Literal(_) if tree.dialect != Dialect::Yacc => Written::Quoted(span),
            _ => Written::Spelling(span),
        }
    }
}
