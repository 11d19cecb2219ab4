//! ACTION and GOTO, and the LL(1) table.

use serde_json::{Map, Value, json};

use crate::analysis::ll;
use crate::analysis::{Action, Augmented, StateId, Table};
use crate::model::grammar::{NontermId, ProdId, Symbol, TermId};
use crate::model::method::Method;
use calc_lr_base::render::Grid;

/// Productions count from 1, in the order of the file.
fn number(production: ProdId) -> usize {
    production.index() + 1
}

/// The rows and columns of a table. A row is a state, or for LL(1) a nonterminal.
pub struct Layout<'a> {
    table: &'a Table<'a>,
    grammar: &'a Augmented,
    terms: Vec<TermId>,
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
        self.rows() * (self.terms.len() + self.goto_heads().len())
    }

    /// The nonterminals that have a column.
    fn goto_heads(&self) -> &[NontermId] {
        if self.is_top_down() { &[] } else { &self.heads }
    }

    /// Column 0 holds the titles of the rows.
    pub(super) fn column(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Term(term) => Some(1 + self.terms.iter().position(|&own| own == term)?),
            Symbol::Nonterm(head) => Some(1 + self.terms.len() + self.heads.binary_search(&head).ok()?),
        }
    }

    pub(super) fn top_down_row(&self, symbol: Symbol) -> Option<usize> {
        self.heads.binary_search(&symbol.nonterm()?).ok()
    }

    fn name(&self, head: NontermId) -> &'a str {
        &self.grammar.nonterminals[head].name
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

    pub(super) fn header(&self) -> Vec<String> {
        let corner = if self.is_top_down() { "nonterminal" } else { "state" };
        let terms = self.terms.iter().map(|&term| self.grammar.terminals[term].as_str());
        let heads = self.goto_heads().iter().map(|&head| self.name(head));
        [corner].into_iter().chain(terms).chain(heads).map(str::to_owned).collect()
    }

    /// A conflict is its entries with `/` between, and `!` after.
    pub(super) fn row(&self, row: usize) -> Vec<String> {
        let title = if self.is_top_down() { self.name(self.heads[row]).to_owned() } else { row.to_string() };
        let actions = self.terms.iter().map(|&term| {
            let entries = self.entries(row, term);
            entries.join("/") + if entries.len() > 1 { "!" } else { "" }
        });
        let gotos = self.goto_heads().iter().map(|&head| match self.table.goto(StateId::new(row), head) {
            Some(target) => target.index().to_string(),
            None => String::new(),
        });
        [title].into_iter().chain(actions).chain(gotos).collect()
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
        let mut action = Map::new();
        let mut conflicts = Vec::new();
        for &term in &self.terms {
            let name = &self.grammar.terminals[term];
            let entries = self.entries(row, term);
            if !entries.is_empty() {
                action.insert(name.clone(), entries.join("/").into());
            }
            if entries.len() > 1 {
                conflicts.push(name);
            }
        }
        if self.is_top_down() {
            return json!({ "nonterminal": self.name(self.heads[row]), "predict": action, "conflicts": conflicts });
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
