//! Replaces each use of some nonterminals by their alternatives. Duplicates stay, as in LALRPOP.

use index_vec::{IndexVec, index_vec};

use super::error::GrammarError;
use super::grammar::{Grammar, NontermId, Production, Symbol};
use super::graph::Digraph;
use crate::limits::{Limit, TooLarge};

/// A start symbol is inlined into others, and also stays.
pub(crate) fn inline(
    grammar: &Grammar,
    is_inlined: impl Fn(NontermId) -> bool,
) -> Result<Grammar, GrammarError> {
    let uses = grammar.productions.iter().flat_map(|production| {
        let inlined =
            production.body.iter().filter_map(|symbol| symbol.nonterm()).filter(|&used| is_inlined(used));
        inlined.map(|used| (production.head.index(), used.index()))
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
        let replacements =
            |used| grammar.productions_of(used).flat_map(|production| &expanded[production]).collect();
        let made =
            expand(&grammar.productions[id], |used| is_inlined(used).then(|| replacements(used)), &mut size)?;
        expanded[id] = made;
    }
    Ok(rebuild(grammar, expanded.into_iter().flatten(), |id| is_inlined(id) && !grammar.starts.contains(&id)))
}

#[derive(Default)]
struct Size {
    productions: usize,
    symbols: usize,
}

/// `replacements` gives the productions of a nonterminal that is inlined. `size` counts all made so far.
fn expand<'a>(
    production: &Production,
    replacements: impl Fn(NontermId) -> Option<Vec<&'a Production>>,
    size: &mut Size,
) -> Result<Vec<Production>, TooLarge> {
    let mut made = vec![Production { body: Vec::new(), ..production.clone() }];
    let mut symbols = 0;
    for &symbol in &production.body {
        let Some(replacements) = symbol.nonterm().and_then(&replacements) else {
            symbols += made.len();
            Limit::Symbols.check(size.symbols + symbols, production.span)?;
            made.iter_mut().for_each(|partial| partial.body.push(symbol));
            continue;
        };
        let weight = |replacement: &&Production| replacement.body.len() + replacement.alternatives.len() / 4;
        symbols = symbols * replacements.len() + made.len() * replacements.iter().map(weight).sum::<usize>();
        Limit::Productions.check(size.productions + made.len() * replacements.len(), production.span)?;
        Limit::Symbols.check(size.symbols + symbols, production.span)?;
        let extend = |mut partial: Production, replacement: &Production| {
            partial.body.extend(&replacement.body);
            partial.alternatives.extend(&replacement.alternatives);
            partial.prec = partial.prec.or(replacement.prec);
            partial
        };
        let extend_by_each =
            |partial| replacements.iter().map(move |each| extend(Production::clone(partial), each));
        made = match replacements[..] {
            [only] => made.into_iter().map(|partial| extend(partial, only)).collect(),
            _ => made.iter().flat_map(extend_by_each).collect(),
        };
    }
    size.productions += made.len();
    size.symbols += symbols;
    Ok(made)
}

/// `grammar` with these productions, and the nonterminals renumbered to leave out the dropped.
fn rebuild(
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
            if let Symbol::Nonterm(nonterm) = symbol {
                *nonterm = renumbered[*nonterm];
            }
        }
        result.add_production(production);
    }
    result
}
