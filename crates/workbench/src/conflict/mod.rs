//! Conflicts: one report for each cause, with an example that is really derived.

mod ambiguity;
mod causes;
pub(crate) mod decisions;
mod diagnosis;
mod example;
mod reach;
mod remedy;
mod report;
mod stacks;
mod witness;

use crate::analysis::survey::Survey;
use ambiguity::Ambiguity;
use causes::{Cause, Kind, Shape};
use diagnosis::Diagnosis;
use example::Example;
use reach::Reach;
use remedy::Remedy;
pub use report::Conflict;
use stacks::Freedom;
use witness::Witness;

use crate::analysis::classes::{Analysis, Clash};
use crate::analysis::lr::{Item, State, StateId};
use crate::analysis::sets::{Rooted, members};
use crate::analysis::{ll, routes};
use crate::model::grammar::{Grammar, NontermId, ProdId, Symbol};
use crate::model::limits::TooLarge;
use crate::model::method::Method;
use calc_lr_base::source::Span;

/// Past this many reports, the rest are only counted.
pub(crate) const MOST_CONFLICTS: usize = 100;
/// How many of one cause's clashes are tried for an ambiguity.
const MOST_ATTEMPTS: usize = 3;

/// The work that is left for searches, shared by all the start symbols of one check.
pub(crate) struct Budget {
    ambiguity: usize,
    inlining: usize,
    reach: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { ambiguity: 3_000_000, inlining: 10_000_000, reach: 3_000_000 }
    }
}

struct Explainer<'a> {
    analysis: &'a Analysis,
    ambiguity: Ambiguity<'a>,
    witness: Witness<'a>,
    /// Only where precedence may forbid what the grammar allows.
    reach: Option<Reach<'a>>,
    budget: &'a mut Budget,
}

/// The conflicts of a survey that are not `known` yet, and how many causes there are in all.
/// `grammar` is the one that was analysed.
pub(crate) fn explain(
    grammar: &Grammar,
    survey: &Survey,
    known: &[Conflict],
    budget: &mut Budget,
) -> Result<(Vec<Conflict>, usize), TooLarge> {
    let Survey { analysis, method, .. } = *survey;
    let contexts = routes::contexts(&analysis.grammar);
    let mut explainer = Explainer {
        analysis,
        ambiguity: Ambiguity::new(analysis, &contexts),
        witness: Witness::new(analysis),
        reach: survey.settled.as_ref().map(|settled| Reach::new(&settled.table)),
        budget,
    };
    let is_new = |identity: (Kind, Span)| known.iter().all(|report| report.identity != identity);
    let room = MOST_CONFLICTS.saturating_sub(known.len());
    let mut reports = Vec::new();
    if method == Method::Ll1 {
        let mut found = predictions(&analysis.grammar);
        found.retain(|conflict| is_new(conflict.identity(&analysis.grammar)));
        let total = found.len();
        for mut conflict in found.into_iter().take(room) {
            explainer.illustrate_prediction(&mut conflict)?;
            reports.push(conflict.report(&analysis.grammar, conflict.identity(&analysis.grammar)));
        }
        return Ok((reports, total));
    }
    let causes = causes::find(survey)?;
    let mut total = causes.iter().filter(|cause| is_new(cause.identity())).count();
    let mut told = Vec::new();
    for cause in causes.iter().filter(|cause| is_new(cause.identity())).take(room) {
        let mut conflict = explainer.illustrate(cause)?;
        if conflict.remedy.is_none() && !conflict.is_ambiguous() {
            conflict.remedy = remedy::by_inlining(
                grammar,
                analysis,
                method,
                (cause, causes.len()),
                &mut explainer.budget.inlining,
            );
        }
        if told.iter().any(|earlier| conflict.is_mended_with(earlier)) {
            total -= 1;
        } else {
            reports.push(conflict.report(&analysis.grammar, cause.identity()));
            told.push(conflict);
        }
    }
    Ok((reports, total))
}

impl Explainer<'_> {
    fn illustrate(&mut self, cause: &Cause) -> Result<Diagnosis, TooLarge> {
        let mut ranked = Vec::new();
        for &clash in &cause.clashes {
            ranked.push((self.witness.least_method_without(clash)?, clash));
        }
        // A clash that no method avoids says the most.
        ranked.sort_by_key(|(method, _)| {
            std::cmp::Reverse(method.map_or(usize::MAX, |method| method as usize))
        });
        let avoided_by = ranked[0].0;
        let mut found = self.examples(&ranked, Freedom::Default)?;
        if found.is_none() && self.reach.is_some() {
            found = self.examples(&ranked, Freedom::Any)?;
        }
        let (clash, examples) =
            found.map_or((ranked[0].1, None), |(clash, examples)| (clash, Some(examples)));
        let grammar = &self.analysis.grammar;
        let mut terms = cause.terms.clone();
        terms.sort_by_key(|&term| term != clash.term);
        let own = clash.items.map(|item| grammar.productions[item.production].span);
        let others = cause.spans.iter().copied().filter(|span| !own.contains(span)).collect();
        let mut conflict =
            Diagnosis { kind: cause.kind, terms, items: clash.items, others, examples, remedy: None };
        conflict.remedy = match (avoided_by, cause.shape, conflict.is_ambiguous()) {
            (Some(method), ..) => Some(Remedy::StrongerMethod(method)),
            _ if conflict.mid_rule_action(grammar).is_some() => Some(Remedy::MidRuleAction),
            (None, Shape::Dangling, true) => Some(Remedy::DanglingElse),
            (None, Shape::Operator, true) => Some(Remedy::Precedence),
            _ => None,
        };
        Ok(conflict)
    }

    /// Two sentences for one of a cause's clashes, each of which comes with the weakest method that avoids it.
    fn examples(
        &mut self,
        ranked: &[(Option<Method>, Clash)],
        freedom: Freedom,
    ) -> Result<Option<(Clash, [Example; 2])>, TooLarge> {
        let Self { ambiguity, witness, reach, budget, .. } = self;
        let is_allowed =
            |example: &Example| reach.as_ref().is_none_or(|reach| reach.allows(example, freedom));
        let attempts = || ranked.iter().take_while(|entry| entry.0 == ranked[0].0).map(|entry| entry.1);
        for clash in attempts().take(MOST_ATTEMPTS).filter(|_| ranked[0].0.is_none()) {
            if let Some(examples) =
                ambiguity.search(clash.items, clash.term, is_allowed, &mut budget.ambiguity)
            {
                return Ok(Some((clash, examples)));
            }
        }
        for clash in attempts() {
            if let Some(examples) =
                witness.for_clash(clash)?.filter(|examples| examples.iter().all(is_allowed))
            {
                return Ok(Some((clash, examples)));
            }
        }
        Ok(attempts().take(MOST_ATTEMPTS).find_map(|clash| {
            let examples: [Example; 2] =
                reach.as_ref()?.find(clash, &clash.items, freedom, &mut budget.reach)?.try_into().ok()?;
            Some((Clash { items: [examples[0].item()?, examples[1].item()?], ..clash }, examples))
        }))
    }

    fn illustrate_prediction(&mut self, conflict: &mut Diagnosis) -> Result<(), TooLarge> {
        let (grammar, term) = (&self.analysis.grammar, conflict.terms[0]);
        if conflict.kind != Kind::LeftRecursion {
            conflict.examples =
                self.ambiguity.search(conflict.items, term, |_| true, &mut self.budget.ambiguity);
        }
        if conflict.examples.is_some() {
            conflict.remedy =
                causes::is_optional_tail(grammar, conflict.items).then_some(Remedy::DanglingElse);
            return Ok(());
        }
        let head = grammar.head(conflict.items[0].production);
        let predicting = || {
            self.analysis
                .lr0
                .states
                .iter_enumerated()
                .filter(|(_, state)| state.transition(Symbol::Nonterm(head)).is_some())
        };
        let is_followed = |(id, state): &(StateId, &State)| {
            self.analysis.lalr.set(*id, state.prediction_node(head)).contains(term.index())
        };
        let state = predicting()
            .find(is_followed)
            .filter(|_| conflict.kind == Kind::FirstFollow)
            .or_else(|| predicting().next());
        if let Some((state, _)) = state {
            conflict.examples = self.witness.for_clash(Clash { state, term, items: conflict.items })?;
        }
        Ok(())
    }
}

/// The LL(1) conflicts: one for each left-recursive group, and for each other nonterminal.
fn predictions(grammar: &Rooted) -> Vec<Diagnosis> {
    let conflict = |kind, term, productions: [ProdId; 2], remedy| {
        let items = productions.map(|production| Item::new(production, 0));
        Diagnosis { kind, terms: vec![term], items, others: Vec::new(), examples: None, remedy }
    };
    let groups = ll::left_recursive_groups(grammar);
    let recursive: foldhash::HashSet<NontermId> = groups.iter().flatten().copied().collect();
    let mut found = Vec::new();
    for group in &groups {
        let recurses = |&production: &ProdId| {
            let edge = grammar.shortest.left_edge(grammar.body(production)).iter();
            edge.filter_map(|symbol| symbol.nonterm()).any(|corner| group.binary_search(&corner).is_ok())
        };
        let Some(looping) = grammar.productions_of(group[0]).find(recurses) else { continue };
        let clash = group.iter().find_map(|&head| ll::first_clash(grammar, head));
        let term = members(&grammar.first[group[0]]).next().unwrap_or(grammar.end());
        let (term, mut productions) = clash.unwrap_or((term, [looping; 2]));
        productions.sort_by_key(|production| !recurses(production));
        found.push(conflict(
            Kind::LeftRecursion,
            term,
            productions,
            Some(Remedy::Transform("--remove-left-recursion --left-factor")),
        ));
    }
    for head in
        grammar.nonterminals.indices().filter(|head| grammar.has_ll_row[*head] && !recursive.contains(head))
    {
        let Some((term, productions)) = ll::first_clash(grammar, head) else { continue };
        let [one, other] = productions.map(|production| grammar.body(production));
        let kind = if grammar.can_begin(one, term) && grammar.can_begin(other, term) {
            Kind::FirstFirst
        } else {
            Kind::FirstFollow
        };
        let remedy = if one.first() == other.first() {
            Remedy::Transform("--left-factor")
        } else {
            Remedy::InlineThenFactor
        };
        found.push(conflict(kind, term, productions, Some(remedy)));
    }
    found.sort_by_key(|conflict| conflict.items[0]);
    found
}
