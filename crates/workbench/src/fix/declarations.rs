//! Settles a conflict with `%left` and its like, and `%prec`.

use std::collections::BTreeMap;

use calc_lr_base::source::{Edit, Span};
use calc_lr_base::text::quote;
use foldhash::HashSet;
use indexmap::{IndexMap, IndexSet};

use super::operators::{Fixity, Operator, PHRASE, Precedence, UNARY, grouping, usual_precedence};
use super::rules::Rules;
use crate::analysis::Augmented;
use crate::conflict::ConflictDetails;
use crate::model::grammar::{ProdId, Symbol, TermId};
use crate::model::precedence::{Associativity, LevelId};
use calc_lr_base::diagnostic::Proposal;

/// The edits in the making.
struct Declarations<'a> {
    rules: Rules<'a>,
    edits: Vec<Edit>,
    /// The alternatives that were given a `%prec`.
    with_prec: IndexSet<Span>,
}

impl<'a> Declarations<'a> {
    fn new(rules: Rules<'a>) -> Self {
        Self { rules, edits: Vec::new(), with_prec: IndexSet::new() }
    }

    /// Adds a level just below `above`, or else as the tightest. Levels for one place come loosest first.
    fn add_level(
        &mut self,
        above: Option<LevelId>,
        associativity: Associativity,
        names: &[String],
    ) -> Option<()> {
        let tighter = above.map(|level| self.rules.grammar.precedence.levels[level].span);
        self.edits.push(self.rules.writer.declare_level(associativity, names, tighter)?);
        Some(())
    }

    fn set_prec(&mut self, production: ProdId, name: &str) -> Option<()> {
        let (_, alternative) = self.rules.alternative_of(production)?;
        if self.with_prec.insert(alternative.span) {
            self.edits.push(self.rules.writer.set_prec(alternative, name)?);
        }
        Some(())
    }

    fn level_of(&self, production: ProdId) -> Option<LevelId> {
        self.rules.grammar.precedence.level_of(self.rules.grammar.ruling_token(production)?)
    }
}

/// Has the token shifted, so that it belongs to the nearest construct.
pub(super) fn for_dangling(rules: Rules, details: &ConflictDetails) -> Option<Proposal> {
    let (grammar, mut declarations) = (rules.grammar, Declarations::new(rules));
    let terms: IndexSet<TermId> = details.conflicts.iter().map(|conflict| conflict.term).collect();
    let (ranked, unranked): (Vec<ProdId>, Vec<_>) =
        rules.reduced(details).into_iter().partition(|&id| declarations.level_of(id).is_some());
    let associativity = rules.writer.no_associativity();
    let tightest = ranked.iter().filter_map(|&id| declarations.level_of(id)).max();
    let after = tightest.map_or(LevelId::new(0), |level| level + 1);
    let place = Some(after).filter(|&level| level < grammar.precedence.levels.next_idx());
    if !unranked.is_empty() {
        let own = &grammar.terminals[terms[0]];
        let word = if own.chars().all(char::is_alphanumeric) { own } else { "tail" };
        let name = rules.fresh_name(&format!("NO_{}", word.to_uppercase()));
        let lowest = terms
            .iter()
            .map(|&term| grammar.precedence.level_of(term).or(place))
            .min_by_key(|level| level.map_or(usize::MAX, LevelId::index))?;
        declarations.add_level(lowest, associativity, std::slice::from_ref(&name))?;
        unranked.iter().try_for_each(|&production| declarations.set_prec(production, &name))?;
    }
    let new = terms.iter().filter(|&&term| grammar.precedence.level_of(term).is_none());
    let new: Vec<String> = new.map(|&term| rules.spelling(term).map(str::to_owned)).collect::<Option<_>>()?;
    if !new.is_empty() {
        declarations.add_level(place, associativity, &new)?;
    }
    let title = format!(
        "declare a precedence, so that {} belongs to the nearest construct",
        grammar.term_words(terms[0])
    );
    Proposal::new(title, declarations.edits)
}

/// Ranks each operator that has no precedence, where convention puts it among those that have.
pub(super) fn for_operators(rules: Rules, details: &ConflictDetails) -> Option<Proposal> {
    let (grammar, mut declarations) = (rules.grammar, Declarations::new(rules));
    let is_ranked = |term| grammar.precedence.level_of(term).is_some();
    let (mut names, mut operators): (BTreeMap<Precedence, IndexSet<String>>, Vec<Operator>) =
        Default::default();
    let mut newly_ranked = HashSet::default();
    let forms = forms(rules, details)?;
    for operator in forms.values().filter(|operator| operator.fixity != Fixity::Prefix) {
        let mut tokens = operator.tokens.clone();
        tokens.retain(|&term| !is_ranked(term) && !newly_ranked.contains(&term));
        for &term in &tokens {
            newly_ranked.insert(term);
            names.entry(operator.precedence).or_default().insert(rules.spelling(term)?.to_owned());
        }
        if !tokens.is_empty() {
            operators.push(Operator { tokens, ..operator.clone() });
        }
    }
    for production in rules.reduced(details) {
        if declarations.level_of(production).is_some() {
            continue;
        }
        let (operator, ruling_token) = (forms.get(&production)?, grammar.ruling_token(production));
        let sign = *operator.tokens.first()?;
        if operator.fixity == Fixity::Prefix {
            let is_own_sign = ruling_token == Some(sign)
                && !newly_ranked.contains(&sign)
                && operator.is_short
                && grammar.name(grammar.body(production)[0]) != "(";
            let name = match is_own_sign {
                true => rules.spelling(sign)?.to_owned(),
                false => rules.fresh_name(if operator.precedence == PHRASE { "LOOSEST" } else { "UNARY" }),
            };
            if !is_own_sign {
                declarations.set_prec(production, &name)?;
            }
            names.entry(operator.precedence).or_default().insert(name);
            operators.push(operator.clone());
        } else if ruling_token != Some(sign) {
            // One `%prec` stands for all the signs of a helper rule, so they must share a level.
            let level_of = |term| grammar.precedence.level_of(term);
            if operator.tokens.iter().any(|&term| level_of(term) != level_of(sign)) {
                return None;
            }
            declarations.set_prec(production, rules.spelling(sign)?)?;
            if let Some(level) = level_of(sign) {
                let mut ranked = operator.clone();
                ranked.precedence.side = grammar.precedence.levels[level].associativity;
                if !matches!(ranked.precedence.side, Associativity::Left | Associativity::Right) {
                    return None;
                }
                operators.push(ranked);
            }
        }
    }
    let mut places = Vec::new();
    for (precedence, names) in names {
        let names = Vec::from_iter(names);
        let place = place_among_levels(grammar, precedence);
        match place {
            Place::On(level, _) => declarations
                .edits
                .push(rules.writer.extend_level(grammar.precedence.levels[level].span, &names)),
            Place::Below(above) => declarations.add_level(above, precedence.side, &names)?,
        }
        places.extend(place.words(grammar, &names[0]));
    }
    let among = if places.is_empty() { String::new() } else { format!(", with {}", places.join(", and ")) };
    Proposal::new(
        format!("declare a precedence, {}{among}", grouping(grammar, operators.iter())),
        declarations.edits,
    )
}

/// The operator of each production that takes part.
fn forms(rules: Rules, details: &ConflictDetails) -> Option<IndexMap<ProdId, Operator>> {
    let (grammar, reduced) = (rules.grammar, rules.reduced(details));
    let operands: IndexSet<_> =
        reduced.iter().map(|&id| grammar.body(id).last().copied()).collect::<Option<_>>()?;
    let second_items = details.conflicts.iter().map(|conflict| conflict.items[1]);
    let shifted = second_items.filter(|item| item.dot() == 1).map(|item| item.production);
    // A helper rule's token is shifted at its start, and then the production that uses it is the operator.
    let starts_with_operand =
        |&id: &ProdId| grammar.body(id).first().is_some_and(|first| operands.contains(first));
    let users = details.needed.iter().copied().filter(starts_with_operand);
    let form = |production: ProdId| {
        let body = grammar.body(production);
        let fixity =
            Fixity::of(operands.contains(body.first()?), operands.contains(body.last()?) && body.len() > 1)?;
        let operator = Operator::new(grammar, &[production], fixity)?;
        Some((production, Operator { precedence: operator.precedence.declared(), ..operator }))
    };
    Some(reduced.iter().copied().chain(shifted).chain(users).filter_map(form).collect())
}

/// Where new tokens go among the levels that a file has.
#[derive(Clone, Copy)]
enum Place {
    /// On a level, with the token there that usually shares it.
    On(LevelId, TermId),
    /// On a new level, just below this one or else tightest of all.
    Below(Option<LevelId>),
}

impl Place {
    /// `None` if the file has no levels to compare with.
    fn words(self, grammar: &Augmented, name: &str) -> Option<String> {
        let levels = &grammar.precedence.levels;
        let name = quote(name.trim_matches(['\'', '"']));
        match self {
            Self::On(_, peer) => Some(format!("{name} on the level of {}", grammar.term_words(peer))),
            Self::Below(Some(above)) => {
                let &(first, _) = levels[above].tokens.first()?;
                Some(format!("{name} just looser than {}", grammar.term_words(first)))
            }
            Self::Below(None) if levels.is_empty() => None,
            Self::Below(None) => Some(format!("{name} tightest of all")),
        }
    }
}

fn place_among_levels(grammar: &Augmented, precedence: Precedence) -> Place {
    let levels = &grammar.precedence.levels;
    let known: Vec<(LevelId, Precedence, TermId)> = levels
        .iter_enumerated()
        .filter_map(|(id, level)| {
            level.tokens.iter().find_map(|&(term, _)| Some((id, usual_in_declarations(grammar, term)?, term)))
        })
        .collect();
    let peer = known
        .iter()
        .find(|&&(id, usual, _)| usual == precedence && levels[id].associativity == precedence.side);
    if let Some(&(level, _, token)) = peer {
        return Place::On(level, token);
    }
    let first_tighter = known.iter().find(|&&(_, usual, _)| usual > precedence).map(|&(id, ..)| id);
    Place::Below(match known.iter().rfind(|&&(_, usual, _)| usual <= precedence) {
        _ if precedence >= UNARY => first_tighter,
        Some(&(looser, ..)) => levels.indices().find(|&id| id > looser),
        None if precedence == PHRASE => levels.indices().next(),
        None => first_tighter,
    })
}

/// A token that only gives its precedence to productions such as `E → - E` stands for the prefix operators.
fn usual_in_declarations(grammar: &Augmented, term: TermId) -> Option<Precedence> {
    let is_prefix = |id: ProdId| match *grammar.body(id) {
        [Symbol::Term(sign), Symbol::Nonterm(operand)] => {
            operand == grammar.head(id) && !grammar.terminals[sign].contains(char::is_alphabetic)
        }
        _ => false,
    };
    let mut ruled =
        grammar.productions.indices().filter(|&id| grammar.ruling_token(id) == Some(term)).peekable();
    if ruled.peek().is_some() && ruled.all(is_prefix) {
        return Some(UNARY);
    }
    usual_precedence(grammar, term).map(Precedence::declared)
}
