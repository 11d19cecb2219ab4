//! A new operator in a grammar that has a rule for each level. It stays in its rule, and takes the operands that an
//! operator of that level should.

use calc_lr_base::source::Edit;
use calc_lr_base::text::quote;
use indexmap::IndexSet;

use super::operators::{Fixity, Operator, side_word};
use super::rules::Rules;
use crate::conflict::ConflictDetails;
use crate::model::precedence::Associativity;
use crate::syntax::ast::{Alternative, Rule, Term, TermKind};
use calc_lr_base::diagnostic::Proposal;

/// How many unit alternatives are followed from one level.
const MAX_LEVELS: usize = 40;
/// How many rules are tried as the next tighter level.
const MAX_CANDIDATES: usize = 3;

/// `None` unless exactly one alternative in the conflict is such an operator.
pub(super) fn only_wide_operator<'a>(
    rules: Rules<'a>,
    details: &ConflictDetails,
) -> Option<WideOperator<'a>> {
    let items = details.conflicts.iter().flat_map(|conflict| conflict.items);
    let productions = items.map(|item| item.production).chain(details.needed.iter().copied());
    let mut operators =
        rules.alternatives_among(productions).filter_map(|(rule, each)| WideOperator::new(rules, rule, each));
    let first = operators.next()?;
    operators.next().is_none().then_some(first)
}

/// An alternative whose operands are wider than its level allows.
pub(super) struct WideOperator<'a> {
    rules: Rules<'a>,
    rule: &'a Rule,
    alternative: &'a Alternative,
    /// Its first and last terms, where they are the rule itself or a looser level.
    operands: [Option<&'a Term>; 2],
    /// The unit alternatives of its rule. One of them is the next tighter level.
    candidates: Vec<&'a Term>,
}

/// A use of the rule for one level.
struct LevelUse<'a> {
    name: &'a str,
    /// With their brackets. Empty unless the rule is a macro.
    arguments: String,
}

impl<'a> WideOperator<'a> {
    fn new(rules: Rules<'a>, rule: &'a Rule, alternative: &'a Alternative) -> Option<Self> {
        let (name, terms) = (rule.name.text.as_str(), rules.unwrapped_symbols(alternative));
        let is_wide = |term: &&Term| rules.used_rule(term).is_some_and(|used| leads_to(rules, used, name));
        let operands = [terms.first(), terms.last()].map(|term| term.copied().filter(is_wide));
        let is_looser = operands.iter().flatten().any(|term| !rules.uses(term, name));
        let units = rules.alternatives_of(name).into_iter().filter_map(|each| rules.unit_term(each));
        let candidates: Vec<_> = units.take(MAX_CANDIDATES).collect();
        let is_too_wide = terms.len() > 1
            && !candidates.is_empty()
            && (is_looser || operands.iter().all(Option::is_some))
            && !rules.has_levels(name);
        is_too_wide.then_some(Self { rules, rule, alternative, operands, candidates })
    }

    /// Whether another operator of the rule has the rule itself on one side, and the next level on the other.
    pub(super) fn is_in_a_level(&self) -> bool {
        let (rules, name) = (self.rules, self.rule.name.text.as_str());
        let is_tighter = |term: &Term| {
            self.candidates.iter().any(|candidate| rules.text(candidate.span) == rules.text(term.span))
        };
        rules.alternatives_of(name).into_iter().any(|each| match rules.unwrapped_symbols(each)[..] {
            [first, _, .., last] => {
                rules.uses(first, name) && is_tighter(last) || is_tighter(first) && rules.uses(last, name)
            }
            _ => false,
        })
    }

    pub(super) fn proposals(&self) -> Vec<Proposal> {
        let (rules, rule) = (self.rules, self.rule);
        let parameters: Vec<&str> = rule.parameters.iter().map(|parameter| parameter.text.as_str()).collect();
        let arguments =
            if parameters.is_empty() { String::new() } else { format!("<{}>", parameters.join(", ")) };
        let own = LevelUse { name: &rule.name.text, arguments };
        let productions: Vec<_> = rules.productions(self.alternative).collect();
        let fixity = Fixity::of(self.operands[0].is_some(), self.operands[1].is_some());
        let Some(operator) = fixity.and_then(|fixity| Operator::new(rules.grammar, &productions, fixity))
        else {
            return Vec::new();
        };
        if operator.fixity != Fixity::Infix {
            return Vec::from_iter(self.proposal([&own, &own], None));
        }
        let mut sides = [Associativity::Left, Associativity::Right];
        sides.sort_by_key(|&side| side != operator.precedence.side);
        let mut proposals = Vec::new();
        for side in sides {
            for tighter in self.candidates.iter().map(|term| self.level_use(term)) {
                let operands = if side == Associativity::Left { [&own, &tighter] } else { [&tighter, &own] };
                proposals.extend(self.proposal(operands, Some(side)));
            }
        }
        proposals
    }

    fn level_use(&self, term: &Term) -> LevelUse<'a> {
        let text = self.rules.text(term.span);
        let (name, arguments) = match &term.kind {
            TermKind::Macro(name, _) => text.split_at(name.len()),
            _ => (text, ""),
        };
        LevelUse { name, arguments: arguments.to_owned() }
    }

    fn proposal(&self, levels: [&LevelUse; 2], side: Option<Associativity>) -> Option<Proposal> {
        let rules = self.rules;
        let (mut edits, mut retyped) = (Vec::new(), None);
        for (term, new) in self.operands.into_iter().zip(levels) {
            let Some(term) = term else { continue };
            let old = self.level_use(term);
            // Where levels are macros, an operand keeps the arguments that its author gave it.
            let keeps_arguments = !old.arguments.is_empty() && !new.arguments.is_empty();
            let text =
                format!("{}{}", new.name, if keeps_arguments { &old.arguments } else { &new.arguments });
            if text != rules.text(term.span) {
                edits.push(Edit::replace(term.span, text));
            }
            retyped = retyped
                .or(rules.type_of(old.name).zip(rules.type_of(new.name)).filter(|(old, new)| old != new));
        }
        let mut title = format!(
            "keep the operands of {} to the level of {}",
            rules.describe(self.alternative),
            quote(&self.rule.name.text)
        );
        if let Some(side) = side {
            title += &format!(", grouping to the {}", side_word(side));
        }
        if let Some((old, new)) = retyped {
            title += &format!("; its action now gets {} where it got {}", quote(new), quote(old));
        }
        Proposal::new(title, edits)
    }
}

/// Whether `from` derives `to` by unit alternatives alone.
fn leads_to(rules: Rules, from: &str, to: &str) -> bool {
    let (mut reached, mut done) = (IndexSet::from([from]), 0);
    while done < MAX_LEVELS
        && !reached.contains(to)
        && let Some(&name) = reached.get_index(done)
    {
        reached.extend(rules.alternatives_of(name).into_iter().filter_map(|each| rules.unit_rule(each)));
        done += 1;
    }
    reached.contains(to)
}
