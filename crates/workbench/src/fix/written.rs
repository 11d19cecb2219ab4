//! A grammar as its author wrote it, with what every kind of edit needs to know of the text.

use calc_lr_base::source::{Edit, Patch, Source, Span};
use calc_lr_base::text::quote;

use crate::analysis::Augmented;
use crate::conflict::ConflictDetails;
use crate::model::grammar::{Notation, ProdId, TermId};
use crate::read::Definition;
use crate::syntax::ast::{Alternative, Rule, Term, TermKind, find_attribute};
use crate::syntax::rust_code::{is_word_character, string_end};

/// How many macros may lie between a wrapper and what it wraps.
const DEEPEST_WRAPPER: usize = 3;

/// Edits that might mend a conflict. The title says all that they choose for the author.
pub(super) struct Proposal {
    pub(super) title: String,
    pub(super) edits: Vec<Edit>,
}

#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub(super) definition: &'a Definition,
    /// For its sets, from any start symbol.
    pub(super) grammar: &'a Augmented,
    pub(super) source: &'a Source,
    /// The productions, sorted by where they were written.
    pub(super) by_span: &'a [ProdId],
}

impl<'a> Written<'a> {
    pub(super) fn notation(self) -> Notation {
        self.grammar.notation
    }

    /// Whether alternatives can be moved and removed. The loose reading does not keep the signs between them,
    /// and attribute rules name the symbols of their alternative.
    pub(super) fn can_restructure(self) -> bool {
        !self.definition.is_loose() && self.notation() != Notation::Attributed
    }

    pub(super) fn text(self, span: Span) -> &'a str {
        self.source.slice(span)
    }

    /// Whether only indentation stands before `at` on its line.
    pub(super) fn starts_line(self, at: usize) -> bool {
        self.source.line_around(at).start() + self.source.indentation(at).len() == at
    }

    pub(super) fn alternatives(self) -> impl Iterator<Item = (&'a Rule, &'a Alternative)> {
        let all = self
            .definition
            .rules
            .iter()
            .flat_map(|rule| rule.alternatives.iter().map(move |each| (rule, each)));
        all.filter(|entry| !entry.1.is_implied)
    }

    /// The alternative that a production is, or is a part of.
    pub(super) fn home(self, production: ProdId) -> Option<(&'a Rule, &'a Alternative)> {
        let span = self.grammar.productions[production].span;
        self.alternatives()
            .find(|(_, each)| each.span.start() <= span.start() && span.end() <= each.span.end())
    }

    /// The productions that an alternative expands to.
    pub(super) fn productions(self, alternative: &Alternative) -> impl Iterator<Item = ProdId> + use<'a> {
        let span = alternative.span;
        let span_of = move |id: &ProdId| self.grammar.productions[*id].span;
        let later = &self.by_span[self.by_span.partition_point(|id| span_of(id) < span)..];
        later.iter().copied().take_while(move |id| span_of(id) == span)
    }

    /// Those whose reduction is in question, each once.
    pub(super) fn reduced(self, details: &ConflictDetails) -> Vec<ProdId> {
        let items = details
            .conflicts
            .iter()
            .flat_map(|conflict| conflict.items)
            .filter(|item| item.next(self.grammar).is_none());
        let productions =
            items.map(|item| item.production).filter(|&production| production != self.grammar.accept);
        Vec::from_iter(indexmap::IndexSet::<_>::from_iter(productions))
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
        let name = match &term.kind {
            TermKind::Name(name) => name
                .rsplit_once('@')
                .filter(|_| self.notation() == Notation::Lalrpop)
                .map_or(&name[..], |level| level.0),
            TermKind::Macro(name, _) => name,
            _ => return None,
        };
        let hides = |rule: &Rule| {
            rule.extent.range().contains(&term.span.start())
                && rule.parameters.iter().any(|own| own.text == name)
        };
        self.rule(name)
            .map(|rule| rule.name.text.as_str())
            .filter(|_| !self.definition.rules.iter().any(hides))
    }

    pub(super) fn uses(self, term: &Term, name: &str) -> bool {
        matches!(&term.kind, TermKind::Name(own) | TermKind::Macro(own, _) if own.starts_with(name))
            && self.used_rule(term) == Some(name)
    }

    /// Every use of a rule, with the rule that it is in.
    pub(super) fn uses_of(self, name: &str) -> impl Iterator<Item = (&'a Rule, &'a Term)> {
        let terms = self.alternatives().flat_map(|(rule, each)| {
            each.terms.iter().flat_map(Term::flattened).map(move |term| (rule, term))
        });
        terms.filter(move |entry| self.uses(entry.1, name))
    }

    /// A term without the macros that only wrap it, as `Spanned<Expr>` does `Expr`.
    pub(super) fn core(self, mut term: &'a Term) -> &'a Term {
        while let TermKind::Macro(name, arguments) = &term.kind
            && let Some(inner) =
                self.wrapped_parameter(name, DEEPEST_WRAPPER).and_then(|index| arguments.get(index))
        {
            term = inner;
        }
        term
    }

    /// Which parameter is all that a macro matches.
    fn wrapped_parameter(self, name: &str, depth: usize) -> Option<usize> {
        let rule = self.rule(name)?;
        let [only] = &rule.alternatives[..] else { return None };
        let [mut term] = solid(only)[..] else { return None };
        while let TermKind::Macro(inner, arguments) = &term.kind {
            term = arguments.get(self.wrapped_parameter(inner, depth.checked_sub(1)?)?)?;
        }
        rule.parameters.iter().position(|parameter| parameter.text == self.text(term.span))
    }

    /// The cores of the terms that can match text.
    pub(super) fn cores(self, alternative: &'a Alternative) -> Vec<&'a Term> {
        solid(alternative).into_iter().map(|term| self.core(term)).collect()
    }

    /// The one term of an alternative that is only another rule.
    pub(super) fn link(self, alternative: &'a Alternative) -> Option<&'a Term> {
        if let [only] = self.cores(alternative)[..] { self.used_rule(only).map(|_| only) } else { None }
    }

    /// The rule that a production ends with.
    pub(super) fn last_rule(self, production: ProdId) -> Option<&'a str> {
        self.used_rule(self.cores(self.home(production)?.1).last()?)
    }

    /// The end of the `[name]` that Bison allows after the symbol that ends at `end`, or else `end`.
    pub(super) fn named_end(self, end: usize) -> usize {
        let (text, is_yacc) = (self.source.text(), self.notation() == Notation::Yacc);
        let named = text[end..].trim_start().strip_prefix('[').and_then(|name| name.split_once(']'));
        named.filter(|_| is_yacc).map_or(end, |(_, after)| text.len() - after.len())
    }

    /// A token as the file spells it.
    pub(super) fn spelling(self, term: TermId) -> Option<&'a str> {
        self.grammar.lexicon.mentions.get(term).map(|&span| self.text(span))
    }

    /// `name`, or with a number if something has that name.
    pub(super) fn fresh(self, name: &str) -> String {
        let is_taken = |name: &String| {
            self.rule(name).is_some() || self.grammar.terminals.iter().any(|terminal| terminal == name)
                // A token's name is also a constant of the C code.
                || self.notation() == Notation::Yacc && self.source.text().split(|sign| !is_word_character(sign)).any(|word| word == name)
        };
        let numbered = (2..).map(|number| {
            name.strip_suffix('>').map_or(format!("{name}{number}"), |open| format!("{open}{number}>"))
        });
        [name.to_owned()].into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
    }

    /// A new rule's name, from an old one and a capitalised word, in the style of the notation.
    pub(super) fn derived_name(self, name: &str, word: &str) -> String {
        self.fresh(&match name.strip_suffix('>') {
            Some(open) => format!("{open}-{}>", word.to_lowercase()),
            None if self.notation() == Notation::Lalrpop
                || name.len() > 1 && name.starts_with(char::is_uppercase) =>
            {
                format!("{name}{word}")
            }
            None => format!("{name}_{}", word.to_lowercase()),
        })
    }

    /// `: Type`, or nothing.
    pub(super) fn annotation(self, rule: &Rule) -> String {
        rule.annotation.map_or(String::new(), |span| format!(": {}", self.text(span)))
    }

    /// The text of `span`, with edits that lie inside it.
    pub(super) fn edited(self, span: Span, edits: Vec<Edit>) -> Option<String> {
        let shifted = |edit: Edit| {
            let [start, end] = [edit.span().start(), edit.span().end()]
                .map(|at| at.checked_sub(span.start()).filter(|_| at <= span.end()));
            Some(Edit::replace(Span::new(start?, end?), edit.text()))
        };
        Some(Patch::new(edits.into_iter().map(shifted).collect::<Option<_>>()?)?.apply(self.text(span)))
    }

    /// Where an alternative's own text is, without the sign that opens it.
    pub(super) fn body(self, alternative: &Alternative) -> Span {
        let text = self.text(alternative.extent);
        let rest = match self.notation() {
            Notation::Lalrpop => text,
            _ if text.starts_with(['|', ':']) && !text.starts_with("::=") => &text[1..],
            _ => text.trim_start_matches(|sign: char| !sign.is_whitespace()),
        };
        let start = alternative.extent.end() - rest.trim_start().len();
        Span::new(start, start + rest.trim().len())
    }

    /// Takes one alternative out of a rule that has others.
    pub(super) fn removal(self, rule: &Rule, alternative: &Alternative) -> Edit {
        let extent = alternative.extent;
        if self.notation() == Notation::Lalrpop {
            let comma = usize::from(self.source.text()[extent.end()..].starts_with(','));
            return self.source.removal(Span::new(extent.start(), extent.end() + comma));
        }
        let all = self.alternatives_of(&rule.name.text);
        let next = all
            .iter()
            .find(|next| next.span > alternative.span)
            .filter(|next| self.text(next.extent).starts_with('|'));
        match next {
            _ if self.text(extent).starts_with('|') => self.source.removal(extent),
            Some(next) => {
                let span = Span::new(self.body(alternative).start(), self.body(next).start());
                Edit::replace(
                    span,
                    if self.source.text()[..span.start()].ends_with(char::is_whitespace) { "" } else { " " },
                )
            }
            None => self.rule_removal(rule.name.span.to(extent)),
        }
    }

    /// Removes a rule, and in Yacc the `;` after it.
    pub(super) fn rule_removal(self, extent: Span) -> Edit {
        let rest = &self.source.text()[extent.end()..];
        let after =
            rest.trim_start().strip_prefix(';').filter(|_| self.notation() == Notation::Yacc).unwrap_or(rest);
        self.source.removal(Span::new(extent.start(), self.source.text().len() - after.len()))
    }

    /// How the notation writes an empty alternative.
    pub(super) fn empty(self) -> &'static str {
        if self.notation() == Notation::Yacc { "/* empty */" } else { "ε" }
    }

    /// The comments in some text of the file, each with its offset there. `/* empty */` does not count.
    pub(super) fn comments(self, text: &str) -> Vec<(usize, &str)> {
        let is_bnf = !matches!(self.notation(), Notation::Lalrpop | Notation::Yacc);
        let (mut comments, mut at) = (Vec::new(), 0);
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            let end_of = |closer: &str, from: usize| {
                rest[from..].find(closer).map(|length| from + length + closer.len())
            };
            let (is_comment, length) = match first {
                '#' if is_bnf => (true, end_of("\n", 1)),
                '/' if !is_bnf && rest.starts_with("//") => (true, end_of("\n", 2)),
                '/' if !is_bnf && rest.starts_with("/*") => (true, end_of("*/", 2)),
                '\'' if rest.get(2..3) == Some("'") => (false, Some(3)),
                '"' => (false, string_end(rest, 0).ok()),
                _ => (false, Some(first.len_utf8())),
            };
            let length = length.unwrap_or(rest.len());
            let found = rest[..length].trim_end();
            comments.extend((is_comment && !found.eq_ignore_ascii_case(self.empty())).then_some((at, found)));
            at += length;
        }
        comments
    }

    /// An alternative in a few words, for a title.
    pub(super) fn describe(self, alternative: &Alternative) -> String {
        let words: Vec<&str> = solid(alternative).into_iter().map(|term| self.text(term.span)).collect();
        quote(&if words.is_empty() { "ε".to_owned() } else { words.join(" ") })
    }
}

/// The terms that can match text.
pub(super) fn solid(alternative: &Alternative) -> Vec<&Term> {
    alternative.terms.iter().filter(|term| !matches!(term.kind, TermKind::Position(_))).collect()
}
