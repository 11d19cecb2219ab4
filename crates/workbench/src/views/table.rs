//! ACTION and GOTO, and the LL(1) table.

use serde_json::{Map, Value, json};

use crate::analysis::ll;
use crate::analysis::{Action, Augmented, StateId, Table};
use crate::model::grammar::{NontermId, ProdId, TermId};
use crate::model::method::Method;
use calc_lr_base::render::Grid;

/// Productions count from 1, in the order of the file.
fn number(production: ProdId) -> usize {
    production.index() + 1
}

/// A row is a state, or for LL(1) a nonterminal.
pub struct Layout<'a> {
    table: &'a Table<'a>,
    grammar: &'a Augmented,
    pub(super) terms: Vec<TermId>,
    pub(super) heads: Vec<NontermId>,
}

impl<'a> Layout<'a> {
    pub fn new(table: &'a Table<'a>) -> Self {
        let grammar = &table.analysis.grammar;
        let takes_part =
            if table.method == Method::Ll1 { &grammar.has_ll_row } else { &grammar.is_reachable };
        let heads = grammar.nonterminals.indices().filter(|&head| takes_part[head] && head != grammar.root());
        Self { table, grammar, terms: grammar.used_terminals(), heads: heads.collect() }
    }

    fn is_top_down(&self) -> bool {
        self.table.method == Method::Ll1
    }

    pub fn rows(&self) -> usize {
        if self.is_top_down() { self.heads.len() } else { self.table.states().len() }
    }

    pub fn cells(&self) -> usize {
        self.rows() * (self.terms.len() + if self.is_top_down() { 0 } else { self.heads.len() })
    }

    fn entries(&self, row: usize, term: TermId) -> Vec<String> {
        if self.is_top_down() {
            return ll::cell(self.grammar, self.heads[row], term)
                .map(|production| number(production).to_string())
                .collect();
        }
        let mut actions: Vec<Action> = self.table.actions(StateId::new(row), term).collect();
        actions.sort();
        let word = |action| match action {
            Action::Shift(target) => format!("s{}", StateId::index(target)),
            Action::Reduce(production) => format!("r{}", number(production)),
            Action::Accept => "acc".to_owned(),
        };
        actions.into_iter().map(word).collect()
    }

    fn gotos(&self, row: usize) -> impl Iterator<Item = (&str, Option<StateId>)> {
        let heads = self.heads.iter().filter(|_| !self.is_top_down());
        heads.map(move |&head| {
            (self.grammar.nonterminals[head].name.as_str(), self.table.goto(StateId::new(row), head))
        })
    }

    pub(super) fn header(&self) -> Vec<String> {
        let terms = self.terms.iter().map(|&term| self.grammar.terminals[term].as_str());
        let corner = if self.is_top_down() { "nonterminal" } else { "state" };
        [corner].into_iter().chain(terms).chain(self.gotos(0).map(|goto| goto.0)).map(str::to_owned).collect()
    }

    /// A conflict is its entries with `/` between, and `!` after.
    pub(super) fn row(&self, row: usize) -> Vec<String> {
        let title = if self.is_top_down() {
            self.grammar.nonterminals[self.heads[row]].name.clone()
        } else {
            row.to_string()
        };
        let cells = self
            .terms
            .iter()
            .map(|&term| self.entries(row, term))
            .map(|entries| entries.join("/") + if entries.len() > 1 { "!" } else { "" });
        let gotos =
            self.gotos(row).map(|goto| goto.1.map(|target| target.index().to_string()).unwrap_or_default());
        [title].into_iter().chain(cells).chain(gotos).collect()
    }

    pub fn grid(&self) -> Grid {
        let mut grid = Grid::new(self.header(), (0..self.rows()).map(|row| self.row(row)));
        grid.dividers = if self.is_top_down() { vec![1] } else { vec![1, 1 + self.terms.len()] };
        grid
    }

    /// Each production with its number.
    pub fn legend(&self) -> Vec<(usize, String)> {
        let productions = self.grammar.productions.iter_enumerated();
        let used = productions.filter(|(_, production)| self.heads.binary_search(&production.head).is_ok());
        used.map(|(id, _)| (number(id), self.grammar.show(id, None))).collect()
    }

    pub fn json_row(&self, row: usize) -> Value {
        let cells: Vec<(&String, Vec<String>)> =
            self.terms.iter().map(|&term| (&self.grammar.terminals[term], self.entries(row, term))).collect();
        let conflicts: Vec<&String> =
            cells.iter().filter(|cell| cell.1.len() > 1).map(|cell| cell.0).collect();
        let action: Map<_, _> = cells
            .iter()
            .filter(|cell| !cell.1.is_empty())
            .map(|cell| (cell.0.clone(), cell.1.join("/").into()))
            .collect();
        if self.is_top_down() {
            return json!({ "nonterminal": self.grammar.nonterminals[self.heads[row]].name, "predict": action, "conflicts": conflicts });
        }
        let goto: Map<_, _> = self
            .table
            .transitions(StateId::new(row))
            .filter(|(symbol, _)| symbol.nonterm().is_some())
            .map(|(head, target)| (self.grammar.name(head).into(), target.index().into()))
            .collect();
        json!({ "state": row, "action": action, "goto": goto, "conflicts": conflicts })
    }
}
