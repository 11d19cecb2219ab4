//! Takes out what says a thing twice: a repetition inside a repetition, an option inside one, a second list, or a
//! second copy of an alternative.

use calc_lr_base::source::{Edit, Span};
use calc_lr_base::text::quote;

use super::rules::Rules;
use crate::conflict::ConflictDetails;
use crate::model::grammar::Symbol;
use crate::syntax::CodeKind;
use crate::syntax::ast::{Alternative, Repeat, Rule, Term, TermKind};
use calc_lr_base::diagnostic::Proposal;

const MAX_ALTERNATIVES: usize = 8;

/// The alternatives that take part, those of the example's items first.
fn involved<'a>(rules: Rules<'a>, details: &ConflictDetails) -> Vec<(&'a Rule, &'a Alternative)> {
    let conflicts = details.conflicts.iter().take(MAX_ALTERNATIVES);
    let in_items = conflicts.flat_map(|conflict| conflict.items).map(|item| item.production);
    let productions = in_items.clone().take(2).chain(details.needed.iter().copied()).chain(in_items);
    rules.alternatives_among(productions).take(MAX_ALTERNATIVES).collect()
}

pub(super) fn for_nested(rules: Rules, details: &ConflictDetails) -> Vec<Proposal> {
    let involved = involved(rules, details);
    let terms = involved.iter().flat_map(|&(rule, each)| each.all_terms().map(move |term| (rule, term)));
    let all: Vec<Repetition> = terms.filter_map(|(rule, term)| Repetition::new(rules, rule, term)).collect();
    // An inner one is all of an alternative, or all of another's item.
    let is_inner = |own: &&Repetition| {
        let is_all_of = |alternative: &Alternative| matches!(alternative.symbols()[..], [only] if only.span == own.term.span);
        let in_item = |outer: &Repetition| {
            outer.item.span == own.term.span
                || matches!(&outer.item.kind, TermKind::Group(group) if group.iter().any(is_all_of))
        };
        involved.iter().any(|(_, each)| is_all_of(each)) || all.iter().any(in_item)
    };
    let mut candidates = Vec::new();
    for inner in all.iter().filter(is_inner) {
        candidates.push(inner.dropped());
        for outer in
            all.iter().filter(|outer| outer.term.span != inner.term.span && outer.repeat != Repeat::Optional)
        {
            if outer.repeat == Repeat::AtLeastOnce && inner.repeat != Repeat::AtLeastOnce {
                let (title, mut edits) = inner.dropped();
                edits.push(Edit::replace(outer.sign(), "*"));
                candidates.push((
                    format!("let {} be empty, and {title}", quote(rules.text(outer.term.span))),
                    edits,
                ));
            }
            candidates.push(outer.dropped());
        }
    }
    let mut proposals: Vec<Proposal> = Vec::new();
    for proposal in candidates.into_iter().filter_map(|(title, edits)| Proposal::new(title, edits)) {
        if proposals.iter().all(|earlier| earlier.patch != proposal.patch) {
            proposals.push(proposal);
        }
    }
    proposals.extend(involved.iter().filter_map(|&(rule, each)| needless_alternative(rules, rule, each)));
    proposals.extend(involved.iter().filter_map(|&(list, base)| emptiness_moved(rules, list, base)));
    proposals
}

struct Repetition<'a> {
    rules: Rules<'a>,
    rule: &'a Rule,
    term: &'a Term,
    item: &'a Term,
    repeat: Repeat,
}

impl<'a> Repetition<'a> {
    fn new(rules: Rules<'a>, rule: &'a Rule, term: &'a Term) -> Option<Self> {
        let TermKind::Repeated(item, repeat) = &term.kind else { return None };
        Some(Self { rules, rule, term, item, repeat: *repeat })
    }

    /// Its `*`, `+` or `?`. For `[ … ]` this is empty.
    fn sign(&self) -> Span {
        Span::new(self.item.span.end(), self.term.span.end())
    }

    /// The title and the edits that leave only its item.
    fn dropped(&self) -> (String, Vec<Edit>) {
        let (rules, span) = (self.rules, self.term.span);
        let edits = match rules.document().tokens(span) {
            [open, .., close] if self.item.span == span => {
                vec![Edit::replace(open.span, "("), Edit::replace(close.span, ")")]
            }
            _ => vec![Edit::remove(self.sign())],
        };
        let (what, value) = if self.repeat == Repeat::Optional {
            ("option", "an `Option`")
        } else {
            ("repetition", "a `Vec`")
        };
        let mut title = format!("drop the {what} in {}", quote(rules.text(span)));
        if rules.writer.has_typed_values() {
            title += &format!(
                "; the action of {} now gets one value where it got {value}",
                quote(&self.rule.name.text)
            );
        }
        (title, edits)
    }
}

/// BNF writes an option as an empty alternative, and a repetition as a recursive one.
fn needless_alternative(rules: Rules, rule: &Rule, alternative: &Alternative) -> Option<Proposal> {
    let production = rules.productions(alternative).next()?;
    let (body, own) = (rules.grammar.body(production), Symbol::Nonterm(rules.grammar.head(production)));
    let what = match body {
        [] if alternative.terms.is_empty() => "empty alternative",
        [first, second] if [first, second].contains(&&own) => "repetition",
        _ => return None,
    };
    let title = format!("drop the {what} of {}, which the other list makes needless", quote(&rule.name.text));
    if alternative.action.is_some() {
        return None;
    }
    Proposal::new(title, [rules.writer.remove_alternative(rule, alternative)?])
}

/// In BNF, a list that begins with one item that may be empty can begin empty itself.
fn emptiness_moved(rules: Rules, list: &Rule, base: &Alternative) -> Option<Proposal> {
    let item = rules.unit_rule(base)?;
    let (rule, empty) =
        rules.alternatives().find(|(rule, each)| rule.name.text == item && each.terms.is_empty())?;
    if base.action.is_some() || empty.action.is_some() || rules.writer.has_typed_values() {
        return None;
    }
    let emptied = Edit::replace(rules.document().body(base), rules.writer.empty_alternative());
    let title = format!("let {} be empty instead of {}", quote(&list.name.text), quote(item));
    Proposal::new(title, [emptied, rules.writer.remove_alternative(rule, empty)?])
}

pub(super) fn for_adjacent(rules: Rules, details: &ConflictDetails) -> Vec<Proposal> {
    let propose = |(_, alternative): (&Rule, &Alternative)| {
        if alternative.action.is_some() || !alternative.blocks.is_empty() || rules.writer.has_typed_values() {
            return None;
        }
        let terms = alternative.symbols();
        let twins = terms.windows(2).find(|pair| rules.text(pair[0].span) == rules.text(pair[1].span))?;
        let title = format!("keep one of the two {}", quote(rules.text(twins[0].span)));
        Proposal::new(title, [Edit::remove(Span::new(twins[0].extent.end(), twins[1].extent.end()))])
    };
    involved(rules, details).into_iter().filter_map(propose).collect()
}

/// Only if the two are the same in all but white space, so that nothing is chosen for the author.
pub(super) fn for_duplicate(rules: Rules, details: &ConflictDetails) -> Option<Proposal> {
    let [one, other] = details.conflicts.first()?.items.map(|item| rules.alternative_of(item.production));
    let mut both = [one?, other?];
    both.sort_by_key(|(_, alternative)| alternative.span);
    let [(_, first), (rule, second)] = both;
    let document = rules.document();
    if !document.words(document.body(first)).eq(document.words(document.body(second))) {
        return None;
    }
    let line = document.source.position(first.span.start()).line;
    Proposal::new(
        format!("remove the second copy, and keep that in line {line}"),
        [rules.writer.remove_alternative(rule, second)?],
    )
}

/// An alternative that is another with an optional part left out, and has the same action or none.
pub(super) fn for_subsumed(rules: Rules, details: &ConflictDetails) -> Vec<Proposal> {
    let document = rules.document();
    let without_option = |term: &Term| match &term.kind {
        TermKind::Repeated(item, Repeat::Optional) if term.binding.is_none() => rules.text(item.span),
        _ => rules.text(term.extent),
    };
    let action =
        |alternative: &Alternative| alternative.action.map(|span| Vec::from_iter(document.words(span)));
    let propose = |(rule, short): (&Rule, &Alternative)| {
        // A Yacc action counts its symbols, so the same text would mean something else.
        if short.action.is_some_and(|span| document.code(span, CodeKind::Sigil).next().is_some()) {
            return None;
        }
        let is_wider = |long: &&Alternative| {
            let mut rest = long.symbols().into_iter().map(without_option);
            long.span != short.span
                && action(long) == action(short)
                && short.symbols().into_iter().map(without_option).all(|word| rest.any(|other| other == word))
        };
        let long = rules.alternatives_of(&rule.name.text).into_iter().find(is_wider)?;
        let line = document.source.position(long.span.start()).line;
        let title = format!(
            "remove {}, since the alternative in line {line} takes all that it does",
            rules.describe(short)
        );
        Proposal::new(title, [rules.writer.remove_alternative(rule, short)?])
    };
    involved(rules, details).into_iter().filter_map(propose).collect()
}
