//! The rules of a grammar as its author wrote them, and how they relate to its productions.

use calc_lr_base::source::Span;
use calc_lr_base::text::quote;
use foldhash::HashSet;
use indexmap::IndexSet;

use crate::analysis::Augmented;
use crate::conflict::ConflictDetails;
use crate::model::grammar::{ProdId, TermId};
use crate::read::Definition;
use crate::syntax::ast::{Alternative, Rule, Term, TermKind, find_attribute};
use crate::syntax::{Document, Writer};

/// How many macros may lie between a wrapper and what it wraps.
const MAX_WRAPPER_DEPTH: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Rules<'a> {
    pub(super) definition: &'a Definition,
    /// Only its productions and its sets are used, so any start symbol will do.
    pub(super) grammar: &'a Augmented,
    pub(super) writer: &'a dyn Writer,
    /// The productions, sorted by where they were written.
    pub(super) by_span: &'a [ProdId],
}

impl<'a> Rules<'a> {
    pub(super) fn document(self) -> Document<'a> {
        self.writer.document()
    }

    pub(super) fn text(self, span: Span) -> &'a str {
        self.document().text(span)
    }

    pub(super) fn alternatives(self) -> impl Iterator<Item = (&'a Rule, &'a Alternative)> {
        let written = |rule: &'a Rule| rule.alternatives.iter().filter(|each| !each.is_implied);
        self.definition.rules.iter().flat_map(move |rule| written(rule).map(move |each| (rule, each)))
    }

    /// The alternative that a production is, or is a part of.
    pub(super) fn alternative_of(self, production: ProdId) -> Option<(&'a Rule, &'a Alternative)> {
        let span = self.grammar.productions[production].span;
        self.alternatives()
            .find(|(_, each)| each.span.start() <= span.start() && span.end() <= each.span.end())
    }

    /// The alternatives that `productions` are parts of, each once.
    pub(super) fn alternatives_among(
        self,
        productions: impl Iterator<Item = ProdId>,
    ) -> impl Iterator<Item = (&'a Rule, &'a Alternative)> {
        // Each search reads all the rules, so productions of one place share one.
        let (mut searched, mut found) = (HashSet::default(), HashSet::default());
        let distinct = productions.filter(move |&id| searched.insert(self.grammar.productions[id].span));
        distinct
            .filter_map(move |id| self.alternative_of(id))
            .filter(move |(_, each)| found.insert(each.span))
    }

    /// The productions that an alternative expands to.
    pub(super) fn productions(self, alternative: &Alternative) -> impl Iterator<Item = ProdId> + use<'a> {
        let span = alternative.span;
        let span_of = move |id: &ProdId| self.grammar.productions[*id].span;
        let later = &self.by_span[self.by_span.partition_point(|id| span_of(id) < span)..];
        later.iter().copied().take_while(move |id| span_of(id) == span)
    }

    /// The productions whose reduction is in question, each once.
    pub(super) fn reduced(self, details: &ConflictDetails) -> Vec<ProdId> {
        let all = details.conflicts.iter().flat_map(|conflict| conflict.items);
        let items = all.filter(|item| item.next(self.grammar).is_none());
        let productions =
            items.map(|item| item.production).filter(|&production| production != self.grammar.accept);
        Vec::from_iter(IndexSet::<_>::from_iter(productions))
    }

    /// A rule can be in several parts: one for each line in BNF, and for each level of precedence.
    pub(super) fn parts(self, name: &str) -> impl Iterator<Item = &'a Rule> {
        self.definition.rules.iter().filter(move |rule| rule.name.text == name)
    }

    pub(super) fn rule(self, name: &str) -> Option<&'a Rule> {
        self.parts(name).next()
    }

    /// In the order of the file.
    pub(super) fn alternatives_of(self, name: &str) -> Vec<&'a Alternative> {
        let mut own: Vec<_> =
            self.parts(name).flat_map(|rule| &rule.alternatives).filter(|each| !each.is_implied).collect();
        own.sort_by_key(|each| each.span);
        own
    }

    pub(super) fn has_levels(self, name: &str) -> bool {
        self.alternatives_of(name).iter().any(|each| find_attribute(&each.attributes, "precedence").is_some())
    }

    /// The name of the rule or macro that a term uses.
    pub(super) fn used_rule(self, term: &Term) -> Option<&'a str> {
        let key = term.name()?;
        let rule = self.definition.rules.iter().find(|rule| rule.has_key(key))?;
        let hides =
            |other: &Rule| other.extent.range().contains(&term.span.start()) && other.has_parameter(key);
        (!self.definition.rules.iter().any(hides)).then_some(rule.name.text.as_str())
    }

    pub(super) fn uses(self, term: &Term, name: &str) -> bool {
        // The first test only spares most terms the search of the second.
        term.name().is_some_and(|key| key.starts_with(name)) && self.used_rule(term) == Some(name)
    }

    /// Every use of a rule.
    pub(super) fn uses_of(self, name: &str) -> impl Iterator<Item = &'a Term> {
        self.alternatives().flat_map(|(_, each)| each.all_terms()).filter(move |term| self.uses(term, name))
    }

    /// A term without the macros that only wrap it, as `Spanned<Expr>` does `Expr`.
    pub(super) fn unwrapped(self, mut term: &'a Term) -> &'a Term {
        while let TermKind::Macro(name, arguments) = &term.kind
            && let Some(inner) =
                self.wrapped_parameter(name, MAX_WRAPPER_DEPTH).and_then(|index| arguments.get(index))
        {
            term = inner;
        }
        term
    }

    /// Which parameter is all that a macro matches.
    fn wrapped_parameter(self, name: &str, depth: usize) -> Option<usize> {
        let rule = self.rule(name)?;
        let [only] = &rule.alternatives[..] else { return None };
        let [mut term] = only.symbols()[..] else { return None };
        while let TermKind::Macro(inner, arguments) = &term.kind {
            term = arguments.get(self.wrapped_parameter(inner, depth.checked_sub(1)?)?)?;
        }
        rule.parameters.iter().position(|parameter| parameter.text == self.text(term.span))
    }

    pub(super) fn unwrapped_symbols(self, alternative: &'a Alternative) -> Vec<&'a Term> {
        alternative.symbols().into_iter().map(|term| self.unwrapped(term)).collect()
    }

    /// The one term of an alternative that is only another rule.
    pub(super) fn unit_term(self, alternative: &'a Alternative) -> Option<&'a Term> {
        let [only] = self.unwrapped_symbols(alternative)[..] else { return None };
        self.used_rule(only).and(Some(only))
    }

    /// The rule that is all of an alternative.
    pub(super) fn unit_rule(self, alternative: &'a Alternative) -> Option<&'a str> {
        self.used_rule(self.unit_term(alternative)?)
    }

    /// The rule that a production ends with.
    pub(super) fn last_rule(self, production: ProdId) -> Option<&'a str> {
        self.used_rule(self.unwrapped_symbols(self.alternative_of(production)?.1).last()?)
    }

    /// A token as the file spells it.
    pub(super) fn spelling(self, term: TermId) -> Option<&'a str> {
        self.grammar.lexicon.mentions.get(term).map(|&span| self.text(span))
    }

    /// `name`, or with a number if something has that name.
    pub(super) fn fresh_name(self, name: &str) -> String {
        let is_taken = |name: &String| {
            self.rule(name).is_some()
                || self.grammar.terminals.iter().any(|terminal| terminal == name)
                || self.writer.is_used_in_code(name)
        };
        let numbered = (2..).map(|number| match name.strip_suffix('>') {
            Some(open) => format!("{open}{number}>"),
            None => format!("{name}{number}"),
        });
        [name.to_owned()].into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
    }

    /// A new rule's name, from an old one and a capitalised word.
    pub(super) fn derived_name(self, name: &str, word: &str) -> String {
        self.fresh_name(&self.writer.derived_name(name, word))
    }

    /// The type of a rule's value, if that is written.
    pub(super) fn type_of(self, name: &str) -> Option<&'a str> {
        Some(self.text(self.rule(name)?.annotation?))
    }

    /// An alternative in a few words, for a title.
    pub(super) fn describe(self, alternative: &Alternative) -> String {
        let words: Vec<&str> = alternative.symbols().into_iter().map(|term| self.text(term.span)).collect();
        quote(&if words.is_empty() { "ε".to_owned() } else { words.join(" ") })
    }
}
