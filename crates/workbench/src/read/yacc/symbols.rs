//! Tells tokens from rules, and gives each token one name, however the file spells it.

use calc_lr_base::source::Span;
use calc_lr_base::text::{closest, is_hidden};
use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use crate::model::error::{GrammarError, MAX_SUGGESTIONS};
use crate::model::lexicon::Key;
use crate::read::tokens::DeclaredTokens;
use crate::syntax::ast::{Term, TermKind};
use crate::syntax::item::{Entry, Item, ItemKind, ListKind};
use crate::syntax::yacc::{END_TOKEN, ERROR_TOKENS, UNDEFINED_TOKEN};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Quotes {
    None,
    Single,
    Double,
}

/// How a symbol is written.
fn spelling(term: &Term) -> (Quotes, &str) {
    match &term.kind {
        TermKind::Character(text) => (Quotes::Single, text),
        TermKind::Literal(text) => (Quotes::Double, text),
        _ => (Quotes::None, term.name().unwrap_or_default()),
    }
}

/// The symbols in an item, if it can affect the grammar.
pub(super) fn mentions(item: &Item) -> Vec<&Term> {
    match &item.kind {
        ItemKind::List(ListKind::Inert, _) => Vec::new(),
        ItemKind::List(_, entries) => entries.iter().map(|entry| &entry.symbol).collect(),
        ItemKind::Level(level) => level.tokens.iter().map(|entry| &entry.symbol).collect(),
        ItemKind::Rule(rule) => {
            rule.alternatives.iter().flat_map(|each| each.terms.iter().chain(&each.precs)).collect()
        }
        _ => Vec::new(),
    }
}

#[derive(Default)]
pub(crate) struct Symbols {
    is_for_grmtools: bool,
    /// Each rule's name, with its first mention as a rule.
    rules: HashMap<String, Span>,
    /// The name for each spelling of a token.
    names: HashMap<(Quotes, String), String>,
    /// The names that a quoted token cannot go by.
    taken: HashSet<String>,
    tokens: DeclaredTokens,
    undefined: IndexMap<String, Vec<Span>>,
    errors: Vec<GrammarError>,
}

impl Symbols {
    pub(in crate::read) fn new<'a>(
        items: impl Iterator<Item = &'a Item> + Clone,
        is_for_grmtools: bool,
    ) -> Self {
        let mut symbols = Self { is_for_grmtools, ..Self::default() };
        symbols.tokens.is_external = true;
        for item in items.clone() {
            match &item.kind {
                ItemKind::Rule(rule) => symbols.add_rule(&rule.name.text, rule.name.span),
                ItemKind::List(ListKind::Nonterminals, entries) => {
                    for Entry { symbol, .. } in entries {
                        symbols.add_rule(spelling(symbol).1, symbol.span);
                    }
                }
                _ => {}
            }
            symbols.taken.extend(mentions(item).into_iter().filter_map(Term::name).map(str::to_owned));
        }
        symbols.taken.extend(["$", ERROR_TOKENS[0]].map(String::from));
        // An alias may be used above the line that declares it, also by a level.
        for item in items.clone() {
            if let ItemKind::List(ListKind::Tokens, entries) = &item.kind {
                symbols.declare_with_aliases(entries);
            }
        }
        for item in items {
            if let ItemKind::Level(level) = &item.kind {
                level.tokens.iter().for_each(|entry| symbols.declare(entry));
            }
        }
        symbols
    }

    fn add_rule(&mut self, name: &str, span: Span) {
        self.rules.entry(name.to_owned()).or_insert(span);
        self.taken.insert(name.to_owned());
    }

    /// A string after a name or a character is another spelling of that.
    fn declare_with_aliases(&mut self, entries: &[Entry]) {
        let mut owner: Option<&Term> = None;
        for entry in entries {
            let is_string = matches!(entry.symbol.kind, TermKind::Literal(_));
            match owner.take() {
                Some(owner) if is_string && !self.is_for_grmtools => {
                    let name = self.token_name(owner);
                    self.add_spelling(&entry.symbol, name);
                }
                _ => {
                    self.declare(entry);
                    owner = if is_string { None } else { Some(&entry.symbol) };
                }
            }
        }
    }

    fn declare(&mut self, Entry { symbol, number }: &Entry) {
        if let Some(&rule) = symbol.name().and_then(|name| self.rules.get(name)) {
            return self.errors.push(GrammarError::TokenWithRule(symbol.span, rule));
        }
        let name = self.token_name(symbol);
        if number.as_ref().and_then(|number| super::number(&number.text)) == Some(0) {
            self.tokens.ends.push(Key::Name(name));
        }
    }

    /// What makes two mentions the same token. grmtools does not heed quotes.
    fn identity(&self, term: &Term) -> (Quotes, String) {
        let (quotes, text) = spelling(term);
        (if self.is_for_grmtools { Quotes::None } else { quotes }, text.to_owned())
    }

    /// A token in quotes goes by its bare text, unless something else has that name or it cannot be seen.
    fn token_name(&mut self, term: &Term) -> String {
        if let Some(name) = self.names.get(&self.identity(term)) {
            return name.clone();
        }
        let (quotes, text) = spelling(term);
        let is_visible =
            !text.is_empty() && !text.contains(|sign: char| sign.is_whitespace() || is_hidden(sign));
        let is_own_name = self.is_for_grmtools && !self.rules.contains_key(text) && text != "$";
        let is_bare =
            quotes == Quotes::None || is_visible && (is_own_name || self.taken.insert(text.to_owned()));
        let name = if is_bare { text.to_owned() } else { quoted(term) };
        if !term.name().is_some_and(|name| self.is_error_token(name)) {
            self.tokens.keys.insert(Key::Name(name.clone()), term.span);
        }
        if name == END_TOKEN {
            self.tokens.ends.push(Key::Name(name.clone()));
        }
        self.add_spelling(term, name.clone());
        name
    }

    fn add_spelling(&mut self, term: &Term, name: String) {
        if let (Quotes::Single | Quotes::Double, text) = spelling(term) {
            let with_quotes = quoted(term);
            let escaped = with_quotes[1..with_quotes.len() - 1].to_owned();
            let aliases = [with_quotes, text.to_owned(), escaped];
            self.tokens.aliases.extend(aliases.map(|alias| (alias, Key::Name(name.clone()))));
        }
        self.names.entry(self.identity(term)).or_insert(name);
    }

    fn is_error_token(&self, name: &str) -> bool {
        ERROR_TOKENS.contains(&name) && !self.is_for_grmtools
    }

    pub(super) fn is_rule(&self, term: &Term) -> bool {
        term.name().is_some_and(|name| self.rules.contains_key(name))
    }

    pub(super) fn is_declared(&self, term: &Term) -> bool {
        let Some(name) = term.name() else { return true };
        self.is_error_token(name)
            || [END_TOKEN, UNDEFINED_TOKEN].contains(&name)
            || self.is_rule(term)
            || self.names.contains_key(&self.identity(term))
    }

    /// Resolves a symbol in the body of a rule, where a name must be declared.
    pub(super) fn resolve_use(&mut self, term: &Term) -> Term {
        if self.is_declared(term) {
            return self.resolve(term);
        }
        self.undefined.entry(spelling(term).1.to_owned()).or_default().push(term.span);
        term.clone()
    }

    /// The term with its symbol's one name. A name that nothing declares becomes a token.
    pub(in crate::read) fn resolve(&mut self, term: &Term) -> Term {
        if self.is_rule(term) {
            return term.clone();
        }
        let name = self.token_name(term);
        let kind = if self.is_error_token(&name) { TermKind::Recovery } else { TermKind::Name(name) };
        Term { kind, binding: term.binding.clone(), ..*term }
    }

    /// `is_uncertain` says whether text that could not be read might define a name.
    pub(super) fn finish(
        mut self,
        is_uncertain: impl Fn(&str) -> bool,
    ) -> (DeclaredTokens, Vec<GrammarError>) {
        let mut known: Vec<&str> = self.taken.iter().map(String::as_str).collect();
        known.retain(|name| !self.undefined.contains_key(*name));
        known.sort_unstable();
        for (index, (name, uses)) in self.undefined.iter().filter(|(name, _)| !is_uncertain(name)).enumerate()
        {
            let close = if index < MAX_SUGGESTIONS { closest(name, known.iter().copied()) } else { None };
            self.errors.push(GrammarError::Undeclared(uses.clone(), close.map(str::to_owned)));
        }
        (self.tokens, self.errors)
    }
}

/// As C would write it, with no white space inside single quotes.
fn quoted(term: &Term) -> String {
    match spelling(term) {
        (Quotes::Double, text) => format!("{text:?}"),
        (_, text) => {
            format!("'{}'", text.escape_debug().to_string().replace(' ', "\\x20").replace("\\\"", "\""))
        }
    }
}
