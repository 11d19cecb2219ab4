//! A new operator among tiers: it stays in its rule, and takes the operands that an operator of that tier should.

use calc_lr_base::source::Edit;
use calc_lr_base::text::quote;
use indexmap::IndexMap;

use super::operators::{Fixity, Operator, side_word};
use super::written::{Proposal, Written};
use crate::conflict::ConflictDetails;
use crate::model::precedence::Associativity;
use crate::syntax::ast::{Alternative, Rule, Term};

/// How many tiers are looked through.
const MOST_TIERS: usize = 40;
const MOST_LINKS: usize = 3;

pub(super) fn proposals(written: Written, details: &ConflictDetails) -> Vec<Proposal> {
    only_misfit(written, details).map(|misfit| misfit.proposals()).unwrap_or_default()
}

/// Only where the rule is a tier already, so that splitting it would undo its author's work.
pub(super) fn in_a_tier(written: Written, details: &ConflictDetails) -> Vec<Proposal> {
    only_misfit(written, details)
        .filter(Misfit::is_in_a_tier)
        .map(|misfit| misfit.proposals())
        .unwrap_or_default()
}

fn only_misfit<'a>(written: Written<'a>, details: &ConflictDetails) -> Option<Misfit<'a>> {
    let productions = details
        .conflicts
        .iter()
        .flat_map(|conflict| conflict.items)
        .map(|item| item.production)
        .chain(details.needed.iter().copied());
    let mut seen = foldhash::HashSet::default();
    let homes = productions
        .filter(|&id| seen.insert(written.grammar.productions[id].span))
        .filter_map(|id| written.home(id));
    let homes: IndexMap<_, _> = homes.map(|home| (home.1.span, home)).collect();
    let mut misfits =
        homes.into_values().filter_map(|(rule, alternative)| Misfit::new(written, rule, alternative));
    misfits.next().filter(|_| misfits.next().is_none())
}

/// An alternative whose operands are wider than its tier allows.
struct Misfit<'a> {
    written: Written<'a>,
    rule: &'a Rule,
    alternative: &'a Alternative,
    /// Those that are the rule itself or a looser tier.
    operands: [Option<&'a Term>; 2],
    /// The rules that it can be alone. One of them is the next tier.
    links: Vec<&'a Term>,
}

impl<'a> Misfit<'a> {
    fn new(written: Written<'a>, rule: &'a Rule, alternative: &'a Alternative) -> Option<Self> {
        let (name, terms) = (rule.name.text.as_str(), written.cores(alternative));
        let is_wide =
            |term: &&Term| written.used_rule(term).is_some_and(|used| leads_to(written, used, name));
        let operands = [terms.first(), terms.last()].map(|term| term.copied().filter(is_wide));
        let is_looser = operands.iter().flatten().any(|term| !written.uses(term, name));
        let links: Vec<_> = written
            .alternatives_of(name)
            .into_iter()
            .filter_map(|each| written.link(each))
            .take(MOST_LINKS)
            .collect();
        let is_misfit = terms.len() > 1
            && !links.is_empty()
            && (is_looser || operands.iter().all(Option::is_some))
            && !written.has_levels(name);
        is_misfit.then_some(Self { written, rule, alternative, operands, links })
    }

    /// Whether another operator of the rule has the rule itself on one side, and the next tier on the other.
    fn is_in_a_tier(&self) -> bool {
        let (written, name) = (self.written, self.rule.name.text.as_str());
        let is_tighter =
            |term: &Term| self.links.iter().any(|link| written.text(link.span) == written.text(term.span));
        written.alternatives_of(name).into_iter().any(|each| match written.cores(each)[..] {
            [first, _, .., last] => {
                written.uses(first, name) && is_tighter(last) || is_tighter(first) && written.uses(last, name)
            }
            _ => false,
        })
    }

    fn proposals(&self) -> Vec<Proposal> {
        let (written, rule) = (self.written, self.rule);
        let parameters: Vec<&str> = rule.parameters.iter().map(|parameter| parameter.text.as_str()).collect();
        let own = if parameters.is_empty() {
            rule.name.text.clone()
        } else {
            format!("{}<{}>", rule.name.text, parameters.join(", "))
        };
        let productions: Vec<_> = written.productions(self.alternative).collect();
        let fixity = Fixity::of(self.operands[0].is_some(), self.operands[1].is_some());
        let Some(operator) = fixity.and_then(|fixity| Operator::new(written.grammar, &productions, fixity))
        else {
            return Vec::new();
        };
        let sides = |link: &&'a Term| {
            let tighter = written.text(link.span);
            [
                ([own.as_str(), tighter], Some(Associativity::Left)),
                ([tighter, own.as_str()], Some(Associativity::Right)),
            ]
        };
        let mut choices = match operator.fixity {
            Fixity::Infix => self.links.iter().flat_map(sides).collect(),
            _ => vec![([own.as_str(); 2], None)],
        };
        choices.sort_by_key(|choice| choice.1 != Some(operator.tier.side));
        choices.into_iter().map(|(names, side)| self.proposal(names, side)).collect()
    }

    fn proposal(&self, names: [&str; 2], side: Option<Associativity>) -> Proposal {
        let written = self.written;
        // Where tiers are macros, an operand keeps the arguments that its author gave it.
        let with_arguments =
            |term: &Term, name: &str| match (name.split_once('<'), written.text(term.span).split_once('<')) {
                (Some((name, _)), Some((_, arguments))) => format!("{name}<{arguments}"),
                _ => name.to_owned(),
            };
        let changes = || {
            self.operands
                .into_iter()
                .zip(names)
                .filter_map(|(term, name)| Some((term?, with_arguments(term?, name))))
        };
        let mut title = format!(
            "keep the operands of {} to the level of {}",
            written.describe(self.alternative),
            quote(&self.rule.name.text)
        );
        title.extend(side.map(|side| format!(", grouping to the {}", side_word(side))));
        let type_of = |name: &str| Some(written.text(written.rule(name.split('<').next()?)?.annotation?));
        let retyped = changes().find_map(|(term, name)| {
            type_of(written.text(term.span)).zip(type_of(&name)).filter(|(old, new)| old != new)
        });
        title.extend(
            retyped.map(|(old, new)| {
                format!("; its action now gets {} where it got {}", quote(new), quote(old))
            }),
        );
        Proposal {
            title,
            edits: changes()
                .filter(|(term, name)| written.text(term.span) != *name)
                .map(|(term, name)| Edit::replace(term.span, name))
                .collect(),
        }
    }
}

/// Whether one rule can be another alone.
fn leads_to(written: Written, from: &str, to: &str) -> bool {
    let (mut reached, mut done) = (indexmap::IndexSet::from([from]), 0);
    while let Some(&name) = reached.get_index(done).filter(|_| !reached.contains(to) && done < MOST_TIERS) {
        reached.extend(
            written
                .alternatives_of(name)
                .into_iter()
                .filter_map(|each| written.used_rule(written.link(each)?)),
        );
        done += 1;
    }
    reached.contains(to)
}
