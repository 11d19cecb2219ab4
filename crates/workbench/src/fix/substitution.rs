//! Writes rules out in the text of the alternatives that use them, and removes them.

use calc_lr_base::source::{Edit, Span};
use indexmap::IndexSet;

use super::rules::Rules;
use crate::syntax::ast::{Alternative, Term};

/// How many alternatives one alternative may become.
const MAX_COPIES: usize = 12;

pub(super) fn write_out(rules: Rules, names: &IndexSet<String>) -> Option<Vec<Edit>> {
    let (writer, document) = (rules.writer, rules.document());
    if !writer.can_restructure() || writer.has_action_that_looks_back() {
        return None;
    }
    let mut edits = writer.undeclare_rules(&|name| names.contains(name))?;
    let mut substitution = Substitution { rules, names, open: Vec::new() };
    for (rule, alternative) in rules.alternatives() {
        if !names.contains(&rule.name.text)
            && alternative.all_terms().any(|term| substitution.rule_of(term).is_some())
        {
            let copies = substitution.copies(alternative)?;
            edits.push(writer.replace_alternative(alternative, &substitution.texts(copies)));
        }
    }
    for rule in names.iter().flat_map(|name| rules.parts(name)) {
        let extent = rule.name.span.to(rule.alternatives.last()?.extent);
        // Its comments stay where it stood.
        let comments: String =
            document.comments(extent).map(|comment| format!("{}\n", rules.text(comment))).collect();
        let removal = writer.remove_item(extent);
        edits.push(if comments.is_empty() { removal } else { Edit::replace(removal.span(), comments) });
    }
    Some(edits)
}

/// One of the texts that an alternative becomes.
struct Expansion {
    text: String,
    symbols: usize,
}

/// An expansion in the making.
#[derive(Clone, Default)]
struct Partial {
    edits: Vec<Edit>,
    /// How many symbols each term so far became.
    lengths: Vec<usize>,
}

struct Substitution<'a> {
    rules: Rules<'a>,
    names: &'a IndexSet<String>,
    /// The rules that are being written out. A rule can hold itself inside a repetition.
    open: Vec<&'a str>,
}

impl<'a> Substitution<'a> {
    /// The rule to be written out that a term uses.
    fn rule_of(&self, term: &Term) -> Option<&'a str> {
        self.names.iter().map(String::as_str).find(|rule| self.rules.uses(term, rule))
    }

    fn texts(&self, expansions: Vec<Expansion>) -> Vec<String> {
        let empty = self.rules.writer.empty_alternative();
        expansions
            .into_iter()
            .map(|each| if each.text.is_empty() { empty.to_owned() } else { each.text })
            .collect()
    }

    /// All that a rule can be. Actions cannot be merged, so it may have none.
    fn expansions(&mut self, rule: &'a str) -> Option<Vec<Expansion>> {
        if self.open.contains(&rule) {
            return None;
        }
        self.open.push(rule);
        let mut all = Vec::new();
        for alternative in self.rules.alternatives_of(rule) {
            if alternative.action.is_some() || !alternative.precs.is_empty() {
                return None;
            } else if alternative.terms.is_empty() {
                all.push(Expansion { text: String::new(), symbols: 0 });
            } else {
                all.extend(self.copies(alternative)?);
            }
        }
        self.open.pop();
        Some(all)
    }

    /// An alternative, once for each combination of what its terms can be.
    fn copies(&mut self, alternative: &Alternative) -> Option<Vec<Expansion>> {
        let mut partials = vec![Partial::default()];
        for term in &alternative.terms {
            let options = self.options(term, alternative)?;
            if partials.len() * options.len() > MAX_COPIES {
                return None;
            }
            let extended = |partial: &Partial, (edits, length): &(Vec<Edit>, usize)| Partial {
                edits: [&partial.edits[..], edits].concat(),
                lengths: [&partial.lengths[..], &[*length]].concat(),
            };
            partials = partials
                .iter()
                .flat_map(|partial| options.iter().map(move |option| extended(partial, option)))
                .collect();
        }
        let document = self.rules.document();
        let finish = |Partial { mut edits, lengths }| {
            edits.extend(self.rules.writer.renumber_references(alternative, &lengths)?);
            let text = document.edited(document.body(alternative), edits)?.trim().to_owned();
            Some(Expansion { text, symbols: lengths.iter().sum() })
        };
        partials.into_iter().map(finish).collect()
    }

    /// The ways to write one term, each as its edits and its number of symbols.
    fn options(&mut self, term: &Term, alternative: &Alternative) -> Option<Vec<(Vec<Edit>, usize)>> {
        let Some(rule) = self.rule_of(term) else { return Some(vec![(self.uses_as_groups(term)?, 1)]) };
        // An action may know the symbol by its label.
        if term.label().is_some() {
            return None;
        }
        let next = Span::new(term.span.end(), term.span.end() + 1);
        let has_space_after = next.end() <= alternative.extent.end() && self.rules.text(next) == " ";
        let option = |Expansion { text, symbols }| {
            let replaced = if text.is_empty() && has_space_after { term.span.to(next) } else { term.span };
            (vec![Edit::replace(replaced, text)], symbols)
        };
        Some(self.expansions(rule)?.into_iter().map(option).collect())
    }

    /// Inside EBNF's brackets and repetitions, a rule becomes a group.
    fn uses_as_groups(&mut self, term: &Term) -> Option<Vec<Edit>> {
        let mut edits = Vec::new();
        for inner in term.flattened() {
            let Some(rule) = self.rule_of(inner) else { continue };
            let expansions = self.expansions(rule)?;
            edits.push(Edit::replace(inner.span, format!("({})", self.texts(expansions).join(" | "))));
        }
        Some(edits)
    }
}
