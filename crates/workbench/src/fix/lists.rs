//! Takes out what says a thing twice: a repetition inside a repetition, an option inside one, a second list, or a
//! second copy of an alternative.

use calc_lr_base::source::{Edit, Span};
use calc_lr_base::text::quote;
use indexmap::IndexMap;

use super::written::{Proposal, Written, solid};
use crate::conflict::ConflictDetails;
use crate::model::grammar::{Notation, Symbol};
use crate::syntax::ast::{Alternative, Repeat, Rule, Term, TermKind};

const MOST_ALTERNATIVES: usize = 8;

/// The alternatives that take part, those of the example's items first.
fn involved<'a>(written: Written<'a>, details: &ConflictDetails) -> Vec<(&'a Rule, &'a Alternative)> {
    let items = || {
        details
            .conflicts
            .iter()
            .take(MOST_ALTERNATIVES)
            .flat_map(|conflict| conflict.items)
            .map(|item| item.production)
    };
    let productions = items().take(2).chain(details.needed.iter().copied()).chain(items());
    let homes: IndexMap<Span, _> =
        productions.filter_map(|id| written.home(id)).map(|home| (home.1.span, home)).collect();
    homes.into_values().take(MOST_ALTERNATIVES).collect()
}

pub(super) fn for_nested(written: Written, details: &ConflictDetails) -> Vec<Proposal> {
    let involved = involved(written, details);
    let terms = involved
        .iter()
        .flat_map(|&(rule, each)| each.terms.iter().flat_map(Term::flattened).map(move |term| (rule, term)));
    let all: Vec<Repetition> =
        terms.filter_map(|(rule, term)| Repetition::new(written, rule, term)).collect();
    // An inner one is all of an alternative, or all of another's item.
    let is_inner = |own: &&Repetition| {
        let is_all_of = |alternative: &Alternative| matches!(solid(alternative)[..], [only] if only.span == own.term.span);
        let in_item = |outer: &Repetition| {
            outer.item.span == own.term.span
                || matches!(&outer.item.kind, TermKind::Group(choices) if choices.iter().any(is_all_of))
        };
        involved.iter().any(|home| is_all_of(home.1)) || all.iter().any(in_item)
    };
    let mut proposals = Vec::new();
    for inner in all.iter().filter(is_inner) {
        let holds =
            |outer: &&Repetition| outer.term.span != inner.term.span && outer.repeat != Repeat::Optional;
        proposals.push(inner.dropped());
        for outer in all.iter().filter(holds) {
            if outer.repeat == Repeat::AtLeastOnce && inner.repeat != Repeat::AtLeastOnce {
                let Proposal { title, mut edits } = inner.dropped();
                edits.push(Edit::replace(Span::new(outer.item.span.end(), outer.term.span.end()), "*"));
                proposals.push(Proposal {
                    title: format!("let {} be empty, and {title}", quote(written.text(outer.term.span))),
                    edits,
                });
            }
            proposals.push(outer.dropped());
        }
    }
    let mut seen = Vec::new();
    proposals.retain(|proposal| {
        !seen.contains(&proposal.edits) && {
            seen.push(proposal.edits.clone());
            true
        }
    });
    proposals
        .into_iter()
        .chain(
            involved
                .iter()
                .filter_map(|&(rule, alternative)| needless_alternative(written, rule, alternative)),
        )
        .chain(involved.iter().filter_map(|&(list, base)| emptiness_moved(written, list, base)))
        .collect()
}

struct Repetition<'a> {
    written: Written<'a>,
    rule: &'a Rule,
    term: &'a Term,
    item: &'a Term,
    repeat: Repeat,
}

impl<'a> Repetition<'a> {
    fn new(written: Written<'a>, rule: &'a Rule, term: &'a Term) -> Option<Self> {
        let TermKind::Repeated(item, repeat) = &term.kind else { return None };
        Some(Self { written, rule, term, item, repeat: *repeat })
    }

    fn dropped(&self) -> Proposal {
        let (written, span) = (self.written, self.term.span);
        let edits = match self.item.span == span {
            true => vec![
                Edit::replace(Span::new(span.start(), span.start() + 1), "("),
                Edit::replace(Span::new(span.end() - 1, span.end()), ")"),
            ],
            false => vec![Edit::remove(Span::new(self.item.span.end(), span.end()))],
        };
        let (what, value) = if self.repeat == Repeat::Optional {
            ("option", "an `Option`")
        } else {
            ("repetition", "a `Vec`")
        };
        let mut title = format!("drop the {what} in {}", quote(written.text(span)));
        if written.notation() == Notation::Lalrpop {
            title += &format!(
                "; the action of {} now gets one value where it got {value}",
                quote(&self.rule.name.text)
            );
        }
        Proposal { title, edits }
    }
}

/// BNF writes an option as an empty alternative, and a repetition as a recursive one.
fn needless_alternative(written: Written, rule: &Rule, alternative: &Alternative) -> Option<Proposal> {
    let production = written.productions(alternative).next()?;
    let (body, own) = (written.grammar.body(production), Symbol::Nonterm(written.grammar.head(production)));
    let what = match body {
        [] if alternative.terms.is_empty() => "empty alternative",
        [first, second] if [first, second].contains(&&own) => "repetition",
        _ => return None,
    };
    let title = format!("drop the {what} of {}, which the other list makes needless", quote(&rule.name.text));
    (alternative.action.is_none() && written.can_restructure())
        .then(|| Proposal { title, edits: vec![written.removal(rule, alternative)] })
}

/// In BNF, a list that begins with one item that may be empty can begin empty itself.
fn emptiness_moved(written: Written, list: &Rule, base: &Alternative) -> Option<Proposal> {
    let item = written.link(base).and_then(|link| written.used_rule(link))?;
    let (rule, empty) =
        written.alternatives().find(|(rule, each)| rule.name.text == item && each.terms.is_empty())?;
    let is_plain =
        [base, empty].iter().all(|each| each.action.is_none()) && written.notation() != Notation::Lalrpop;
    (is_plain && written.can_restructure()).then(|| Proposal {
        title: format!("let {} be empty instead of {}", quote(&list.name.text), quote(item)),
        edits: vec![Edit::replace(written.body(base), written.empty()), written.removal(rule, empty)],
    })
}

pub(super) fn for_adjacent(written: Written, details: &ConflictDetails) -> Vec<Proposal> {
    let propose = |(_, alternative): (&Rule, &Alternative)| {
        let terms = solid(alternative);
        let [first, second] =
            terms.windows(2).find(|pair| written.text(pair[0].span) == written.text(pair[1].span))?
        else {
            return None;
        };
        let title = format!("keep one of the two {}", quote(written.text(first.span)));
        let edits = vec![Edit::remove(Span::new(first.extent.end(), second.extent.end()))];
        (alternative.action.is_none()
            && alternative.blocks.is_empty()
            && written.notation() != Notation::Lalrpop)
            .then_some(Proposal { title, edits })
    };
    involved(written, details).into_iter().filter_map(propose).collect()
}

/// Only if the two are the same in all but white space, so that nothing is chosen for the author.
pub(super) fn for_duplicate(written: Written, details: &ConflictDetails) -> Option<Proposal> {
    let mut homes = details.conflicts.first()?.items.map(|item| written.home(item.production));
    homes.sort_by_key(|home| home.map(|home| home.1.span));
    let ((_, first), (rule, second)) = (homes[0]?, homes[1]?);
    let words = |alternative| written.text(written.body(alternative)).split_whitespace();
    let line = written.source.position(first.span.start()).line;
    let title = format!("remove the second copy, and keep that in line {line}");
    (written.can_restructure() && words(first).eq(words(second)))
        .then(|| Proposal { title, edits: vec![written.removal(rule, second)] })
}

/// An alternative that is another with an optional part left out, and has the same action or none.
pub(super) fn for_subsumed(written: Written, details: &ConflictDetails) -> Vec<Proposal> {
    let words = |alternative: &Alternative| {
        Vec::from_iter(
            solid(alternative).into_iter().map(|term| written.text(term.extent).trim_end_matches('?')),
        )
    };
    let action = |alternative: &Alternative| {
        alternative.action.map(|span| Vec::from_iter(written.text(span).split_whitespace()))
    };
    let propose = |(rule, short): (&Rule, &Alternative)| {
        let is_wider = |long: &&Alternative| {
            let mut rest = words(long).into_iter();
            // A Yacc action counts its symbols, so the same text would mean something else.
            let is_same_action = action(long) == action(short)
                && !short.action.is_some_and(|span| written.text(span).contains(['$', '@']));
            long.span != short.span
                && is_same_action
                && words(short).into_iter().all(|word| rest.any(|other| other == word))
        };
        let long = written
            .alternatives_of(&rule.name.text)
            .into_iter()
            .find(is_wider)
            .filter(|_| written.can_restructure())?;
        let line = written.source.position(long.span.start()).line;
        let title = format!(
            "remove {}, since the alternative in line {line} takes all that it does",
            written.describe(short)
        );
        Some(Proposal { title, edits: vec![written.removal(rule, short)] })
    };
    involved(written, details).into_iter().filter_map(propose).collect()
}
