//! Replaces each use of some nonterminals by their alternatives. Duplicates stay, as in LALRPOP.

use index_vec::{IndexVec, index_vec};

use super::error::GrammarError;
use super::grammar::{Grammar, NontermId, Production, Symbol};
use super::graph::Digraph;
use crate::limits::{Limit, TooLarge};

/// A start symbol is inlined into others, and also stays.
pub(crate) fn inline(
    grammar: &Grammar,
    is_chosen: impl Fn(NontermId) -> bool,
) -> Result<Grammar, GrammarError> {
    let uses = grammar.productions.iter().flat_map(|production| {
        let chosen =
            production.body.iter().filter_map(|symbol| symbol.nonterm()).filter(|&used| is_chosen(used));
        chosen.map(|used| (production.head.index(), used.index()))
    });
    let graph = Digraph::new(grammar.nonterminals.len(), uses);
    if let Some(members) = graph.cyclic_components().first() {
        let cycle =
            graph.cycle_through(members[0]).into_iter().map(|index| grammar.nonterminals[index].name.clone());
        return Err(GrammarError::CyclicInline(grammar.nonterminals[members[0]].span, cycle.collect()));
    }
    let mut order = Vec::new();
    graph.components(|members| order.push(NontermId::new(members[0])));
    let mut expanded: IndexVec<_, Vec<Production>> = index_vec![Vec::new(); grammar.productions.len()];
    let mut size = Size::default();
    for id in order.into_iter().flat_map(|head| grammar.productions_of(head)) {
        let choices =
            |used| grammar.productions_of(used).flat_map(|production| &expanded[production]).collect();
        let made =
            expand(&grammar.productions[id], |used| is_chosen(used).then(|| choices(used)), &mut size)?;
        expanded[id] = made;
    }
    Ok(without(grammar, expanded.into_iter().flatten(), |id| is_chosen(id) && !grammar.starts.contains(&id)))
}

#[derive(Default)]
struct Size {
    productions: usize,
    symbols: usize,
}

fn expand<'a>(
    production: &Production,
    choices: impl Fn(NontermId) -> Option<Vec<&'a Production>>,
    size: &mut Size,
) -> Result<Vec<Production>, TooLarge> {
    let mut made = vec![Production { body: Vec::new(), ..production.clone() }];
    let mut symbols = 0;
    for &symbol in &production.body {
        let Some(choices) = symbol.nonterm().and_then(&choices) else {
            symbols += made.len();
            Limit::Symbols.check(size.symbols + symbols, production.span)?;
            made.iter_mut().for_each(|partial| partial.body.push(symbol));
            continue;
        };
        let weight = |choice: &&Production| choice.body.len() + choice.alternatives.len() / 4;
        symbols = symbols * choices.len() + made.len() * choices.iter().map(weight).sum::<usize>();
        Limit::Productions.check(size.productions + made.len() * choices.len(), production.span)?;
        Limit::Symbols.check(size.symbols + symbols, production.span)?;
        let extend = |mut partial: Production, choice: &Production| {
            partial.body.extend(&choice.body);
            partial.alternatives.extend(&choice.alternatives);
            partial.prec = partial.prec.or(choice.prec);
            partial
        };
        made = match choices[..] {
            [only] => made.into_iter().map(|partial| extend(partial, only)).collect(),
            _ => made
                .iter()
                .flat_map(|partial| choices.iter().map(|choice| extend(partial.clone(), choice)))
                .collect(),
        };
    }
    size.productions += made.len();
    size.symbols += symbols;
    Ok(made)
}

/// `grammar` with these productions, and the nonterminals renumbered to leave out the dropped.
fn without(
    grammar: &Grammar,
    productions: impl Iterator<Item = Production>,
    is_dropped: impl Fn(NontermId) -> bool,
) -> Grammar {
    let mut result =
        Grammar { nonterminals: IndexVec::new(), productions: IndexVec::new(), ..grammar.clone() };
    let mut renumbered = grammar.nonterminals.indices().collect::<IndexVec<NontermId, _>>();
    for (id, nonterminal) in grammar.nonterminals.iter_enumerated().filter(|(id, _)| !is_dropped(*id)) {
        renumbered[id] = result.nonterminals.push(nonterminal.clone());
        result.nonterminals[renumbered[id]].productions.clear();
    }
    result.starts.iter_mut().for_each(|start| *start = renumbered[*start]);
    for mut production in productions.filter(|production| !is_dropped(production.head)) {
        production.head = renumbered[production.head];
        for symbol in &mut production.body {
            *symbol = symbol.nonterm().map_or(*symbol, |nonterm| Symbol::Nonterm(renumbered[nonterm]));
        }
        result.add_production(production);
    }
    result
}
