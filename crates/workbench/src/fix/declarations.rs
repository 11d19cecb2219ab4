//! Settles a conflict with `%left` and its like, and `%prec`.

use std::collections::BTreeMap;

use calc_lr_base::source::Edit;
use calc_lr_base::text::quote;
use foldhash::HashMap;
use indexmap::{IndexMap, IndexSet};

use super::operators::{Fixity, Operator, PHRASE, Tier, UNARY, custom, grouping};
use super::written::{Proposal, Written};
use crate::conflict::ConflictDetails;
use crate::model::grammar::{Notation, ProdId, Symbol, TermId};
use crate::model::precedence::{Associativity, LevelId};

/// The edits in the making.
struct Declarations<'a> {
    written: Written<'a>,
    edits: Vec<Edit>,
    /// The alternatives that were given a `%prec`, by where they end.
    marked: IndexSet<usize>,
}

impl<'a> Declarations<'a> {
    fn new(written: Written<'a>) -> Self {
        Self { written, edits: Vec::new(), marked: IndexSet::new() }
    }

    /// Adds a level just below `above`, or else as the tightest. Levels for one place come loosest first.
    fn add_level(&mut self, above: Option<LevelId>, associativity: Associativity, names: &[String]) {
        let (source, levels) = (self.written.source, &self.written.grammar.precedence.levels);
        let line = format!("{} {}", associativity.directive(), names.join(" "));
        self.edits.push(match (above, levels.last()) {
            (Some(above), _) => Edit::insert(
                levels[above].span.start(),
                format!("{line}\n{}", source.indentation(levels[above].span.start())),
            ),
            (None, Some(last)) if self.is_last_on_its_line(last.span.end()) => {
                Edit::insert(source.line_around(last.span.end()).end(), format!("\n{line}"))
            }
            (None, Some(last)) => Edit::insert(last.span.end(), format!("\n{line}")),
            (None, None) => Edit::insert(self.first_place(), format!("{line}\n")),
        });
    }

    fn is_last_on_its_line(&self, at: usize) -> bool {
        let rest = self.written.source.text()[at..self.written.source.line_around(at).end()]
            .trim_matches([' ', '\t', ';']);
        rest.is_empty()
            || rest.starts_with(['#'])
            || rest.starts_with("//")
            || rest.starts_with("/*") && rest.ends_with("*/")
    }

    fn first_place(&self) -> usize {
        match self.written.notation() {
            Notation::Yacc => self.written.grammar.lexicon.layout.header_end,
            _ => self
                .written
                .definition
                .rules
                .first()
                .map_or(0, |first| self.written.source.line_around(first.name.span.start()).start()),
        }
    }

    fn mark(&mut self, production: ProdId, name: &str) -> Option<()> {
        let (_, alternative) = self.written.home(production)?;
        if self.marked.insert(alternative.span.end()) {
            self.edits.push(match alternative.precs.first() {
                Some(old) => Edit::replace(old.span, name),
                None => {
                    Edit::insert(self.written.named_end(alternative.span.end()), format!(" %prec {name}"))
                }
            });
        }
        Some(())
    }

    fn level_of(&self, production: ProdId) -> Option<LevelId> {
        self.written.grammar.precedence.level_of(self.written.grammar.ruling_token(production)?)
    }
}

/// Has the token shifted, so that it belongs to the nearest construct.
pub(super) fn for_dangling(written: Written, details: &ConflictDetails) -> Option<Proposal> {
    let (grammar, mut declarations) = (written.grammar, Declarations::new(written));
    let terms: IndexSet<TermId> = details.conflicts.iter().map(|conflict| conflict.term).collect();
    let (ranked, unranked): (Vec<ProdId>, Vec<_>) =
        written.reduced(details).into_iter().partition(|&id| declarations.level_of(id).is_some());
    // Only Bison has `%precedence`.
    let is_portable = written.notation() == Notation::Yacc && !written.source.text().contains("%precedence");
    let associativity = if is_portable { Associativity::Nonassoc } else { Associativity::Unspecified };
    let after = ranked
        .iter()
        .filter_map(|&id| declarations.level_of(id))
        .max()
        .map_or(LevelId::new(0), |level| level + 1);
    let place = Some(after).filter(|&level| level < grammar.precedence.levels.next_idx());
    if !unranked.is_empty() {
        let own = &grammar.terminals[terms[0]];
        let name = written.fresh(&format!(
            "NO_{}",
            if own.chars().all(char::is_alphanumeric) { own.to_uppercase() } else { "TAIL".to_owned() }
        ));
        let lowest = terms
            .iter()
            .map(|&term| grammar.precedence.level_of(term).or(place))
            .min_by_key(|level| level.map_or(usize::MAX, LevelId::index))?;
        declarations.add_level(lowest, associativity, std::slice::from_ref(&name));
        unranked.iter().try_for_each(|&production| declarations.mark(production, &name))?;
    }
    let new = terms
        .iter()
        .filter(|&&term| grammar.precedence.level_of(term).is_none())
        .map(|&term| written.spelling(term).map(str::to_owned));
    let new: Vec<String> = new.collect::<Option<_>>()?;
    if !new.is_empty() {
        declarations.add_level(place, associativity, &new);
    }
    let title = format!(
        "declare a precedence, so that {} belongs to the nearest construct",
        grammar.term_words(terms[0])
    );
    Some(Proposal { title, edits: declarations.edits })
}

/// Ranks each operator that has no precedence, where custom puts it among those that have.
pub(super) fn for_operators(written: Written, details: &ConflictDetails) -> Option<Proposal> {
    let (grammar, mut declarations) = (written.grammar, Declarations::new(written));
    let is_ranked = |term| grammar.precedence.level_of(term).is_some();
    let (mut names, mut operators): (BTreeMap<Tier, IndexSet<String>>, Vec<Operator>) = Default::default();
    let mut tiers: HashMap<TermId, Tier> = HashMap::default();
    let forms = forms(written, details)?;
    for operator in forms.values().filter(|operator| operator.fixity != Fixity::Prefix) {
        let tokens: Vec<TermId> = operator
            .tokens
            .iter()
            .copied()
            .filter(|&term| !is_ranked(term) && !tiers.contains_key(&term))
            .collect();
        for &term in &tokens {
            tiers.insert(term, operator.tier);
            names.entry(operator.tier).or_default().insert(written.spelling(term)?.to_owned());
        }
        operators.extend((!tokens.is_empty()).then(|| operator.on(tokens)));
    }
    for production in written
        .reduced(details)
        .into_iter()
        .filter(|&id| grammar.ruling_token(id).is_none_or(|term| !is_ranked(term)))
    {
        let (operator, ruler) = (forms.get(&production)?, grammar.ruling_token(production));
        let sign = *operator.tokens.first()?;
        if operator.fixity == Fixity::Prefix {
            let is_own_sign = ruler == Some(sign)
                && !tiers.contains_key(&sign)
                && operator.is_short
                && grammar.name(grammar.body(production)[0]) != "(";
            let name = match is_own_sign {
                true => written.spelling(sign)?.to_owned(),
                false => written.fresh(if operator.tier == PHRASE { "LOOSEST" } else { "UNARY" }),
            };
            if !is_own_sign {
                declarations.mark(production, &name)?;
            }
            names.entry(operator.tier).or_default().insert(name);
            operators.push(operator.clone());
        } else if ruler != Some(sign) {
            // One `%prec` stands for all the signs of a helper rule, so they must share a level.
            let level_of = |term| grammar.precedence.level_of(term);
            operator.tokens.iter().all(|&term| level_of(term) == level_of(sign)).then_some(())?;
            declarations.mark(production, written.spelling(sign)?)?;
            if let Some(level) = level_of(sign) {
                let mut ranked = operator.clone();
                ranked.tier.side = grammar.precedence.levels[level].associativity;
                matches!(ranked.tier.side, Associativity::Left | Associativity::Right).then_some(())?;
                operators.push(ranked);
            }
        }
    }
    let places: Vec<String> = names
        .into_iter()
        .filter_map(|(tier, names)| place(&mut declarations, tier, &Vec::from_iter(names)))
        .collect();
    let among = if places.is_empty() { String::new() } else { format!(", with {}", places.join(", and ")) };
    Some(Proposal {
        title: format!("declare a precedence, {}{among}", grouping(grammar, operators.iter())),
        edits: declarations.edits,
    })
}

/// The operator of each production that takes part.
fn forms(written: Written, details: &ConflictDetails) -> Option<IndexMap<ProdId, Operator>> {
    let (grammar, reduced) = (written.grammar, written.reduced(details));
    let operands: IndexSet<_> =
        reduced.iter().map(|&id| grammar.body(id).last().copied()).collect::<Option<_>>()?;
    let shifted = details
        .conflicts
        .iter()
        .map(|conflict| conflict.items[1])
        .filter(|item| item.dot() == 1)
        .map(|item| item.production);
    // A helper rule's token is shifted at its start, and then the production that uses it is the operator.
    let users = details
        .needed
        .iter()
        .copied()
        .filter(|&id| grammar.body(id).first().is_some_and(|first| operands.contains(first)));
    let form = |production: ProdId| {
        let body = grammar.body(production);
        let fixity =
            Fixity::of(operands.contains(body.first()?), operands.contains(body.last()?) && body.len() > 1)?;
        let operator = Operator::new(grammar, &[production], fixity)?;
        Some((production, operator.declared()))
    };
    Some(reduced.iter().copied().chain(shifted).chain(users).filter_map(form).collect())
}

/// Declares one tier. If the file has levels already, it says where among them.
fn place(declarations: &mut Declarations, tier: Tier, names: &[String]) -> Option<String> {
    let grammar = declarations.written.grammar;
    let levels = &grammar.precedence.levels;
    let is_prefix = |term: TermId| {
        let forms = grammar
            .productions
            .indices()
            .filter(|&id| grammar.ruling_token(id) == Some(term))
            .map(|id| (grammar.head(id), grammar.body(id)));
        let is_unary = |(head, body): (_, &[Symbol])| matches!(*body, [Symbol::Term(sign), Symbol::Nonterm(operand)] if operand == head && !grammar.terminals[sign].contains(char::is_alphabetic));
        forms.map(is_unary).reduce(|one, other| one && other) == Some(true)
    };
    let usual = |level: LevelId| {
        let own = |term: TermId| {
            if is_prefix(term) { Some(UNARY) } else { custom(grammar, term).map(Tier::declared) }
        };
        levels[level].tokens.iter().find_map(|token| Some((own(token.0)?, token.0)))
    };
    let own = quote(names[0].trim_matches(['\'', '"']));
    if let Some((level, peer)) = levels.indices().find_map(|id| {
        Some((id, usual(id).filter(|usual| usual.0 == tier && levels[id].associativity == tier.side)?.1))
    }) {
        declarations.edits.push(Edit::insert(levels[level].span.end(), format!(" {}", names.join(" "))));
        return Some(format!("{own} on the level of {}", grammar.term_words(peer)));
    }
    let below = levels.indices().rev().find(|&id| usual(id).is_some_and(|usual| usual.0 <= tier));
    let above = match below {
        _ if tier >= UNARY => levels.indices().find(|&id| usual(id).is_some_and(|usual| usual.0 > tier)),
        Some(below) => Some(below + 1).filter(|&next| next < levels.next_idx()),
        None => levels.indices().find(|&id| usual(id).is_some() || tier == PHRASE),
    };
    declarations.add_level(above, tier.side, names);
    let first_token = |level: LevelId| Some(grammar.term_words(levels[level].tokens.first()?.0));
    match above {
        Some(above) => Some(format!("{own} just looser than {}", first_token(above)?)),
        None => levels.last().map(|_| format!("{own} tightest of all")),
    }
}
