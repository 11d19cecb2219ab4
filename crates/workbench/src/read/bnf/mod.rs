//! Resolves the names of `.bnf`, `.ebnf` and `.ag` files. A symbol that heads no rule is a terminal.

pub(crate) mod subscripts;

use calc_lr_base::source::{Source, Span};
use foldhash::{HashMap, HashSet};

use super::resolved::Resolved;
use super::tokens::{DeclaredTokens, TokenDeclaration};
use crate::model::error::GrammarError;
use crate::model::lexicon::{Key, Matcher};
use crate::syntax::ast::{Alternative, Rule, Term, TermKind, Word};
use crate::syntax::item::{Item, ItemKind};
use crate::syntax::{Dialect, Notation, SyntaxTree};
use subscripts::Occurrences;

pub(super) fn resolve(tree: &SyntaxTree, source: &Source, mut resolved: Resolved) -> Resolved {
    let symbols = Symbols::new(tree.sound_items(), tree.dialect, source);
    resolved.tokens =
        DeclaredTokens { others: Some(0), skips_white_space: true, ..DeclaredTokens::default() };
    let declaration = |key, pattern: &Word| {
        let matcher = Matcher::Pattern(pattern.text.clone());
        TokenDeclaration { matcher, key, block: 0, span: pattern.span }
    };
    for item in tree.sound_items() {
        match &item.kind {
            ItemKind::Rule(rule) => resolved.rules.push(symbols.resolve_rule(rule)),
            ItemKind::Level(level) => {
                let mut tokens: Vec<Term> = level.tokens.iter().map(|entry| entry.symbol.clone()).collect();
                tokens.iter_mut().for_each(|term| symbols.resolve_term(term));
                resolved.levels.push(level.with_tokens(tokens));
            }
            ItemKind::Skip(pattern) => resolved.tokens.add(declaration(None, pattern)),
            ItemKind::Token(term, pattern) => {
                if let Some(&rule) = term.name().and_then(|name| symbols.heads.get(name)) {
                    resolved.report(GrammarError::Redefined(term.span.max(rule), term.span.min(rule)));
                }
                resolved
                    .tokens
                    .add(declaration(term.text().map(|name| Key::Literal(name.to_owned())), pattern));
            }
            _ => {}
        }
    }
    resolved.report_all(unranked_precs(&resolved));
    match resolved.rules.first_mut() {
        Some(first) => first.is_public = true,
        None if resolved.problems.is_empty() => resolved.report(GrammarError::NoStart(None)),
        None => {}
    }
    resolved.report_all(symbols.occurrences.into_iter().flat_map(|occurrences| occurrences.warnings));
    resolved
}

/// An error for each `%prec` that names a token with no level.
fn unranked_precs(resolved: &Resolved) -> Vec<GrammarError> {
    let ranked: HashSet<Key> = resolved
        .levels
        .iter()
        .flat_map(|level| &level.tokens)
        .filter_map(|term| Key::of(&term.kind))
        .collect();
    let is_unranked =
        |term: &&Term| matches!(Key::of(&term.kind), Some(key @ Key::Literal(_)) if !ranked.contains(&key));
    let precs = resolved.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|each| &each.precs);
    precs.filter(is_unranked).map(|term| GrammarError::NoPrecedence(term.span)).collect()
}

pub(crate) struct Symbols {
    /// Each rule's name, with its first head.
    heads: HashMap<String, Span>,
    /// The names that `%token` declares.
    declared: HashSet<String>,
    /// Only an `.ag` file has subscripts.
    occurrences: Option<Occurrences>,
}

impl Symbols {
    pub(super) fn new<'a>(items: impl Iterator<Item = &'a Item>, dialect: Dialect, source: &Source) -> Self {
        let (mut rules, mut tokens) = (Vec::new(), Vec::new());
        for item in items {
            match &item.kind {
                ItemKind::Rule(rule) => rules.push(rule),
                ItemKind::Token(term, _) => tokens.push(term),
                _ => {}
            }
        }
        let declared = tokens.iter().filter_map(|term| term.text()).map(str::to_owned).collect();
        let mut symbols = Self { heads: HashMap::default(), declared, occurrences: None };
        if dialect.notation() == Notation::Attributed {
            let unquoted = tokens.iter().filter_map(|term| term.name()).collect();
            symbols.occurrences = Some(Occurrences::new(&rules, &unquoted, source));
        }
        for rule in rules {
            let name = symbols.without_subscript(&rule.name.text).to_owned();
            symbols.heads.entry(name).or_insert(rule.name.span);
        }
        symbols
    }

    fn without_subscript<'a>(&'a self, name: &'a str) -> &'a str {
        self.occurrences.as_ref().map_or(name, |occurrences| occurrences.symbol(name))
    }

    /// What a name with no quotes stands for: a rule's `Name`, or a terminal's `Literal`.
    pub(super) fn classify(&self, name: &str) -> TermKind {
        if self.declared.contains(name) && !self.heads.contains_key(name) {
            return TermKind::Literal(name.to_owned());
        }
        let symbol = self.without_subscript(name).to_owned();
        if self.heads.contains_key(&symbol) { TermKind::Name(symbol) } else { TermKind::Literal(symbol) }
    }

    fn resolve_rule(&self, written: &Rule) -> Rule {
        let mut rule = written.clone();
        rule.name.text = self.without_subscript(&written.name.text).to_owned();
        self.resolve_alternatives(&mut rule.alternatives);
        rule
    }

    fn resolve_alternatives(&self, alternatives: &mut [Alternative]) {
        for term in alternatives.iter_mut().flat_map(|each| each.terms.iter_mut().chain(&mut each.precs)) {
            self.resolve_term(term);
        }
    }

    fn resolve_term(&self, term: &mut Term) {
        match &mut term.kind {
            TermKind::Name(name) => term.kind = self.classify(name),
            TermKind::Group(alternatives) => self.resolve_alternatives(alternatives),
            TermKind::Repeated(inner, _) => self.resolve_term(inner),
            _ => {}
        }
    }
}
